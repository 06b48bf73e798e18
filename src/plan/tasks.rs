//! The tasks that a [`Worker`](super::Worker) carries out, and their outputs. In the browser they travel as messages.

use serde::{Deserialize, Serialize};

use super::greedy::GreedyStep;
use super::search::{Repair, Repaired, Run, RunResult};
use super::{Author, NoLine, Proposal, ScoredChange};
use crate::city::{Change, PlaceId};
use crate::score::{TripComparison, WorstPair};

/// Ties a task to the type of its output.
pub trait Task: Into<AnyTask> {
    type Output;
    /// Returns None if the output is that of another task.
    fn output(output: AnyOutput) -> Option<Self::Output>;
}

/// Declares a struct for each task, and the enums `AnyTask` and `AnyOutput` with a variant for each.
macro_rules! tasks {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $output:ty;)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum AnyTask { $($name($name),)* }

        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum AnyOutput { $($name($output),)* }

        $(
            $(#[$doc])*
            #[derive(Clone, Debug, Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl From<$name> for AnyTask {
                fn from(task: $name) -> Self {
                    Self::$name(task)
                }
            }

            impl Task for $name {
                type Output = $output;

                fn output(output: AnyOutput) -> Option<$output> {
                    if let AnyOutput::$name(output) = output { Some(output) } else { None }
                }
            }
        )*
    };
}

tasks! {
    /// Does the next slice of the greedy, or with `stop` gives its result so far. Its state stays with the worker.
    AdvanceGreedy { stop: bool } -> GreedyStep;
    /// Makes runs of simulated annealing.
    Anneal { runs: Vec<Run> } -> Vec<RunResult>;
    /// Looks for any line that meets the limits, whatever its gain.
    MeetLimits { repair: Repair } -> Repaired;
    /// Gives a change's exact gain. With `trim`, it first loses the stops that add nothing.
    Score { change: Change, trim: bool } -> ScoredChange;
    /// Gives all that is reported of a change.
    Describe { author: Author, change: Change } -> Box<Proposal>;
    /// Says why the change that came nearest to the limits will not do.
    ExplainMiss { nearest: Change } -> NoLine;
    /// Gives the hours that each stop adds.
    ExplainStops { change: Change } -> Vec<f64>;
    FindWorstPairs { count: usize } -> Vec<WorstPair>;
    /// Gives one trip today, and with the change if there is one.
    CompareTrip { origin: PlaceId, destination: PlaceId, change: Option<Change> } -> TripComparison;
}
