//! A pool of workers on native threads.

use std::sync::{Arc, mpsc};

use futures::channel::oneshot;

use super::tasks::{AnyOutput, AnyTask};
use super::{CityLoader, LoadedCity, NoLine, Worker, WorkerLost, WorkerPool, max_workers};
use crate::city::{City, CitySummary, Distances, Setup};
use crate::params::Parameters;

/// Loads a city into a new pool of threads.
pub struct ThreadLoader {
    pub city: Arc<City>,
    /// With no count, there is one thread per core.
    pub threads: Option<usize>,
}

impl CityLoader for ThreadLoader {
    type Pool = ThreadPool;

    async fn load(&self, setup: Setup) -> Result<LoadedCity<ThreadPool>, WorkerLost> {
        let city = Arc::new(setup.prepare(City::clone(&self.city)));
        Ok(LoadedCity { summary: Arc::new(CitySummary::new(&city)), pool: ThreadPool::new(city, self.threads), setup })
    }
}

/// The threads end when the last clone of this is dropped.
#[derive(Clone)]
pub struct ThreadPool {
    threads: Vec<mpsc::Sender<Request>>,
}

struct Request {
    parameters: Parameters,
    task: AnyTask,
    reply: oneshot::Sender<Result<AnyOutput, NoLine>>,
}

impl ThreadPool {
    /// Starts `count` threads, or else one per core.
    pub fn new(city: Arc<City>, count: Option<usize>) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let count = count.unwrap_or(cores.min(max_workers(city.network.station_count())));
        let distances = Arc::new(Distances::new(&city.network));
        let start = |_| {
            let (sender, requests) = mpsc::channel();
            let (city, distances) = (city.clone(), distances.clone());
            std::thread::spawn(move || {
                let mut worker = Worker::new(city, distances);
                for Request { parameters, task, reply } in requests {
                    // Whoever asked may have given up.
                    reply.send(worker.run(&parameters, task)).ok();
                }
            });
            sender
        };
        Self { threads: (0..count.max(1)).map(start).collect() }
    }
}

impl WorkerPool for ThreadPool {
    fn size(&self) -> usize {
        self.threads.len()
    }

    async fn run(
        &self,
        worker: usize,
        parameters: &Parameters,
        task: AnyTask,
    ) -> Result<Result<AnyOutput, NoLine>, WorkerLost> {
        let panicked = || WorkerLost::fault("a planning thread panicked");
        let (reply, output) = oneshot::channel();
        self.threads[worker].send(Request { parameters: parameters.clone(), task, reply }).map_err(|_| panicked())?;
        output.await.map_err(|_| panicked())
    }
}
