//! A sweep over one or two parameters.

use leptos::prelude::*;
use nextline::internal::plan::{Planner, Progress, Sweep};

use super::{App, Latest, Question, Shared, State, latched};

#[derive(Clone, Copy, Default)]
pub struct Sweeping {
    /// While it runs.
    pub share_done: RwSignal<Option<f64>>,
    last: RwSignal<Option<(Question, Shared<Sweep>)>>,
    running: Latest,
}

impl State {
    /// The last sweep, unless the city or a parameter that it did not vary has changed since.
    pub fn sweep(&self) -> Option<Shared<Sweep>> {
        let ((asked, sweep), now) = (self.sweeping.last.get()?, self.question.get()?);
        let is_swept = |(key, _): &(&str, String)| sweep.axes.iter().any(|axis| axis.key == *key);
        (asked.city == now.city && now.parameters.changes_from(&asked.parameters).iter().all(is_swept)).then_some(sweep)
    }

    pub fn run_sweep(self: App, mut sweep: Sweep) {
        let (Sweeping { share_done, last, running }, Some(question)) = (self.sweeping, self.question.get_untracked())
        else {
            return;
        };
        self.stop_paper_cases();
        share_done.set(Some(0.0));
        running.run(async move {
            let is_stale = latched(|| untrack(|| self.sweep().is_none()));
            loop {
                last.set(Some((question.clone(), Shared::new(sweep.clone()))));
                let (done, size) = (sweep.cells.len() as f64, sweep.size() as f64);
                let on_progress = |progress: &Progress| share_done.set(Some((done + progress.share) / size));
                let advanced = sweep
                    .advance(&Planner { on_progress: &on_progress, is_stopped: &is_stale, ..question.planner() })
                    .await;
                if self.unless_lost(advanced) != Ok(true) {
                    break share_done.set(None);
                }
            }
        });
    }

    /// The cells that are done stay.
    pub fn stop_sweep(&self) {
        self.sweeping.running.abort();
        self.sweeping.share_done.set(None);
    }
}
