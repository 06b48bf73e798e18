//! Finds lines: the limits on them, the paper's greedy, the search, and the workers that share the work.

mod broken_limit;
mod budget;
mod greedy;
mod limits;
mod loaded_city;
mod no_line;
mod planner;
mod proposal;
mod search;
mod sweep;
pub mod tasks;
mod termini;
#[cfg(not(target_family = "wasm"))]
mod thread_pool;
mod worker;
mod worker_lost;
mod worker_pool;

pub use broken_limit::BrokenLimit;
pub use limits::Limits;
pub use loaded_city::{CityLoader, LoadedCity};
pub use no_line::{NoLine, PlanError};
pub use planner::{Planner, Progress};
pub use proposal::{Author, Plan, Proposal, ScoredChange};
pub use sweep::{Axis, Cell, LinkShare, Sweep, SweepError};
#[cfg(not(target_family = "wasm"))]
pub use thread_pool::{ThreadLoader, ThreadPool};
pub use worker::Worker;
pub use worker_lost::WorkerLost;
pub use worker_pool::{Scheduler, WorkerPool, max_workers};
