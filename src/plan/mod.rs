//! Finds lines: the limits on them, the paper's greedy, the search, and the crew that shares the work.

mod crew;
mod editing;
mod engine;
mod greedy;
mod limits;
mod no_line;
mod planner;
mod proposal;
mod search;
mod sweep;
#[cfg(not(target_family = "wasm"))]
mod threads;

pub use crew::{Crew, CrewLost, Planner, Progress, most_hands};
pub use editing::{Edit, History};
pub use engine::{Engine, Job, Outcome, Task, jobs};
pub use limits::{BrokenLimit, Limits, find_line, find_stations};
pub use no_line::NoLine;
pub use planner::{Failure, Plan};
pub use proposal::{Author, FrontierPoint, Proposal};
pub use sweep::{Axis, Cell, Sweep};
#[cfg(not(target_family = "wasm"))]
pub use threads::Threads;

/// A line runs both ways, so of its two spellings the one that starts at the lower id stands for it.
fn canonical(mut line: Vec<usize>) -> Vec<usize> {
    if line.first() > line.last() {
        line.reverse();
    }
    line
}
