//! What a network is worth: efficiency, cost and time, today and with one more line.

mod distances;
mod efficiency;
mod exact;
mod fast;
mod insight;
mod study;
mod trip;

pub use distances::Distances;
pub use exact::{Measure, Scores};
pub use fast::{Estimate, FastScorer};
pub use insight::{Insight, LinkLoad, SAVING_BANDS, WorstPair};
pub use study::Study;
pub use trip::Trip;
