//! Finds what looks wrong in a city, however it was read. The readers raise further doubts about their own guesses.

mod connections;
mod interchanges;
mod open;
mod outliers;

pub use connections::check;
pub use open::open_doubts;
