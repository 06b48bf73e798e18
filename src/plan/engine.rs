//! One hand of the crew: holds a city, and carries out tasks on it. A thread or a web worker each has one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::greedy::{Greedy, GreedyStep};
use super::search::{Annealer, Found, Run};
use super::{Author, FrontierPoint, Limits, NoLine, Proposal};
use crate::city::City;
use crate::params::Parameters;
use crate::score::{Study, Trip, WorstPair};

/// A task together with the type of its outcome.
pub trait Job {
    type Output;
    fn into_task(self) -> Task;
    fn output(outcome: Outcome) -> Option<Self::Output>;
}

macro_rules! jobs {
    ($($(#[$doc:meta])* $name:ident($($input:ty),*) -> $output:ty;)*) => {
        pub mod jobs {
            use super::*;
            $($(#[$doc])* #[derive(Clone, Debug, Serialize, Deserialize)] pub struct $name($(pub $input),*);)*
        }

        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum Task { $($name(jobs::$name),)* }

        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum Outcome { $($name($output),)* }

        $(impl Job for jobs::$name {
            type Output = $output;

            fn into_task(self) -> Task {
                Task::$name(self)
            }

            fn output(outcome: Outcome) -> Option<$output> {
                if let Outcome::$name(output) = outcome { Some(output) } else { None }
            }
        })*
    };
}

jobs! {
    /// A slice of the greedy, or with `true` its outcome so far. It keeps its state with the hand that runs it.
    AdvanceGreedy(bool) -> GreedyStep;
    Anneal(Vec<Run>) -> Vec<Found>;
    /// A line's exact gain.
    Weigh(Vec<usize>) -> FrontierPoint;
    Describe(Author, Vec<usize>) -> Box<Proposal>;
    /// Why the line that came nearest to the limits will not do.
    ExplainMiss(Vec<usize>) -> NoLine;
    StopContributions(Vec<usize>) -> Vec<f64>;
    WorstPairs(usize) -> Vec<WorstPair>;
    /// A trip's two ends and a line: the trip today, and with the line.
    CompareTrip(usize, usize, Vec<usize>) -> [Trip; 2];
}

/// What has been worked out under one set of parameters.
struct Desk {
    study: Arc<Study>,
    greedy: Option<Greedy>,
    annealer: Option<Annealer>,
}

/// The line on screen, and one batch such as a sweep. A third plan at once would undo the others' greedy at every turn.
const DESKS: usize = 2;

pub struct Engine {
    city: Arc<City>,
    /// The latest first.
    desks: Vec<Desk>,
}

impl Engine {
    pub fn new(city: Arc<City>) -> Self {
        Self { city, desks: Vec::new() }
    }

    /// Shares the distances that `study` has measured.
    #[cfg(not(target_family = "wasm"))]
    pub(super) fn for_study(study: Study) -> Self {
        Self { city: study.city.clone(), desks: vec![Desk { study: Arc::new(study), greedy: None, annealer: None }] }
    }

    /// Fails if the parameters name a station that the city lacks, or if there is no demand to plan for.
    pub fn run(&mut self, parameters: &Parameters, task: Task) -> Result<Outcome, NoLine> {
        let Desk { study, greedy, annealer } = self.desk(parameters);
        let limits = Limits::new(&study.city.network, parameters)?;
        if matches!(task, Task::AdvanceGreedy(_) | Task::Anneal(_)) && study.city.demand.pairs().next().is_none() {
            return Err(NoLine::because(
                "The demand has no trips between two stations. Check its filters and its names.",
            ));
        }
        Ok(match task {
            Task::AdvanceGreedy(jobs::AdvanceGreedy(stop)) => {
                let mut running = greedy.take().unwrap_or_else(|| Greedy::new(study.clone(), limits));
                let step = if stop { running.stop() } else { running.advance() };
                *greedy = matches!(step, GreedyStep::Working(_)).then_some(running);
                Outcome::AdvanceGreedy(step)
            }
            Task::Anneal(jobs::Anneal(runs)) => {
                let annealer = annealer.get_or_insert_with(|| Annealer::new(study.clone(), limits));
                Outcome::Anneal(runs.iter().map(|run| annealer.anneal(run)).collect())
            }
            Task::Weigh(jobs::Weigh(line)) => Outcome::Weigh(FrontierPoint::new(study, line)),
            Task::Describe(jobs::Describe(author, line)) => {
                Outcome::Describe(Box::new(Proposal::new(study, &limits, author, line)))
            }
            Task::ExplainMiss(jobs::ExplainMiss(line)) => {
                let network = &study.city.network;
                Outcome::ExplainMiss(NoLine::nearest_miss(
                    network,
                    &line,
                    &limits.broken(network, &study.distances, parameters, &line),
                ))
            }
            Task::StopContributions(jobs::StopContributions(line)) => {
                Outcome::StopContributions(study.stop_contributions(&line))
            }
            Task::WorstPairs(jobs::WorstPairs(count)) => Outcome::WorstPairs(study.worst_pairs(count)),
            Task::CompareTrip(jobs::CompareTrip(from, to, line)) => {
                Outcome::CompareTrip([&[], &*line].map(|line| study.trip(from, to, line)))
            }
        })
    }

    fn desk(&mut self, parameters: &Parameters) -> &mut Desk {
        let known =
            self.desks.iter().position(|desk| desk.study.parameters == *parameters).map(|at| self.desks.remove(at));
        let desk = known.unwrap_or_else(|| Desk {
            study: Arc::new(match self.desks.first() {
                Some(desk) => desk.study.under(parameters.clone()),
                None => Study::new(self.city.clone(), parameters.clone()),
            }),
            greedy: None,
            annealer: None,
        });
        self.desks.truncate(DESKS - 1);
        self.desks.insert(0, desk);
        &mut self.desks[0]
    }
}
