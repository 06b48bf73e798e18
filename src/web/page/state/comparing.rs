//! Pinned lines, all scored under the parameters on screen.

use leptos::prelude::*;
use nextline::internal::city::{Change, NamedChange};
use nextline::internal::params::PRESETS;
use nextline::internal::plan::{Author, PlanError, Planner, Proposal, tasks};
use nextline::internal::report::sentences;

use super::batch::{Batch, BatchKind};
use super::cities::Cities;
use super::notices::{Notices, Topic};
use super::planning::{Computed, Inputs, Planning, if_current};
use super::work::{Step, WorkState};
use super::{Latest, Shared};

#[derive(Clone, Copy)]
pub struct Comparing {
    scored: RwSignal<Option<Computed<Shared<Vec<Proposal>>>>>,
    work: WorkState,
    cities: Cities,
    planning: Planning,
    batch: Batch,
    notices: Notices,
}

impl Comparing {
    pub fn new(work: WorkState, cities: Cities, planning: Planning, batch: Batch, notices: Notices) -> Self {
        let comparing = Self { scored: RwSignal::new(None), work, cities, planning, batch, notices };
        Latest::follow(move || {
            let inputs = planning.inputs.get()?;
            let changes: Vec<Change> = work.pinned.read().iter().filter_map(|line| comparing.resolve(line)).collect();
            Some(async move {
                let tasks = changes.into_iter().map(|change| tasks::Describe { author: Author::Drawn, change });
                let described = cities.report_if_lost(inputs.planner().scheduler().run_all(tasks).await);
                let value = Shared::new(described.unwrap_or_default().into_iter().map(|line| *line).collect());
                comparing.scored.set(Some(Computed { inputs, value }));
            })
        });
        comparing
    }

    /// A pinned line, if the city on screen has all its stops.
    pub fn resolve(self, line: &NamedChange) -> Option<Change> {
        line.resolve(&self.cities.loaded.get()?.summary.network)
    }

    pub fn scores_of(self, line: &NamedChange) -> Option<Proposal> {
        let change = self.resolve(line)?;
        if_current(self.scored, self.planning.inputs)?.iter().find(|scored| scored.change == change).cloned()
    }

    pub fn is_pinned(self, change: &Change) -> bool {
        self.work.pinned.read().iter().any(|line| self.resolve(line).as_ref() == Some(change))
    }

    pub fn toggle_pin(self, change: &Change) {
        let Some(city) = self.cities.loaded.get_untracked() else { return };
        let network = &city.summary.network;
        let line = NamedChange::new(sentences::title(network, &change.stops), change, network);
        self.work.edit(Step::Same, |work| work.toggle_pin(line));
    }

    /// Runs each of the paper's cases under its own preset, and pins its line.
    pub fn compare_paper_cases(self) {
        if let Some(inputs) = self.planning.inputs.get_untracked() {
            self.notices.clear(Topic::PaperCases);
            self.batch.run(BatchKind::PaperCases, self.run_paper_cases(inputs));
        }
    }

    async fn run_paper_cases(self, inputs: Inputs) {
        let (mut lines, mut failures) = (Vec::new(), Vec::new());
        for (done, preset) in PRESETS.iter().enumerate() {
            self.batch.share_done.set(done as f64 / PRESETS.len() as f64);
            let planned = Planner { parameters: &preset.parameters(), ..inputs.planner() }.plan().await;
            if self.planning.inputs.read_untracked().as_ref().is_none_or(|now| now.city.pool != inputs.city.pool) {
                return;
            }
            match self.cities.report_if_lost(planned) {
                Ok(plan) => {
                    lines.push(NamedChange::new(preset.name.to_owned(), &plan.proposals[0].change, inputs.network()))
                }
                Err(PlanError::NoLine(no_line)) => failures.push(format!("{}: {no_line}", preset.name)),
                Err(PlanError::Stopped | PlanError::WorkerLost) => return,
            }
        }
        self.work.edit(Step::Same, |work| {
            work.pinned.retain(|line| PRESETS.iter().all(|preset| preset.name != line.name));
            work.pinned.extend(lines);
        });
        self.notices.warn_of(Topic::PaperCases, "Not every case gives a line in this city.", &failures);
    }
}
