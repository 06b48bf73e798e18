//! Pinned lines, all scored under the parameters on screen.

use leptos::prelude::*;
use nextline::internal::city::NamedLine;
use nextline::internal::params::PRESETS;
use nextline::internal::plan::{Author, Failure, Planner, Proposal, jobs};
use nextline::internal::report::sentences;

use super::{App, Latest, Notice, Question, Shared, State};

#[derive(Clone, Copy, Default)]
pub struct Comparing {
    pub pinned: RwSignal<Vec<NamedLine>>,
    /// How many of the paper's cases are done, while they run.
    pub cases_done: RwSignal<Option<usize>>,
    scored: RwSignal<Option<(Question, Shared<Vec<Proposal>>)>>,
    cases: Latest,
}

impl State {
    /// The stops of a pinned line, if the city on screen has them all.
    pub fn stops_of(&self, line: &NamedLine) -> Option<Vec<usize>> {
        self.cities.shown.read().as_ref()?.summary.network.indices_of(&line.stations).filter(|stops| stops.len() > 1)
    }

    pub fn scores_of(&self, line: &NamedLine) -> Option<Proposal> {
        let (_, scored) =
            self.comparing.scored.get().filter(|scored| self.question.read().as_ref() == Some(&scored.0))?;
        let stops = self.stops_of(line)?;
        scored.iter().find(|scored| scored.stations == stops).cloned()
    }

    pub fn is_pinned(&self, stops: &[usize]) -> bool {
        self.comparing.pinned.read().iter().any(|line| self.stops_of(line).is_some_and(|pinned| pinned == stops))
    }

    pub fn toggle_pin(&self, stops: &[usize]) {
        let Some(city) = self.cities.shown.get_untracked() else { return };
        let line = NamedLine {
            name: sentences::title(&city.summary.network, stops),
            stations: city.summary.network.ids(stops),
        };
        self.edit(|edits| {
            if edits.pinned.extract_if(.., |pinned| pinned.stations == line.stations).count() == 0 {
                edits.pinned.push(line);
            }
        });
    }

    /// Runs each of the paper's cases under its own preset, and pins its line.
    pub fn compare_paper_cases(self: App) {
        let Some(question) = self.question.get_untracked() else { return };
        self.notices.clear("cases");
        self.stop_sweep();
        self.comparing.cases.run(async move {
            let (mut lines, mut failures) = (Vec::new(), Vec::new());
            for (done, preset) in PRESETS.iter().enumerate() {
                self.comparing.cases_done.set(Some(done));
                let planned = Planner { parameters: &preset.parameters(), ..question.planner() }.plan().await;
                if self.cities.shown.read_untracked().as_ref() != Some(&question.city)
                    || self.question.read_untracked().is_none()
                {
                    return self.stop_paper_cases();
                }
                match self.unless_lost(planned) {
                    Ok(plan) => lines.push(NamedLine {
                        name: preset.name.to_owned(),
                        stations: question.city.summary.network.ids(&plan.proposals[0].stations),
                    }),
                    Err(Failure::NoLine(no_line)) => failures.push(format!("{}: {no_line}", preset.name)),
                    Err(_) => return self.stop_paper_cases(),
                }
            }
            self.comparing.cases_done.set(None);
            self.edit(|edits| {
                edits.pinned.retain(|line| PRESETS.iter().all(|preset| preset.name != line.name));
                edits.pinned.extend(lines);
            });
            if !failures.is_empty() {
                self.notices
                    .post(Notice::warning("cases", "Not every case gives a line in this city.").details(failures));
            }
        });
    }

    pub fn stop_paper_cases(&self) {
        self.comparing.cases.abort();
        self.comparing.cases_done.set(None);
    }

    pub(super) fn keep_pinned_scored(self: App) {
        Latest::follow(move || {
            let question = self.question.get()?;
            let lines: Vec<Vec<usize>> =
                self.comparing.pinned.read().iter().filter_map(|line| self.stops_of(line)).collect();
            Some(async move {
                let described = question
                    .planner()
                    .ask_all(lines.into_iter().map(|stops| jobs::Describe(Author::Drawn, stops)))
                    .await;
                let scored = self.unless_lost(described).unwrap_or_default().into_iter().map(|line| *line).collect();
                self.comparing.scored.set(Some((question, Shared::new(scored))));
            })
        });
    }
}
