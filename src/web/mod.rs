//! The browser's side: the two kinds of worker, and what they and the page say to each other.
//!
//! The page itself, in `page/`, is a program of its own, so that the workers do not carry Leptos.

mod envelope;
mod messages;
mod planner;
#[cfg(feature = "readers")]
mod reader;

pub use envelope::Envelope;
pub use messages::{Drafted, Opened, ToPlanner, ToReader};
pub use planner::serve_planner;
#[cfg(feature = "readers")]
pub use reader::serve_reader;
