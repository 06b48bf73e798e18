//! The page's one seam with the engine: its planners and its reader. A worker that has died is replaced when next needed.

use std::cell::RefCell;
use std::rc::Rc;

use futures::future::try_join_all;
use nextline::internal::city::Scenario;
use nextline::internal::params::Parameters;
use nextline::internal::plan::{Crew, CrewLost, NoLine, Outcome, Task, most_hands};
use nextline::internal::report::CitySummary;
use nextline::internal::web::{Envelope, ToPlanner, ToReader};
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

pub use super::worker::OnProgress;
use super::worker::Worker;

thread_local! {
    static PLANNERS: RefCell<Vec<Rc<Worker>>> = RefCell::default();
    static READER: RefCell<Option<Rc<Worker>>> = RefCell::default();
}

/// A reply's body, and its attachments.
pub type Reply<T> = Result<(T, Vec<JsValue>), CrewLost>;

async fn opened<T: DeserializeOwned>(reply: impl Future<Output = Result<Envelope, CrewLost>>) -> Reply<T> {
    let reply = reply.await?;
    Ok((reply.body().ok_or(CrewLost)?, reply.attachments.to_vec()))
}

fn planner(hand: usize) -> Rc<Worker> {
    PLANNERS.with_borrow_mut(|planners| {
        planners.resize_with(planners.len().max(hand + 1), || Worker::start("planner"));
        if !planners[hand].is_alive() {
            planners[hand] = Worker::start("planner");
        }
        planners[hand].clone()
    })
}

fn hands_for(stations: usize) -> usize {
    (gloo::utils::window().navigator().hardware_concurrency() as usize).clamp(1, most_hands(stations))
}

/// Starts the planners, so that they compile while the first city is fetched.
pub fn start_planners() {
    planner(hands_for(0) - 1);
}

pub async fn ask_planner<T: DeserializeOwned>(request: &ToPlanner, attachments: Vec<JsValue>) -> Reply<T> {
    opened(planner(0).ask(Envelope::new(request, attachments), None)).await
}

fn reader() -> Rc<Worker> {
    READER.with_borrow_mut(|reader| {
        reader.take_if(|reader| !reader.is_alive());
        reader.get_or_insert_with(|| Worker::start("reader")).clone()
    })
}

/// Starts the reader ahead of need, so that adding files sends no request.
pub fn start_reader() {
    reader();
}

pub fn is_reader_alive() -> bool {
    READER.with_borrow(|reader| reader.as_ref().is_some_and(|reader| reader.is_alive()))
}

/// Breaks off whatever the reader is doing, and gives its memory back.
pub fn restart_reader() {
    reader().end();
    reader();
}

pub async fn ask_reader<T: DeserializeOwned>(
    request: &ToReader,
    attachments: Vec<JsValue>,
    on_progress: Option<OnProgress>,
) -> Reply<T> {
    opened(reader().ask(Envelope::new(request, attachments), on_progress)).await
}

/// The planners that hold one edition of a city.
#[derive(Clone, Copy)]
pub struct Hands {
    edition: u32,
    count: usize,
}

impl Hands {
    /// With `alone`, one planner does all the work, which takes the least memory.
    pub async fn load(
        edition: u32,
        city: &JsValue,
        stations: usize,
        scenario: Scenario,
        alone: bool,
    ) -> Result<Result<(Self, CitySummary), String>, CrewLost> {
        let count = if alone { 1 } else { hands_for(stations) };
        PLANNERS.with_borrow_mut(|planners| planners.drain(count.min(planners.len())..).for_each(|spare| spare.end()));
        let request = ToPlanner::Load { edition, scenario };
        let load = |hand| {
            opened::<Result<CitySummary, String>>(planner(hand).ask(Envelope::new(&request, [city.clone()]), None))
        };
        let (summary, _) = try_join_all((0..count).map(load)).await?.swap_remove(0);
        Ok(summary.map(|summary| (Self { edition, count }, summary)))
    }
}

impl Crew for Hands {
    fn hands(&self) -> usize {
        self.count
    }

    async fn run(&self, hand: usize, parameters: &Parameters, task: Task) -> Result<Result<Outcome, NoLine>, CrewLost> {
        let request = ToPlanner::Run { edition: self.edition, parameters: parameters.clone().into(), task };
        opened::<Option<_>>(planner(hand).ask(Envelope::new(&request, []), None)).await?.0.ok_or(CrewLost)
    }
}
