//! Shares tasks among workers, which are threads or web workers.
//!
//! Outputs keep the order of their tasks, so a result never depends on how many workers there are, or on which is quicker.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures::future::try_join_all;

use super::tasks::{AnyOutput, AnyTask, Task};
use super::{NoLine, PlanError, WorkerLost};
use crate::params::Parameters;

/// Each worker is sent its next task before it ends the present one, so that it never waits for a busy page.
const TASKS_IN_FLIGHT: usize = 2;

/// Workers that all hold the same city.
pub trait WorkerPool {
    fn size(&self) -> usize;

    /// Each worker carries out its tasks one at a time, in the order given.
    fn run(
        &self,
        worker: usize,
        parameters: &Parameters,
        task: AnyTask,
    ) -> impl Future<Output = Result<Result<AnyOutput, NoLine>, WorkerLost>>;
}

/// Runs tasks on a pool, under one set of parameters.
pub struct Scheduler<'a, P> {
    pub pool: &'a P,
    pub parameters: &'a Parameters,
}

impl<P: WorkerPool> Scheduler<'_, P> {
    pub async fn run<T: Task>(&self, task: T) -> Result<T::Output, PlanError> {
        self.run_on(0, task).await
    }

    pub(super) async fn run_on<T: Task>(&self, worker: usize, task: T) -> Result<T::Output, PlanError> {
        let reply = self.pool.run(worker, self.parameters, task.into()).await;
        Ok(T::output(reply??).ok_or_else(|| WorkerLost::fault("a worker answered another task"))?)
    }

    pub async fn run_all<T: Task>(&self, tasks: impl IntoIterator<Item = T>) -> Result<Vec<T::Output>, PlanError> {
        self.run_while(tasks, |_| true).await
    }

    /// Sends no more tasks once `go_on`, which sees each output as it comes, says no.
    pub(super) async fn run_while<T: Task>(
        &self,
        tasks: impl IntoIterator<Item = T>,
        go_on: impl Fn(&T::Output) -> bool,
    ) -> Result<Vec<T::Output>, PlanError> {
        let workers = self.pool.size();
        let waiting: RefCell<VecDeque<(usize, T)>> = RefCell::new(tasks.into_iter().enumerate().collect());
        // A sender has one task in flight at a time, and each worker has several senders.
        let next_task = |sender: usize| {
            let mut waiting = waiting.borrow_mut();
            // The last tasks are not queued behind others, so that they go to whichever worker is free first.
            let is_first_of_worker = sender < workers;
            if is_first_of_worker || waiting.len() > workers { waiting.pop_front() } else { None }
        };
        let send = async |sender: usize| {
            let mut done = Vec::new();
            while let Some((index, task)) = next_task(sender) {
                let output = self.run_on(sender % workers, task).await?;
                if !go_on(&output) {
                    waiting.borrow_mut().clear();
                }
                done.push((index, output));
            }
            Ok::<_, PlanError>(done)
        };
        let senders = (0..TASKS_IN_FLIGHT * workers).map(send);
        let mut done: Vec<_> = try_join_all(senders).await?.into_iter().flatten().collect();
        done.sort_by_key(|(index, _)| *index);
        Ok(done.into_iter().map(|(_, output)| output).collect())
    }
}

/// Returns how many workers fit in about a gigabyte, since each keeps its own tables of all pairs.
pub fn max_workers(stations: usize) -> usize {
    const BYTES_IN_ALL: u64 = 1_000_000_000;
    const BYTES_PER_WORKER: u64 = 30_000_000;
    const BYTES_PER_PAIR: u64 = 48;
    (BYTES_IN_ALL / (BYTES_PER_PAIR * (stations as u64).pow(2) + BYTES_PER_WORKER)).clamp(1, 16) as usize
}
