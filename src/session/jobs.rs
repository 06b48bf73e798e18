//! The jobs that are running, and the effects that the host has yet to hear of.

use std::collections::BTreeMap;

use super::{Effect, Job, Lane, Ticket};

#[derive(Default)]
pub struct Jobs {
    pub effects: Vec<Effect>,
    running: BTreeMap<Lane, Running>,
    last_number: u64,
}

pub struct Running {
    pub job: Job,
    /// The share of the job that is done, from 0 to 1.
    pub share_done: f64,
    pub is_stopping: bool,
    number: u64,
}

impl Jobs {
    pub fn get(&self, lane: Lane) -> Option<&Running> {
        self.running.get(&lane)
    }

    pub fn job(&self, lane: Lane) -> Option<&Job> {
        self.get(lane).map(|running| &running.job)
    }

    /// Returns None if the ticket's job has ended or been cancelled.
    pub fn of_ticket(&mut self, ticket: Ticket) -> Option<&mut Running> {
        self.running.get_mut(&ticket.lane).filter(|running| running.number == ticket.number)
    }

    pub fn start(&mut self, lane: Lane, job: Job) {
        self.cancel(lane);
        self.last_number += 1;
        let number = self.last_number;
        self.effects.push(Effect::Start(Ticket { lane, number }, job.clone().into()));
        self.running.insert(lane, Running { job, share_done: 0.0, is_stopping: false, number });
    }

    /// Starts a job that no later one cancels, and returns its lane.
    pub fn start_export(&mut self, job: Job) -> Lane {
        let lane = Lane::Export(self.last_number);
        self.start(lane, job);
        lane
    }

    /// Makes `job` the one that runs in `lane`. If it is running already, it goes on.
    pub fn want(&mut self, lane: Lane, job: Option<Job>) {
        match job {
            _ if job.as_ref() == self.job(lane) => {}
            Some(job) => self.start(lane, job),
            None => self.cancel(lane),
        }
    }

    pub fn stop(&mut self, lane: Lane) {
        if let Some(running) = self.running.get_mut(&lane) {
            running.is_stopping = true;
            self.effects.push(Effect::Stop(Ticket { lane, number: running.number }));
        }
    }

    pub fn cancel(&mut self, lane: Lane) {
        if let Some(Running { number, .. }) = self.running.remove(&lane) {
            self.effects.push(Effect::Cancel(Ticket { lane, number }));
        }
    }

    pub fn finish(&mut self, lane: Lane) -> Option<Job> {
        self.running.remove(&lane).map(|running| running.job)
    }
}
