//! The browser's side: the two kinds of web worker, and the messages between them and the page.
//!
//! The page itself, in `page/`, is a program of its own, so that the workers do not carry Leptos.

mod envelope;
mod messages;
mod planner;
#[cfg(feature = "readers")]
mod reader;

pub use envelope::Envelope;
pub use messages::{Drafted, NetworkFormat, OpenedCity, OpenedProject, ReadProgress, ToPlanner, ToReader};
pub use planner::serve_planner;
#[cfg(feature = "readers")]
pub use reader::serve_reader;
