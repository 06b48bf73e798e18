//! A crew of threads.

use std::sync::{Arc, mpsc};

use futures::channel::oneshot;

use super::{Crew, CrewLost, Engine, NoLine, Outcome, Task};
use crate::city::City;
use crate::params::Parameters;
use crate::score::Study;

type Order = (Parameters, Task, oneshot::Sender<Result<Outcome, NoLine>>);

/// The threads end when this is dropped.
pub struct Threads(Vec<mpsc::Sender<Order>>);

impl Threads {
    /// With no count, one per core.
    pub fn new(city: Arc<City>, count: Option<usize>) -> Self {
        let count = count.unwrap_or_else(|| {
            std::thread::available_parallelism().map_or(1, usize::from).min(super::most_hands(city.network.len()))
        });
        let shared = Study::new(city, Parameters::default());
        let start = |_| {
            let (sender, orders) = mpsc::channel::<Order>();
            let study = shared.under(Parameters::default());
            std::thread::spawn(move || {
                let mut engine = Engine::for_study(study);
                for (parameters, task, reply) in orders {
                    // Whoever asked may have given up.
                    reply.send(engine.run(&parameters, task)).ok();
                }
            });
            sender
        };
        Self((0..count.max(1)).map(start).collect())
    }
}

impl Crew for Threads {
    fn hands(&self) -> usize {
        self.0.len()
    }

    async fn run(&self, hand: usize, parameters: &Parameters, task: Task) -> Result<Result<Outcome, NoLine>, CrewLost> {
        let (reply, outcome) = oneshot::channel();
        self.0[hand].send((parameters.clone(), task, reply)).map_err(|_| CrewLost)?;
        outcome.await.map_err(|_| CrewLost)
    }
}
