//! The search: rounds of short, independent runs of simulated annealing, each round starting from the best lines so
//! far.
//!
//! `tuning.rs` lists the rounds. [`Search`] hands out their runs and keeps the results, and an [`Annealer`] makes each
//! run.

mod anneal;
mod length_bands;
mod moves;
mod ranking;
mod repair;
mod rounds;
mod run;
mod similarity;
mod start;
mod trim;
mod tuning;

pub use anneal::Annealer;
pub use ranking::sort_best_first;
pub use repair::meet_limits;
pub use rounds::Search;
pub use run::{Repair, Repaired, Run, RunResult};
pub use tuning::TUNING;
