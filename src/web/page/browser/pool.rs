//! The web workers that plan, one per core. One that has died is replaced when next needed.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures::future::try_join_all;
use nextline::internal::city::{CitySummary, ScenarioError, Setup};
use nextline::internal::params::Parameters;
use nextline::internal::plan::tasks::{AnyOutput, AnyTask};
use nextline::internal::plan::{NoLine, WorkerLost, WorkerPool, max_workers};
use nextline::internal::web::{OpenedCity, ToPlanner};
use wasm_bindgen::JsValue;

use super::worker::{Reply, WebWorker};

thread_local! {
    static PLANNERS: RefCell<Vec<Rc<WebWorker>>> = RefCell::default();
    /// Counts the cities loaded, so that a task for one is never run on the next.
    static GENERATION: Cell<u32> = Cell::default();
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

fn size_for(stations: usize) -> usize {
    (gloo::utils::window().navigator().hardware_concurrency() as usize).clamp(1, max_workers(stations))
}

/// Starts the planners, so that they compile while the first city is fetched.
pub fn start() {
    planner(size_for(0) - 1);
}

/// Gives an example its demand, if it comes without. The packed city is attached to the reply.
pub async fn open_example(file: JsValue) -> Result<Reply<OpenedCity>, WorkerLost> {
    planner(0).ask(&ToPlanner::OpenExample, vec![file], None).await
}

/// The planners, while they hold one city with one setup.
#[derive(Clone, Copy, PartialEq)]
pub struct WebWorkerPool {
    generation: u32,
    size: usize,
}

impl WebWorkerPool {
    /// Also gives the city with the setup applied. With `only_one`, one planner does all, which takes the least memory.
    pub async fn load(
        packed: &JsValue,
        stations: usize,
        setup: Setup,
        only_one: bool,
    ) -> Result<Result<(Self, CitySummary), ScenarioError>, WorkerLost> {
        let size = if only_one { 1 } else { size_for(stations) };
        for spare in PLANNERS.with_borrow_mut(|planners| planners.split_off(size.min(planners.len()))) {
            spare.end();
        }
        let generation = GENERATION.get() + 1;
        GENERATION.set(generation);
        let request = ToPlanner::Load { generation, setup };
        let loads = (0..size).map(|index| planner(index).ask(&request, vec![packed.clone()], None));
        let summary: Result<CitySummary, ScenarioError> = try_join_all(loads).await?.swap_remove(0).body;
        Ok(summary.map(|summary| (Self { generation, size }, summary)))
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
        let request = ToPlanner::Run { generation: self.generation, parameters: parameters.clone().into(), task };
        let reply: Reply<Option<_>> = planner(worker).ask(&request, Vec::new(), None).await?;
        reply.body.ok_or(WorkerLost)
    }
}
