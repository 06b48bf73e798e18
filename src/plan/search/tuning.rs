//! Every tuned number of the search. Work is counted in lines scored, never by a clock.
//!
//! Changing a number changes which line a link gives. `tests/releases` checks that it is no worse.

use super::run::{Repair, Temperature};
use crate::city::Change;
use crate::params::Effort;

pub struct Tuning {
    /// The rounds of a search of the whole city, for 100 stations at `effort=normal`.
    pub rounds: [Round; 10],
    /// The rounds that improve one line of the user's.
    pub improving_rounds: [Round; 2],
    /// The rounds that find out whether any line meets the limits.
    pub feasibility_rounds: [FeasibilityRound; 3],
    /// The probability of each move, in percent.
    pub moves: [(Move, usize); 10],
    /// The chance, in percent, that one more move follows a move. A line at one of its limits can only get better by
    /// two.
    pub further_move_percent: usize,
    /// A run with no start of its own takes the best of this many random hops.
    pub start_samples: usize,
    /// A run ends after this many tries per step. A try that breaks a limit is cheap, and is no step.
    pub max_tries_per_step: u32,
    /// A start that breaks limits gets twice the run's steps to meet them, and at least this many.
    pub min_repair_steps: u32,
    /// While repairing, a line is accepted if it is worse by about this share.
    pub repair_temperature: f64,
    /// Runs are sent together until they come to this many steps, so that messages cost little beside them.
    pub steps_per_task: u32,
    /// How many lines are proposed, besides the greedy's.
    pub max_proposals: usize,
}

pub const TUNING: Tuning = Tuning {
    rounds: [
        round(Starts::Anywhere, 64, 700, 0.04, 0.005),
        round(Starts::Best { lines: 20 }, 20, 3000, 0.03, 0.002),
        round(Starts::EachBand, LENGTH_BANDS, 2000, 0.02, 0.002),
        round(Starts::Best { lines: 6 }, 12, 6000, 0.015, 0.001),
        round(Starts::EachCorridor, 8, 2500, 0.01, 0.0005),
        round(Starts::Elsewhere, 24, 700, 0.04, 0.005),
        round(Starts::RunnerUp { rank: 1 }, 8, 2000, 0.03, 0.003),
        round(Starts::RunnerUp { rank: 2 }, 4, 2000, 0.03, 0.003),
        round(Starts::RunnerUp { rank: 3 }, 2, 2000, 0.03, 0.003),
        round(Starts::RunnerUp { rank: 4 }, 2, 2000, 0.03, 0.003),
    ],
    // These rounds are cool enough that the line keeps to its corridor, unless a much better one is near.
    improving_rounds: [
        round(Starts::Given, 8, 2500, 0.015, 0.002),
        round(Starts::Best { lines: 2 }, 4, 2500, 0.008, 0.0005),
    ],
    feasibility_rounds: [
        FeasibilityRound { runs: 1, steps: 1000, from_nearest: false },
        FeasibilityRound { runs: 48, steps: 1500, from_nearest: false },
        FeasibilityRound { runs: 8, steps: 8000, from_nearest: true },
    ],
    moves: [
        (Move::InsertStop, 22),
        (Move::ExtendEnd, 15),
        (Move::RemoveStop, 18),
        (Move::RemoveEnd, 5),
        (Move::ReplaceStop, 20),
        (Move::ReplaceEnd, 6),
        (Move::ReplaceTwoStops, 5),
        (Move::ReplaceTail, 5),
        (Move::SwapNeighbours, 2),
        (Move::ReverseSegment, 2),
    ],
    further_move_percent: 35,
    start_samples: 8,
    max_tries_per_step: 12,
    min_repair_steps: 1000,
    repair_temperature: 0.05,
    steps_per_task: 2000,
    max_proposals: 5,
};

/// The gain-for-cost curve has at most one point in each of this many bands of length.
pub const LENGTH_BANDS: usize = 15;

