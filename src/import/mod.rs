//! Bytes, to tables and features, to a draft that the user can correct, to a city.

mod choices;
pub mod clean;
mod demand;
mod draft;
mod files;
mod gtfs;
mod interview;
mod names;
mod network;
mod problem;
mod ranking;
mod review;
mod roles;
mod sources;
mod templates;

pub use choices::Choices;
pub use gtfs::PUBLISHER as GTFS_PUBLISHER;
pub use problem::{Problem, Problems};
pub use review::{FileRole, Filter, FilterValue, Join, JoinedPart, Question, Review, UnmatchedName};
pub use sources::{Draft, MAX_FILE_BYTES, Progress, SourceFile, Sources};
pub use templates::templates;
