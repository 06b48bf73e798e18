//! The greedy: the Line Addition Algorithm of Zezhi Deng and Ruoxing Yang. `docs/model.md` numbers its steps.
//!
//! Each operation of the paper has the file of its name.

mod add_to_line;
mod algorithm;
mod candidate;
mod choose;
mod construct_line;
mod join_line;
mod modified_demand;
mod queue;
mod remove_subset_lines;
#[cfg(test)]
mod tests;

pub use algorithm::{Greedy, GreedyStep};
