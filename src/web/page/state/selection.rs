//! The one line that the map highlights and the panel describes.

use leptos::prelude::*;
use nextline::internal::city::{Change, LookupError, StationId, find_drawn, find_station};
use nextline::internal::params::StationList;
use nextline::internal::plan::{Author, Proposal, tasks};

use super::cities::Cities;
use super::planning::{Computed, Planning, if_current};
use super::work::WorkState;
use super::{Latest, Shared};

#[derive(Clone, PartialEq)]
pub enum Selection {
    /// By its rank in the plan.
    Proposal(usize),
    /// A point of the gain-for-cost curve.
    FrontierPoint(Change),
    Pinned(Change),
    Drawn,
}

impl Selection {
    pub const BEST: Self = Self::Proposal(0);
}

#[derive(Clone, Copy)]
pub struct Selecting {
    pub selection: ReadSignal<Selection>,
    /// The drawn line, which may have fewer than two stops. The error names those that the city lacks.
    pub drawn: Memo<Result<Change, LookupError>>,
    /// What the map draws: the selected line, or the search's best so far.
    pub change: Memo<Option<Change>>,
    /// Its scores under the present inputs. For a moment after an edit, they are those of the line before it.
    pub proposal: Memo<Option<Shared<Proposal>>>,
    /// The scores of the search's best line so far, or of the one just before it.
    pub provisional: Memo<Option<Shared<Proposal>>>,
    set_selection: WriteSignal<Selection>,
    /// Of a selection other than a proposal of the plan.
    scored: RwSignal<Option<Computed<Shared<Proposal>>>>,
    planning: Planning,
}

impl Selecting {
    pub fn new(work: WorkState, cities: Cities, planning: Planning) -> Self {
        let (selection, set_selection) = signal(Selection::BEST);
        let (inputs, scored) = (planning.inputs, RwSignal::new(None));
        let drawn = Memo::new(move |_| {
            let (mut stops, kind) = (work.drawn.get().0, work.parameters.read().build);
            let Some(city) = cities.loaded.get().filter(|city| city.base.id == work.city.read().id()) else {
                return Ok(Change::new_line(Vec::new()));
            };
            if cities.current().is_none() {
                // The line stays on the map while the planners take in a new site.
                stops.retain(|stop| find_station(&city.summary.network, stop).is_some());
            }
            find_drawn(&city.summary.network, kind, &stops)
        });
        let proposed = move |rank: usize| planning.plan()?.proposals.get(rank).cloned();
        let change = Memo::new(move |_| match selection.get() {
            Selection::Proposal(rank) => proposed(rank).map(|line| line.change).or_else(|| planning.best_so_far()),
            Selection::FrontierPoint(change) | Selection::Pinned(change) => {
                // The selection is reset a moment after the city changes.
                let stations = inputs.read().as_ref()?.network().station_count();
                change.stops.iter().all(|stop| stop.index() < stations).then_some(change)
            }
            Selection::Drawn => drawn.get().ok(),
        });
        let has_hop = move || change.read().as_ref().is_some_and(|change| change.stops.len() > 1);
        let proposal = Memo::new(move |_| match selection.get() {
            Selection::Proposal(rank) => proposed(rank).map(Shared::new),
            _ => if_current(scored, inputs).filter(|_| has_hop()),
        });
        Latest::follow(move || {
            let author = match selection.get() {
                Selection::Proposal(_) => return None,
                Selection::FrontierPoint(_) => Author::Search,
                Selection::Pinned(_) | Selection::Drawn => Author::Drawn,
            };
            let (inputs, change) = (inputs.get()?, change.get().filter(|_| has_hop())?);
            Some(async move {
                let described = inputs.planner().scheduler().run(tasks::Describe { author, change }).await;
                let described = cities.report_if_lost(described).ok();
                scored.set(described.map(|line| Computed { inputs, value: Shared::new(*line) }));
            })
        });
        let provisional = provisional(selection, cities, planning);
        let selecting = Self { selection, drawn, change, proposal, provisional, set_selection, scored, planning };
        selecting.sync_with_link(work);
        selecting
    }

    /// The address carries the selected line, and a link's line is selected once the plan is known.
    fn sync_with_link(self, work: WorkState) {
        Effect::new(move || {
            let usual = if work.drawn.read().0.is_empty() { Selection::BEST } else { Selection::Drawn };
            let line = (*self.selection.read() != usual && !self.is_drawn()).then(|| self.settled()).flatten();
            let stops = line
                .zip(self.planning.inputs.get())
                .map(|(line, inputs)| inputs.network().text_ids(&line.change.stops));
            work.set_shown(StationList(stops.unwrap_or_default()));
        });
        Effect::new(move || {
            let wanted = work.to_select.get().0;
            let Some(inputs) =
                (!wanted.is_empty()).then(|| self.planning.result.get().and(self.planning.inputs.get())).flatten()
            else {
                return;
            };
            work.to_select.set(StationList::default());
            let Some(stops) = inputs.network().find_all(&wanted).filter(|stops| stops.len() > 1) else { return };
            let plan = self.planning.plan();
            let rank = plan.and_then(|plan| plan.proposals.iter().position(|line| line.change.stops == stops));
            let pinned = work.pinned.read_untracked().iter().find(|line| line.stops == wanted).map(|line| line.kind);
            self.select(match (rank, pinned) {
                (Some(rank), _) => Selection::Proposal(rank),
                (None, Some(kind)) => Selection::Pinned(Change { kind, stops }),
                (None, None) => Selection::FrontierPoint(Change { kind: inputs.parameters.build, stops }),
            });
        });
    }

    /// The stops of [`Self::change`].
    pub fn stops(self) -> Vec<StationId> {
        self.change.get().map(|change| change.stops).unwrap_or_default()
    }

    /// The selected line, once its scores are its own.
    pub fn settled(self) -> Option<Shared<Proposal>> {
        self.proposal.get().filter(|line| self.change.read().as_ref() == Some(&line.change))
    }

    pub fn is_drawn(self) -> bool {
        *self.selection.read() == Selection::Drawn
    }

    pub fn select(self, selection: Selection) {
        if *self.selection.read_untracked() == selection {
            return;
        }
        // What is on screen stands until the new scores come, so that the panel does not jump.
        let shown = self.planning.inputs.get_untracked().zip(self.proposal.get_untracked());
        self.scored.set(shown.map(|(inputs, value)| Computed { inputs, value }));
        self.set_selection.set(selection);
    }
}

fn provisional(selection: ReadSignal<Selection>, cities: Cities, planning: Planning) -> Memo<Option<Shared<Proposal>>> {
    let described = RwSignal::new(None);
    let best_so_far = Memo::new(move |_| planning.best_so_far().filter(|_| *selection.read() == Selection::BEST));
    Latest::follow(move || {
        let (change, inputs) = (best_so_far.get()?, planning.inputs.get()?);
        Some(async move {
            let line = inputs.planner().scheduler().run(tasks::Describe { author: Author::Search, change }).await;
            described.set(cities.report_if_lost(line).ok().map(|line| Computed { inputs, value: Shared::new(*line) }));
        })
    });
    Memo::new(move |_| best_so_far.read().as_ref().and_then(|_| if_current(described, planning.inputs)))
}
