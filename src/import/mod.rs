//! Reads a user's files into a city.
//!
//! `read_file` parses each file into a `Document`: tables, features or a GTFS feed. `draft` then builds the network
//! (`networks`), the zones (`zones`), the backdrop (`backdrop`) and the demand (`demand`), and checks the city that
//! they make (`doubts`). Each guess on the way is a `Question` that `Choices` can override.
//!
//! Without the feature `readers` only the clean form (`clean`) is read, which keeps the page and its planners small.
#![cfg_attr(not(feature = "readers"), allow(dead_code, unused_imports, reason = "the other readers share these parts"))]

#[cfg(feature = "readers")]
mod backdrop;
#[cfg(feature = "readers")]
mod best;
mod choices;
pub mod clean;
#[cfg(feature = "readers")]
mod context;
#[cfg(feature = "readers")]
mod demand;
#[cfg(feature = "readers")]
mod document;
#[cfg(feature = "readers")]
mod doubts;
#[cfg(feature = "readers")]
mod draft;
mod examples;
#[cfg(feature = "readers")]
mod files;
#[cfg(feature = "readers")]
mod geography;
#[cfg(feature = "readers")]
mod gtfs;
#[cfg(feature = "readers")]
mod names;
#[cfg(feature = "readers")]
mod network;
#[cfg(feature = "readers")]
mod networks;
mod problem;
#[cfg(feature = "readers")]
mod progress;
mod question;
#[cfg(feature = "readers")]
mod read_file;
mod review;
#[cfg(feature = "readers")]
mod roles;
mod source_file;
#[cfg(feature = "readers")]
mod sources;
mod templates;
#[cfg(feature = "readers")]
mod zones;

pub use crate::city::{key_and_value, two_stations};
pub use choices::Choices;
#[cfg(feature = "readers")]
pub use draft::Draft;
pub use examples::{BERLIN, example_files};
#[cfg(feature = "readers")]
pub use gtfs::PUBLISHER as GTFS_PUBLISHER;
pub use problem::{Problem, ProblemFix, Problems};
#[cfg(feature = "readers")]
pub use progress::Progress;
pub use question::{Question, QuestionOption};
pub use review::{Contents, FileRole, Filter, FilterValue, Join, JoinedPart, Review, UnmatchedName};
pub use source_file::{MAX_FILE_BYTES, SourceFile};
#[cfg(feature = "readers")]
pub use sources::Sources;
pub use templates::templates;
