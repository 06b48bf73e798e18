//! What a network is worth: efficiency, cost and time, today and with a change.

mod efficiency;
mod evaluator;
mod explain;
mod fast;
mod ridership;
mod scores;

pub use efficiency::{Efficiency, LogarithmWarning, WorstPair};
pub use evaluator::{Assessment, Evaluator, Gain, Measure};
pub use explain::{Trip, TripComparison, hours_gained_by_stop, trip};
pub use fast::FastScorer;
pub use ridership::{LinkLoad, Ridership, SAVING_BANDS_MINUTES};
pub use scores::Scores;
