//! The browser's side: the two kinds of web worker, and the messages between them and the page.
//!
//! The page itself, in `page/`, is a program of its own, so that the workers do not carry Leptos.

mod blobs;
mod envelope;
mod messages;
mod planner;
#[cfg(feature = "readers")]
mod reader;
mod serve;

pub use blobs::{from_js_blob, js_blob};
pub use envelope::{Envelope, Purpose};
pub use messages::{CityKey, ToPlanner};
pub use planner::serve_planner;
#[cfg(feature = "readers")]
pub use reader::serve_reader;
