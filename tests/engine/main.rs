//! The engine: towns small enough to check by eye, and laws.

#[path = "../common/towns.rs"]
mod towns;

mod affects;
mod command_line;
mod exploring;
mod extensions;
mod greedy;
mod laws;
mod modifications;
mod page_wording;
mod parameters;
mod realistic;
mod realistic_laws;
mod reports;
mod routing;
mod search;
mod sites;
mod sound_proposals;
mod stored;
mod workspace;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
