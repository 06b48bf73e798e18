//! All that a session knows. The files here hold data, and `rules` holds what changes it.

mod cities;
mod editing;
mod imports;
mod linking;
mod results;
mod saving;
mod session;

pub(super) use editing::Step;
pub use imports::UnderReview;
pub(super) use imports::{ImportStep, ImportTask, Target};
pub use linking::Awaited;
pub use session::Session;
