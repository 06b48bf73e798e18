//! The greedy's main loop, done a slice at a time so that it can report progress and be stopped.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::add_to_line::Insertions;
use super::candidate::Candidate;
use super::choose::{self, NearestRefused};
use super::construct_line::LineConstructor;
use super::join_line;
use super::modified_demand::ModifiedDemand;
use super::queue::{Pair, Queue};
use super::remove_subset_lines::remove_subset_lines;
use crate::city::Change;
use crate::params::Insertion;
use crate::plan::{Limits, NoLine};
use crate::score::Evaluator;

/// The rough number of stations that are handled in one slice, which takes some tens of milliseconds.
const WORK_PER_SLICE: usize = 40_000;
/// The share of the progress shown that is for modified demand, from 0 to 1.
const MODIFIED_DEMAND_SHARE: f64 = 0.3;

pub struct Greedy {
    pub(super) evaluator: Arc<Evaluator>,
    pub(super) limits: Limits,
    /// The line efficiency that a complete candidate must be below for the greedy to stop.
    pub(super) target: Option<f64>,
    pub(super) constructor: LineConstructor,
    /// The candidates, oldest first.
    pub(super) candidates: Vec<Candidate>,
    stage: Stage,
    nearest_refused: NearestRefused,
}

enum Stage {
    /// The greedy is modifying the demand, which is step 1.
    ModifyingDemand(ModifiedDemand),
    /// The greedy is growing candidates, which is steps 3 to 7.
    Growing(Queue),
    Stopped,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum GreedyStep {
    /// The greedy has done this share of the work that emptying the queue would take.
    Working { share: f64 },
    /// The complete candidates that may be the best by `choose`.
    Done(Result<Vec<Change>, NoLine>),
}

impl Greedy {
    pub fn new(evaluator: Arc<Evaluator>, limits: Limits) -> Self {
        Self {
            target: choose::target(&evaluator),
            constructor: LineConstructor::new(evaluator.clone(), &limits),
            stage: Stage::ModifyingDemand(ModifiedDemand::new(&evaluator)),
            candidates: Vec::new(),
            nearest_refused: NearestRefused::default(),
            evaluator,
            limits,
        }
    }

    pub fn advance(&mut self) -> GreedyStep {
        let mut work = 0;
        while work < WORK_PER_SLICE {
            work += self.evaluator.city.network.station_count() + self.candidates.len();
            self.stage = match std::mem::replace(&mut self.stage, Stage::Stopped) {
                Stage::ModifyingDemand(mut demand) => match demand.add_next_origin(&self.evaluator) {
                    true => Stage::ModifyingDemand(demand),
                    false => Stage::Growing(Queue::new(&self.evaluator, &self.limits, demand)),
                },
                Stage::Growing(mut queue) => match self.serve_worst_pair(&mut queue) {
                    true => Stage::Growing(queue),
                    false => Stage::Stopped,
                },
                Stage::Stopped => return self.stop(),
            };
        }
        let share = match &self.stage {
            Stage::ModifyingDemand(demand) => MODIFIED_DEMAND_SHARE * demand.share_done(),
            Stage::Growing(queue) => MODIFIED_DEMAND_SHARE + (1.0 - MODIFIED_DEMAND_SHARE) * queue.share_done(),
            Stage::Stopped => 1.0,
        };
        GreedyStep::Working { share }
    }

    /// Returns the result, were the greedy to end here. This is step 8.
    pub fn stop(&self) -> GreedyStep {
        let finalists = choose::finalists(&self.evaluator, &self.candidates);
        GreedyStep::Done(match finalists.is_empty() {
            true => Err(choose::why_none(&self.evaluator, &self.limits, &self.candidates, &self.nearest_refused)),
            false => Ok(finalists),
        })
    }

    /// Does steps 3 to 7 for the worst pair, and returns whether to go on.
    fn serve_worst_pair(&mut self, queue: &mut Queue) -> bool {
        let Some(pair) = queue.take_worst(&self.evaluator, &self.candidates) else { return !queue.is_empty() };
        let made = match self.grow(pair) {
            0 => usize::from(self.construct(pair)),
            grown => grown,
        };
        if made == 0 {
            return true;
        }
        let first_new = self.candidates.len() - made;
        for candidate in &self.candidates[first_new..] {
            queue.cover(candidate.stops());
        }
        remove_subset_lines(&mut self.candidates, first_new, &self.evaluator.city.network);
        let mut efficiencies = self.candidates.iter().filter_map(|candidate| candidate.line_efficiency);
        !self.target.is_some_and(|target| efficiencies.any(|efficiency| efficiency < target))
    }

    /// Grows a candidate to hold the pair, which is step 4. The grown line replaces the old one, as the newest, and its
    /// joins follow it. Returns how many lines that made.
    pub(super) fn grow(&mut self, pair: Pair) -> usize {
        let mut insertions = Insertions::new(&self.evaluator, &self.limits, &mut self.constructor);
        let both_ends = self.evaluator.parameters.insertion == Insertion::Pair;
        let Some((index, grown)) = insertions.least_growth(&self.candidates, pair, both_ends) else { return 0 };
        self.candidates.remove(index);
        let mut made = vec![grown.clone()];
        for other in &self.candidates {
            let mut unions = join_line::unions(&grown, other.stops());
            made.extend(unions.find(|union| self.limits.allowed_km(&self.evaluator.distances, union).is_some()));
        }
        self.candidates.extend(made.iter().map(|stops| Candidate::new(&self.evaluator, &self.limits, stops)));
        made.len()
    }

    /// Constructs a line for the pair, which is step 5. Returns whether it made one.
    fn construct(&mut self, pair: Pair) -> bool {
        let stops = self.constructor.construct_line(pair.from, pair.to, &[]);
        let is_allowed = self.limits.allowed_km(&self.evaluator.distances, &stops).is_some();
        if is_allowed {
            self.candidates.push(Candidate::new(&self.evaluator, &self.limits, &stops));
        } else if self.candidates.is_empty() {
            self.nearest_refused.offer(&self.evaluator, &self.limits, stops);
        }
        is_allowed
    }
}
