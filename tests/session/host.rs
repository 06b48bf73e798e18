//! A host whose workers answer at once, on the test's own thread.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use nextline::internal::blob::{File, Message};
use nextline::internal::city::{CitySummary, Distances};
use nextline::internal::params::Parameters;
use nextline::internal::plan::tasks::{AnyOutput, AnyTask};
use nextline::internal::plan::{NoLine, Worker, WorkerLost, WorkerPool};
use nextline::internal::reader::{FromReader, PackedCity, ReadProgress, Reader, ToReader, unpack};
use nextline::internal::session::{CityToLoad, Example, FetchError, Host, OpenError, Slot};
use nextline::internal::store::Storage;

use crate::fixtures;
use crate::storage::{MemoryBlobs, MemoryStorage};

const SEARCH_SHORTENED_BY: u32 = 100;

pub struct TestHost {
    pub storage: MemoryStorage,
    /// The next request to a planner fails for this reason.
    pub next_loss: Rc<RefCell<Option<WorkerLost>>>,
    reader: RefCell<Reader<MemoryBlobs>>,
    last_pool: RefCell<Option<(CityToLoad, TestPool)>>,
}

impl TestHost {
    pub fn new(storage: MemoryStorage) -> Self {
        Self { storage, next_loss: Rc::default(), reader: Reader::new(MemoryBlobs).into(), last_pool: None.into() }
    }
}

impl Host for TestHost {
    type Pool = TestPool;

    fn storage(&self) -> &impl Storage {
        &self.storage
    }

    async fn examples(&self) -> Vec<Example> {
        fixtures::EXAMPLES.map(|id| Example { id: id.to_owned(), name: id.to_uppercase() }).into()
    }

    async fn open_example(&self, id: &str) -> Result<PackedCity, OpenError> {
        Ok(PackedCity::new(fixtures::example(id), &MemoryBlobs))
    }

    async fn fetch(&self, address: &str) -> Result<File, FetchError> {
        let file = fixtures::town().into_iter().find(|file| address.ends_with(&file.name));
        let file = file.ok_or_else(|| FetchError::Refused { address: address.to_owned(), status: 404 })?;
        Ok(File { address: Some(address.to_owned()), ..file })
    }

    async fn ask_reader(&self, request: &ToReader, _: Rc<dyn Fn(ReadProgress)>) -> Result<FromReader, WorkerLost> {
        // Both ways go through a message, as they do between the page and its worker.
        let reply = self.reader.borrow_mut().answer(Message::new(request).read().unwrap(), &mut |_, _| {});
        Ok(Message::new(&reply).read().unwrap())
    }

    async fn load(&self, city: &CityToLoad, slot: Slot) -> Result<CitySummary, WorkerLost> {
        Ok(self.pool(city, slot).summary)
    }

    fn pool(&self, city: &CityToLoad, _: Slot) -> TestPool {
        let mut last = self.last_pool.borrow_mut();
        last.take_if(|(loaded, _)| loaded != city);
        let load = || {
            let prepared = city.setup.prepare(unpack(&city.base.packed, &MemoryBlobs));
            let (summary, distances) = (CitySummary::new(&prepared), Distances::new(&prepared.network));
            let worker = Rc::new(Worker::new(Arc::new(prepared), Arc::new(distances)).into());
            (city.clone(), TestPool { summary, worker, next_loss: self.next_loss.clone() })
        };
        last.get_or_insert_with(load).1.clone()
    }

    async fn sleep(&self, _: u32) {}

    fn now_ms(&self) -> f64 {
        0.0
    }
}

#[derive(Clone)]
pub struct TestPool {
    summary: CitySummary,
    worker: Rc<RefCell<Worker>>,
    next_loss: Rc<RefCell<Option<WorkerLost>>>,
}

impl WorkerPool for TestPool {
    fn size(&self) -> usize {
        1
    }

    async fn run(
        &self,
        _: usize,
        parameters: &Parameters,
        mut task: AnyTask,
    ) -> Result<Result<AnyOutput, NoLine>, WorkerLost> {
        // These tests are of the rules around a search, and any answer will do as long as it is always the same.
        if let AnyTask::Anneal(anneal) = &mut task {
            anneal.runs.iter_mut().for_each(|run| run.steps = run.steps.div_ceil(SEARCH_SHORTENED_BY));
        }
        match self.next_loss.take() {
            Some(lost) => Err(lost),
            None => Ok(self.worker.borrow_mut().run(parameters, task)),
        }
    }
}
