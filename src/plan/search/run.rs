//! What a worker is asked to do in one run of the search, and what it sends back.

use serde::{Deserialize, Serialize};

use crate::city::Change;
use crate::plan::ScoredChange;

/// One run of simulated annealing. Its result is a function of this alone, whichever worker makes it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// The line to start from, which may break limits. Without one, the run starts at random.
    pub start: Option<Change>,
    /// How many lines to score.
    pub steps: u32,
    pub temperature: Temperature,
    /// The band of lengths to keep to.
    pub length_band: Option<usize>,
    /// The lines whose corridors the run keeps out of.
    pub avoid: Vec<Change>,
    /// Whether a line counts only if it still keeps out of those corridors once it is trimmed. Without this, stops that
    /// add nothing can make a line pass for a different one.
    pub avoids_when_trimmed: bool,
    pub seed: u64,
}

/// How much worse a line may be and still be accepted, as a share of the best line's benefit. It falls geometrically.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Temperature {
    pub first: f64,
    pub last: f64,
}

/// The result of one run. Its gains are the fast scorer's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum RunResult {
    Found {
        /// The first line that reached the run's best gain. Later rounds start from it.
        best: ScoredChange,
        /// The shortest line with that gain, trimmed. This is the one that may be proposed.
        finalist: ScoredChange,
        best_by_band: Vec<ScoredChange>,
    },
    /// The run never met the limits.
    Missed(Repaired),
    /// The run never got into its band of lengths, or out of the corridors to avoid.
    Nothing,
}

/// A search for any line that meets the limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Repair {
    /// The line to start from. Without one, the repair starts at random.
    pub start: Option<Change>,
    pub steps: u32,
    pub seed: u64,
}

/// The line that came nearest to the limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Repaired {
    pub change: Change,
    /// How far the line is from meeting the limits. It has no unit, and is 0 if they are met.
    pub violation: f64,
}

impl RunResult {
    pub fn finalist(&self) -> Option<&ScoredChange> {
        if let Self::Found { finalist, .. } = self { Some(finalist) } else { None }
    }
}

impl Repaired {
    pub fn is_complete(&self) -> bool {
        self.violation == 0.0
    }
}
