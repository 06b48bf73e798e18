//! Finds what looks wrong in a city, however it was read. The readers raise further doubts about their own guesses.

mod connections;
mod interchanges;
mod kind;
mod outliers;

pub use connections::check;
pub use kind::{DoubtKind, RankedDoubt, open_doubts};
