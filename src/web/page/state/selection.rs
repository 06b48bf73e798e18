//! The one line that the map highlights and the panel describes.

use leptos::prelude::*;
use nextline::internal::params::Link;
use nextline::internal::plan::{Author, Proposal, find_stations, jobs};

use super::planning::Planning;
use super::{App, Latest, Question, Shared, State};

#[derive(Clone, PartialEq)]
pub enum Selection {
    /// By its rank in the plan.
    Proposal(usize),
    /// A point of the chart, or a pinned line.
    Other(Author, Vec<usize>),
    /// The link's line.
    Drawn,
}

#[derive(Clone, Copy)]
pub struct Selecting {
    pub selection: RwSignal<Selection>,
    /// The drawn line's stops. The error names those that the city lacks.
    pub drawn: Memo<Result<Vec<usize>, String>>,
    /// What the map draws: the selected line, or the search's best so far.
    pub stops: Memo<Vec<usize>>,
    /// Its scores under the question on screen. For a moment after an edit, they are those of the line before it.
    pub line: Memo<Option<Shared<Proposal>>>,
    scored: RwSignal<Option<(Question, Shared<Proposal>)>>,
}

impl Selecting {
    pub(super) fn new(question: Memo<Option<Question>>, link: RwSignal<Link>, planning: Planning) -> Self {
        let selection = RwSignal::new(Selection::Proposal(0));
        let scored = RwSignal::new(None::<(Question, Shared<Proposal>)>);
        let drawn = Memo::new(move |_| {
            let mut stops = question
                .get()
                .map_or(Ok(Vec::new()), |question| find_stations(&question.city.summary.network, &link.read().line))?;
            stops.dedup();
            Ok(stops)
        });
        let is_asked = move |asked: &Question| question.read().as_ref() == Some(asked);
        let proposed = move |rank: usize| planning.plan()?.proposals.get(rank).cloned();
        let leading =
            move || planning.leading.get().filter(|leading| is_asked(&leading.0) && planning.is_running.get());
        let stops = Memo::new(move |_| match selection.get() {
            Selection::Proposal(rank) => {
                proposed(rank).map(|line| line.stations).or_else(|| Some(leading()?.1)).unwrap_or_default()
            }
            Selection::Other(_, stops) => question
                .get()
                .filter(|asked| stops.iter().all(|&stop| stop < asked.city.summary.network.len()))
                .map_or(Vec::new(), |_| stops),
            Selection::Drawn => drawn.get().unwrap_or_default(),
        });
        let line = Memo::new(move |_| match selection.get() {
            Selection::Proposal(rank) => proposed(rank).map(Shared::new),
            _ => scored.get().filter(|scored| is_asked(&scored.0) && stops.read().len() > 1).map(|scored| scored.1),
        });
        Self { selection, drawn, stops, line, scored }
    }

    /// The selected line, once its scores are its own.
    pub fn settled(self) -> Option<Shared<Proposal>> {
        self.line.get().filter(|line| line.stations == *self.stops.read())
    }
}

impl State {
    pub fn select(&self, selection: Selection) {
        if selection != Selection::Drawn {
            self.editing.tool.set(None);
        }
        // What is on screen stands until the new scores come, so that the panel does not jump.
        let shown = self.question.get_untracked().zip(self.selecting.line.get_untracked());
        self.selecting.scored.set(shown);
        self.selecting.selection.set(selection);
    }

    pub(super) fn keep_selection_scored(self: App) {
        let Selecting { selection, stops, scored, .. } = self.selecting;
        // A new question has new proposals. A drawn line stays, to be scored anew.
        Effect::new(move || {
            self.question.track();
            if selection.get_untracked() != Selection::Drawn
                || self.address.link.read_untracked().line.0.is_empty() && self.editing.tool.read_untracked().is_none()
            {
                selection.set(Selection::Proposal(0));
            }
        });
        Latest::follow(move || {
            let author = match selection.get() {
                Selection::Proposal(_) => return None,
                Selection::Other(author, _) => author,
                Selection::Drawn => Author::Drawn,
            };
            let (question, stops) = (self.question.get()?, Some(stops.get()).filter(|stops| stops.len() > 1)?);
            Some(async move {
                let line = self.unless_lost(question.planner().ask(jobs::Describe(author, stops)).await);
                scored.set(line.ok().map(|line| (question, Shared::new(*line))));
            })
        });
    }
}
