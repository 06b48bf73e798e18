//! Shares tasks among hands, which are threads or web workers. Outcomes keep the order of their tasks, so a result never
//! depends on how many hands there are, or on which is quicker.

use std::cell::RefCell;

use futures::future::try_join_all;

use super::{Failure, Job, NoLine, Outcome, Task};
use crate::city::{Network, Order};
use crate::params::Parameters;

/// A hand died, such as for want of memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CrewLost;

pub trait Crew {
    fn hands(&self) -> usize;
    /// Each hand carries out its tasks one at a time, in the order given.
    fn run(
        &self,
        hand: usize,
        parameters: &Parameters,
        task: Task,
    ) -> impl Future<Output = Result<Result<Outcome, NoLine>, CrewLost>>;
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    /// Of the work, from 0 to 1.
    pub share: f64,
    /// The best line so far, if there is one.
    pub line: Vec<usize>,
}

/// Directs a crew that holds the city of `network`. It does little work itself, so it can run beside a page.
pub struct Planner<'a, C> {
    pub crew: &'a C,
    pub network: &'a Network,
    pub parameters: &'a Parameters,
    pub on_progress: &'a dyn Fn(&Progress),
    /// Asked between tasks. Once true, planning ends with the best line so far.
    pub is_stopped: &'a dyn Fn() -> bool,
}

impl<'a, C: Crew> Planner<'a, C> {
    /// A planner that nobody watches or stops.
    pub fn new(crew: &'a C, network: &'a Network, parameters: &'a Parameters) -> Self {
        Self { crew, network, parameters, on_progress: &|_| {}, is_stopped: &|| false }
    }

    pub async fn ask<J: Job>(&self, job: J) -> Result<J::Output, Failure> {
        self.ask_hand(0, job).await
    }

    pub(super) async fn ask_hand<J: Job>(&self, hand: usize, job: J) -> Result<J::Output, Failure> {
        let outcome =
            self.crew.run(hand, self.parameters, job.into_task()).await.map_err(|CrewLost| Failure::CrewLost)??;
        J::output(outcome).ok_or(Failure::CrewLost)
    }

    pub async fn ask_all<J: Job>(&self, jobs: impl IntoIterator<Item = J>) -> Result<Vec<J::Output>, Failure> {
        self.ask_while(jobs, |_| true).await
    }

    /// Hands out no more jobs once `go_on`, which sees each output as it comes, says no.
    pub(super) async fn ask_while<J: Job>(
        &self,
        jobs: impl IntoIterator<Item = J>,
        go_on: impl Fn(&J::Output) -> bool,
    ) -> Result<Vec<J::Output>, Failure> {
        let (waiting, hands) =
            (RefCell::new(jobs.into_iter().enumerate().collect::<Vec<_>>().into_iter()), self.crew.hands());
        // A hand has its next job queued, so that it never waits for a busy page. The last jobs go to whoever is free.
        let next = |queue: usize| Some(waiting.borrow_mut()).filter(|jobs| queue < hands || jobs.len() > hands)?.next();
        let work = async |queue| {
            let mut done = Vec::new();
            while let Some((index, job)) = next(queue) {
                let output = self.ask_hand(queue % hands, job).await?;
                let stop = !go_on(&output);
                done.push((index, output));
                if stop {
                    break;
                }
            }
            Ok::<_, Failure>(done)
        };
        let mut done: Vec<_> = try_join_all((0..2 * hands).map(work)).await?.into_iter().flatten().collect();
        done.order_by_number(|output| output.0 as f64);
        Ok(done.into_iter().map(|output| output.1).collect())
    }
}

/// How many hands a city may have within about a gigabyte, since each keeps its own tables of all pairs.
pub fn most_hands(stations: usize) -> usize {
    const BYTES_PER_PAIR: u64 = 48;
    (1_000_000_000 / (BYTES_PER_PAIR * (stations as u64).pow(2) + 30_000_000)).clamp(1, 16) as usize
}
