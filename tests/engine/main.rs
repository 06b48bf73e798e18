//! The engine: published figures, towns small enough to check by eye, and laws.

#[path = "../common/data.rs"]
mod data;
#[path = "../common/towns.rs"]
mod towns;

mod command_line;
mod expected;
mod greedy;
mod laws;
mod parameters;
mod reports;
mod routing;
mod search;
mod workbench;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
