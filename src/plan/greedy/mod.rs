//! The Line Addition Algorithm of Zezhi Deng and Ruoxing Yang, a slice of work at a time.

mod add_to_line;
mod choose;
mod construct_line;
mod join_line;
mod modified_demand;
mod queue;
mod remove_subset_lines;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Limits, NoLine};
use crate::city::Service;
use crate::params::Insertion;
use crate::score::Study;
use add_to_line::Insertions;
use construct_line::Corridors;
use modified_demand::ModifiedDemand;
use queue::Queue;

/// Roughly the stations handled between two reports of progress, which takes some tens of milliseconds.
const WORK_PER_SLICE: usize = 40_000;

struct Candidate {
    service: Service,
    km: f64,
    /// Worked out for complete candidates only.
    line_efficiency: Option<f64>,
    is_complete: bool,
}

pub struct Greedy {
    study: Arc<Study>,
    limits: Limits,
    target: Option<f64>,
    corridors: Corridors,
    stage: Stage,
    candidates: Vec<Candidate>,
    /// Of the lines that were constructed and not allowed, the one nearest to the limits, with how far past it is.
    nearest_refused: Option<(f64, Vec<usize>)>,
}

enum Stage {
    Spreading(ModifiedDemand),
    Growing(Queue),
    Stopped,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum GreedyStep {
    /// The share of the work that is done, if the queue has to be emptied.
    Working(f64),
    /// The complete candidates that may be the best by `choose`.
    Done(Result<Vec<Vec<usize>>, NoLine>),
}

impl Greedy {
    pub fn new(study: Arc<Study>, limits: Limits) -> Self {
        Self {
            target: choose::target(&study),
            corridors: Corridors::new(study.clone(), &limits),
            stage: Stage::Spreading(ModifiedDemand::new(&study)),
            candidates: Vec::new(),
            nearest_refused: None,
            study,
            limits,
        }
    }

    pub fn advance(&mut self) -> GreedyStep {
        let mut work = 0;
        while work < WORK_PER_SLICE {
            work += self.study.stations() + self.candidates.len();
            self.stage = match std::mem::replace(&mut self.stage, Stage::Stopped) {
                Stage::Spreading(mut demand) => match demand.spread_next_origin(&self.study) {
                    true => Stage::Spreading(demand),
                    false => Stage::Growing(Queue::new(&self.study, &self.limits, demand)),
                },
                Stage::Growing(mut queue) => match self.serve_worst_pair(&mut queue) {
                    true => Stage::Growing(queue),
                    false => Stage::Stopped,
                },
                Stage::Stopped => return self.stop(),
            };
        }
        GreedyStep::Working(match &self.stage {
            Stage::Spreading(demand) => 0.3 * demand.share_done(),
            Stage::Growing(queue) => 0.3 + 0.7 * queue.share_done(),
            Stage::Stopped => 1.0,
        })
    }

    /// The outcome, were the greedy to end here.
    pub fn stop(&self) -> GreedyStep {
        GreedyStep::Done(self.finalists())
    }

    /// Steps 3 to 7. Whether to go on.
    fn serve_worst_pair(&mut self, queue: &mut Queue) -> bool {
        let Some((a, b)) = queue.take_worst(&self.study, self.candidates.iter().map(|candidate| &candidate.service))
        else {
            return !queue.is_empty();
        };
        let older = self.candidates.len();
        let made = if self.grow(a, b) { self.candidates.len() + 1 - older } else { usize::from(self.construct(a, b)) };
        if made == 0 {
            return true;
        }
        let first_new = self.candidates.len() - made;
        self.candidates[first_new..].iter().for_each(|candidate| queue.cover(&candidate.service.stations));
        remove_subset_lines::remove_subset_lines(&mut self.candidates, first_new, &self.study.city.network);
        let meets =
            |target| self.candidates.iter().any(|candidate| candidate.line_efficiency.is_some_and(|own| own < target));
        !self.target.is_some_and(meets)
    }

    /// Step 4. The grown line takes the place of the old one, as the newest, and its joins follow it.
    fn grow(&mut self, a: usize, b: usize) -> bool {
        let mut insertions = Insertions::new(&self.study, &self.limits, &mut self.corridors);
        let pairs_too = self.study.parameters.insertion == Insertion::Pair;
        let Some((index, line)) = insertions.least_growth(&self.candidates, a, b, pairs_too) else { return false };
        self.candidates.remove(index);
        let joins = self.candidates.iter().filter_map(|other| {
            let mut unions = join_line::unions(&line, &other.service.stations);
            unions.find(|union| self.limits.allowed_km(&self.study.distances, union).is_some())
        });
        for line in std::iter::once(line.clone()).chain(joins).collect::<Vec<_>>() {
            self.add_candidate(&line);
        }
        true
    }

    /// Step 5.
    fn construct(&mut self, a: usize, b: usize) -> bool {
        let line = self.corridors.construct_line(a, b, &[]);
        let is_allowed = self.limits.allowed_km(&self.study.distances, &line).is_some();
        if is_allowed {
            self.add_candidate(&line);
        } else if self.candidates.is_empty() {
            self.remember_refused(line);
        }
        is_allowed
    }

    fn add_candidate(&mut self, line: &[usize]) {
        let service = self.study.distances.service(line);
        let km = service.length_km();
        let is_complete = self.limits.completes(line, km);
        let line_efficiency = is_complete.then(|| self.study.line_efficiency(std::slice::from_ref(&service))).flatten();
        self.candidates.push(Candidate { service, km, line_efficiency, is_complete });
    }
}
