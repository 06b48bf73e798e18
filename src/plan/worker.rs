//! A worker holds one city and carries out tasks on it. Each thread or web worker has one.

use std::sync::Arc;

use super::greedy::{Greedy, GreedyStep};
use super::search::{self, Annealer};
use super::tasks::{
    AdvanceGreedy, Anneal, AnyOutput, AnyTask, CompareTrip, Describe, ExplainMiss, ExplainStops, FindWorstPairs,
    MeetLimits, Score,
};
use super::{Limits, NoLine, Proposal, ScoredChange};
use crate::city::{Change, City, Distances};
use crate::params::{Method, Parameters};
use crate::score::{self, Evaluator, TripComparison};

/// A worker holds the plan on screen, and that of one batch such as a sweep. Evicting a plan restarts its greedy.
const MAX_PLANS: usize = 2;

pub struct Worker {
    city: Arc<City>,
    distances: Arc<Distances>,
    /// The most recently used plan comes first.
    plans: Vec<PlanState>,
}

/// What has been worked out under one set of parameters.
struct PlanState {
    evaluator: Arc<Evaluator>,
    limits: Limits,
    /// The greedy is kept while it is under way.
    greedy: Option<Greedy>,
    /// The annealer is made when first needed, since its tables take a routing of the city.
    annealer: Option<Annealer>,
}

impl Worker {
    pub fn new(city: Arc<City>, distances: Arc<Distances>) -> Self {
        Self { city, distances, plans: Vec::new() }
    }

    /// Carries out a task. It fails if the parameters name a station that the city lacks, or if there is no demand.
    pub fn run(&mut self, parameters: &Parameters, task: AnyTask) -> Result<AnyOutput, NoLine> {
        if matches!(task, AnyTask::AdvanceGreedy(_) | AnyTask::Anneal(_)) && self.city.demand.flows().next().is_none() {
            return Err(NoLine::NoTrips);
        }
        Ok(self.plan_state(parameters)?.run(task))
    }

    fn evaluator(&self, parameters: &Parameters) -> Evaluator {
        let reused = self.plans.iter().find_map(|plan| plan.evaluator.reused_for(parameters));
        reused.unwrap_or_else(|| Evaluator::new(self.city.clone(), self.distances.clone(), parameters.clone()))
    }

    fn plan_state(&mut self, parameters: &Parameters) -> Result<&mut PlanState, NoLine> {
        let state = match self.plans.iter().position(|plan| plan.evaluator.parameters == *parameters) {
            Some(known) => self.plans.remove(known),
            None => PlanState {
                limits: Limits::new(&self.city.network, parameters)?,
                evaluator: Arc::new(self.evaluator(parameters)),
                greedy: None,
                annealer: None,
            },
        };
        self.plans.truncate(MAX_PLANS - 1);
        self.plans.insert(0, state);
        Ok(&mut self.plans[0])
    }
}

impl PlanState {
    fn run(&mut self, task: AnyTask) -> AnyOutput {
        let (evaluator, limits) = (&*self.evaluator, &self.limits);
        match task {
            AnyTask::AdvanceGreedy(AdvanceGreedy { stop }) => AnyOutput::AdvanceGreedy(self.advance_greedy(stop)),
            AnyTask::Anneal(Anneal { runs }) => {
                AnyOutput::Anneal(runs.iter().map(|run| self.annealer().anneal(run)).collect())
            }
            AnyTask::MeetLimits(MeetLimits { repair }) => {
                AnyOutput::MeetLimits(search::meet_limits(evaluator, limits, &repair))
            }
            AnyTask::Score(Score { change, trim }) => AnyOutput::Score(self.score(change, trim)),
            AnyTask::Describe(Describe { author, change }) => {
                AnyOutput::Describe(Box::new(Proposal::new(evaluator, limits, author, change)))
            }
            AnyTask::ExplainMiss(ExplainMiss { nearest }) => {
                let needs_search = evaluator.parameters.method == Method::Greedy;
                let network = &evaluator.city.network;
                AnyOutput::ExplainMiss(limits.nearest_miss(network, &evaluator.distances, &nearest, needs_search))
            }
            AnyTask::ExplainStops(ExplainStops { change }) => {
                AnyOutput::ExplainStops(score::hours_gained_by_stop(evaluator, &change))
            }
            AnyTask::FindWorstPairs(FindWorstPairs { count }) => {
                AnyOutput::FindWorstPairs(evaluator.efficiency.worst_pairs(count))
            }
            AnyTask::CompareTrip(CompareTrip { origin, destination, change }) => {
                AnyOutput::CompareTrip(TripComparison {
                    before: score::trip(evaluator, origin, destination, None),
                    after: score::trip(evaluator, origin, destination, change.as_ref()),
                })
            }
        }
    }

    fn advance_greedy(&mut self, stop: bool) -> GreedyStep {
        let greedy = self.greedy.get_or_insert_with(|| Greedy::new(self.evaluator.clone(), self.limits.clone()));
        let step = if stop { greedy.stop() } else { greedy.advance() };
        if matches!(step, GreedyStep::Done(_)) {
            self.greedy = None;
        }
        step
    }

    fn annealer(&mut self) -> &mut Annealer {
        self.annealer.get_or_insert_with(|| Annealer::new(self.evaluator.clone(), self.limits.clone()))
    }

    fn score(&mut self, change: Change, trim: bool) -> ScoredChange {
        if trim {
            return self.annealer().trim_exactly(change);
        }
        let length_km = self.evaluator.distances.length_km(&change.stops);
        ScoredChange { length_km, gain: self.evaluator.gain(&change).net, change }
    }
}
