//! Plans that run beside the one on screen: a sweep, or the paper's five cases.

use crate::city::Modification;
use crate::params::{PRESETS, Setting};
use crate::plan::{NoLine, Sweep};
use crate::session::state::Step;
use crate::session::{Job, Lane, Notice, Session, Shared, Topic};

impl Session {
    /// Returns the last sweep, unless the city or a parameter that it did not vary has changed since.
    pub fn sweep(&self) -> Option<&Shared<Sweep>> {
        let (inputs, sweep) = self.results.sweep.as_ref()?;
        let is_swept = |setting: &Setting| sweep.axes.iter().any(|axis| axis.key == setting.key);
        let changes = self.parameters().for_planning().changes_from(&inputs.parameters);
        (changes.iter().all(is_swept) && self.is_city_under(&inputs.city, &inputs.parameters)).then_some(sweep)
    }

    pub fn is_sweeping(&self) -> bool {
        matches!(self.jobs.job(Lane::Batch), Some(Job::Sweep { .. }))
    }

    pub fn is_comparing_cases(&self) -> bool {
        matches!(self.jobs.job(Lane::Batch), Some(Job::PaperCases { .. }))
    }

    pub(super) fn run_sweep(&mut self, sweep: Sweep) {
        if let Some(inputs) = self.inputs() {
            self.results.sweep = Some((inputs.clone(), Shared::new(sweep.clone())));
            self.jobs.start(Lane::Batch, Job::Sweep { setup: self.setup_under(&inputs.parameters), inputs, sweep });
        }
    }

    pub(super) fn take_sweep(&mut self, sweep: Sweep) {
        if let Some((_, so_far)) = &mut self.results.sweep {
            *so_far = Shared::new(sweep);
        }
    }

    pub(super) fn compare_paper_cases(&mut self) {
        if let Some(inputs) = self.inputs() {
            self.notices.clear(Topic::PaperCases);
            self.jobs.start(Lane::Batch, Job::PaperCases { setup: self.setup_under(&inputs.parameters), inputs });
        }
    }

    pub(super) fn stop_paper_cases(&mut self) {
        if self.is_comparing_cases() {
            self.jobs.cancel(Lane::Batch);
        }
    }

    pub(super) fn take_paper_cases(&mut self, cases: Vec<(&'static str, Result<Modification, NoLine>)>) {
        let failures =
            cases.iter().filter_map(|(name, line)| Some(format!("{name}: {}", line.as_ref().err()?.cause_for_page())));
        let notice = Notice::warning(
            Topic::PaperCases,
            "Not every case gives a line here, under the paper's own limits in miles.",
        )
        .details(failures);
        self.edit(Step::Same, |work| {
            work.pinned.retain(|line| PRESETS.iter().all(|preset| preset.name != line.name));
            work.pinned.extend(cases.into_iter().filter_map(|(_, line)| line.ok()));
        });
        self.notices.append(notice);
    }

    /// A batch ends once its results could no longer be shown.
    pub(super) fn reconcile_batch(&mut self) {
        match self.jobs.job(Lane::Batch) {
            Some(Job::Sweep { .. }) if self.sweep().is_none() => self.jobs.cancel(Lane::Batch),
            Some(Job::PaperCases { inputs, .. }) if !self.is_city_under(&inputs.city, &inputs.parameters) => {
                self.jobs.cancel(Lane::Batch);
                self.notices.post(Notice::remark(
                    Topic::PaperCases,
                    "Comparing the paper's cases stopped, since the city changed.",
                ));
            }
            _ => {}
        }
    }
}