/// A random change to a line. `moves.rs` makes them.
#[derive(Clone, Copy)]
pub enum Move {
    /// Adds a stop between two others, with a small detour.
    InsertStop,
    /// Adds a stop beyond one end.
    ExtendEnd,
    RemoveStop,
    RemoveEnd,
    /// Moves a stop to a station nearby.
    ReplaceStop,
    ReplaceEnd,
    /// Moves two stops in a row, so that a stretch of line can shift sideways.
    ReplaceTwoStops,
    /// Cuts the line, and runs it on to one new end.
    ReplaceTail,
    SwapNeighbours,
    /// Reverses the order of several stops, as 2-opt does.
    ReverseSegment,
}

/// Runs that can be made at the same time.
#[derive(Clone, Copy)]
pub struct Round {
    pub starts: Starts,
    pub runs: usize,
    /// How many lines each run scores.
    pub steps: u32,
    pub temperature: Temperature,
}

/// Where the runs of a round start.
#[derive(Clone, Copy)]
pub enum Starts {
    /// The runs start from random hops all over the city, to find corridors.
    Anywhere,
    /// The runs start from the user's line.
    Given,
    /// The runs start from this many of the best lines that differ in their stops, in turn.
    Best { lines: usize },
    /// One run starts in each band of lengths, for the gain-for-cost curve.
    EachBand,
    /// The runs start from the best line of each corridor, and keep out of the better corridors.
    EachCorridor,
    /// The runs start from the best lines outside the corridors of the first `rank` proposals, and keep out of those.
    RunnerUp { rank: usize },
    /// The runs start from random hops, and keep out of the corridor of the best line.
    Elsewhere,
}

pub struct FeasibilityRound {
    runs: u64,
    steps: u32,
    from_nearest: bool,
}

const fn round(starts: Starts, runs: usize, steps: u32, first: f64, last: f64) -> Round {
    Round { starts, runs, steps, temperature: Temperature { first, last } }
}

impl Round {
    pub fn total_steps(&self) -> f64 {
        self.runs as f64 * f64::from(self.steps)
    }

    /// Returns this round with [`work_scale`] times the work.
    pub fn scaled(mut self, work_scale: f64) -> Self {
        // The work goes half to more runs and half to longer ones.
        let factor = work_scale.sqrt();
        let scale = |count: usize| (count as f64 * factor).ceil() as usize;
        self.steps = scale(self.steps as usize) as u32;
        match &mut self.starts {
            Starts::Given | Starts::EachBand | Starts::EachCorridor => {}
            Starts::Anywhere | Starts::Elsewhere | Starts::RunnerUp { .. } => self.runs = scale(self.runs),
            Starts::Best { lines } => (*lines, self.runs) = (scale(*lines), scale(self.runs)),
        }
        self
    }
}

impl FeasibilityRound {
    /// Returns the repairs of this round. `nearest` is the line that came nearest to the limits in the rounds before.
    pub fn repairs(&self, nearest: Option<&Change>) -> Vec<Repair> {
        let start = nearest.filter(|_| self.from_nearest);
        (0..self.runs).map(|seed| Repair { start: start.cloned(), steps: self.steps, seed }).collect()
    }
}

/// Returns the factor on the search's work. More stations make more corridors to try, until each step costs so much
/// that the wait matters more.
///
/// Sites that share the stations' trips make each step far dearer, and add few corridors, since any one is much like
/// its neighbours. `sites` counts those, and is included in `stations`.
pub fn work_scale(stations: usize, sites: usize, effort: Effort) -> f64 {
    let (served, stations) = ((stations - sites) as f64, stations as f64);
    let affordable = if sites as f64 > stations / 4.0 { 400.0 } else { 1000.0 };
    let size = libm::pow(served / 100.0, 0.7).max(1.0).min(affordable / stations);
    size * match effort {
        Effort::Quick => 0.2,
        Effort::Normal => 1.0,
        Effort::Thorough => 6.0,
    }
}
