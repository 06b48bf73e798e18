//! The web workers that plan, one per core. One that has died is replaced when next needed.

use std::cell::RefCell;
use std::rc::Rc;

use futures::future::try_join_all;
use nextline::internal::blob::Blob;
use nextline::internal::city::CitySummary;
use nextline::internal::params::Parameters;
use nextline::internal::plan::tasks::{AnyOutput, AnyTask};
use nextline::internal::plan::{NoLine, WorkerLost, WorkerPool, max_workers};
use nextline::internal::reader::PackedCity;
use nextline::internal::session::{CityToLoad, Slot};
use nextline::internal::web::{CityKey, ToPlanner};

use super::worker::WebWorker;

thread_local! {
    static PLANNERS: RefCell<Vec<Rc<WebWorker>>> = RefCell::default();
}

fn planner(index: usize) -> Rc<WebWorker> {
    PLANNERS.with_borrow_mut(|planners| {
        planners.resize_with(planners.len().max(index + 1), || WebWorker::start("planner"));
        if !planners[index].is_alive() {
            planners[index] = WebWorker::start("planner");
        }
        planners[index].clone()
    })
}

fn size_for(places: usize) -> usize {
    (gloo::utils::window().navigator().hardware_concurrency() as usize).clamp(1, max_workers(places))
}

/// Starts the planners, so that they compile while the first city is fetched.
pub fn start() {
    planner(size_for(0) - 1);
}

pub async fn open_example(packed: Blob) -> Result<PackedCity, WorkerLost> {
    planner(0).ask(&ToPlanner::OpenExample(packed), None).await
}

/// The planners, with their tasks on one city under one setup.
#[derive(Clone)]
pub struct WebWorkerPool {
    packed: Blob,
    key: CityKey,
    slot: Slot,
    size: usize,
}

impl WebWorkerPool {
    pub fn new(city: &CityToLoad, slot: Slot) -> Self {
        let (packed, size) =
            (city.base.packed.clone(), if city.on_one_core { 1 } else { size_for(city.place_count()) });
        Self { key: CityKey { blob_id: packed.id, setup: city.setup.clone() }, packed, slot, size }
    }

    /// Has each planner load the city, and returns it with the setup applied.
    pub async fn load(&self) -> Result<CitySummary, WorkerLost> {
        if self.slot == Slot::OnScreen {
            // A larger city leaves memory for fewer planners. One that a batch still uses ends when it next answers.
            PLANNERS.with_borrow_mut(|planners| planners.truncate(self.size));
        }
        Ok(try_join_all((0..self.size).map(|index| self.load_into(index))).await?.swap_remove(0))
    }

    async fn load_into(&self, index: usize) -> Result<CitySummary, WorkerLost> {
        let request = ToPlanner::Load { packed: self.packed.clone(), setup: self.key.setup.clone(), slot: self.slot };
        planner(index).ask(&request, None).await
    }
}

impl WorkerPool for WebWorkerPool {
    fn size(&self) -> usize {
        self.size
    }

    async fn run(
        &self,
        worker: usize,
        parameters: &Parameters,
        task: AnyTask,
    ) -> Result<Result<AnyOutput, NoLine>, WorkerLost> {
        let request = ToPlanner::Run { city: self.key.clone(), parameters: parameters.clone().into(), task };
        loop {
            if let Some(output) = planner(worker).ask(&request, None).await? {
                return Ok(output);
            }
            self.load_into(worker).await?;
        }
    }
}
