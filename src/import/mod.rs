//! Bytes, to tables and features, to a draft that the user can correct, to a city.

mod choices;
pub mod clean;
mod problem;
mod review;
mod sources;

pub use choices::Choices;
pub use problem::{Problem, Problems};
pub use review::{FileRole, Filter, FilterValue, Join, JoinedPart, Question, Review, UnmatchedName};
pub use sources::{Draft, MAX_FILE_BYTES, Progress, SourceFile, Sources};
