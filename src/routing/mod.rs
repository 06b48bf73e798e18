//! Best routes between stations over services, where each transfer, stop and kilometre has a fixed cost.

mod label;
mod router;
mod weights;

pub use router::{Ride, Router, Routes};
pub use weights::Weights;
