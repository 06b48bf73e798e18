//! A sweep over one or two parameters.

use leptos::prelude::*;
use nextline::internal::params::Setting;
use nextline::internal::plan::{Planner, Progress, Sweep};

use super::Shared;
use super::batch::{Batch, BatchKind};
use super::cities::Cities;
use super::latest::latched;
use super::planning::{Computed, Planning};

#[derive(Clone, Copy)]
pub struct Sweeping {
    last: RwSignal<Option<Computed<Shared<Sweep>>>>,
    cities: Cities,
    planning: Planning,
    batch: Batch,
}

impl Sweeping {
    pub fn new(cities: Cities, planning: Planning, batch: Batch) -> Self {
        Self { last: RwSignal::new(None), cities, planning, batch }
    }

    /// The last sweep, unless the city or a parameter that it did not vary has changed since.
    pub fn sweep(self) -> Option<Shared<Sweep>> {
        let (Computed { inputs, value: sweep }, now) = (self.last.get()?, self.planning.inputs.get()?);
        let is_swept = |setting: &Setting| sweep.axes.iter().any(|axis| axis.key == setting.key);
        let is_current =
            inputs.city.pool == now.city.pool && now.parameters.changes_from(&inputs.parameters).iter().all(is_swept);
        is_current.then_some(sweep)
    }

    /// If it is stopped, the cells that are done stay.
    pub fn run(self, mut sweep: Sweep) {
        let Some(inputs) = self.planning.inputs.get_untracked() else { return };
        self.batch.run(BatchKind::Sweep, async move {
            let is_stale = latched(|| untrack(|| self.sweep().is_none()));
            loop {
                self.last.set(Some(Computed { inputs: inputs.clone(), value: Shared::new(sweep.clone()) }));
                let (done, size) = (sweep.cells.len() as f64, sweep.size() as f64);
                let on_progress = |progress: &Progress| self.batch.share_done.set((done + progress.share) / size);
                let planner = Planner { on_progress: &on_progress, is_stopped: &is_stale, ..inputs.planner() };
                if self.cities.report_if_lost(sweep.advance(&planner).await) != Ok(true) {
                    break;
                }
            }
        });
    }
}
