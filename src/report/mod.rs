//! What leaves Nextline: the JSON report, sentences, tables, exports and project files.

mod export;
#[cfg(feature = "readers")]
mod gtfs;
mod json;
#[cfg(feature = "readers")]
mod project;
pub mod sentences;
#[cfg(feature = "readers")]
mod stored_zip;
pub mod tables;
mod work;

pub use export::{MAP_SIZE, map_caption, network_with_proposal};
#[cfg(feature = "readers")]
pub use gtfs::write_gtfs;
pub use json::{CitySummary, inspection_json, report_json, sweep_json};
#[cfg(feature = "readers")]
pub use project::Project;
pub use work::{PROJECT_FILE, Work, is_project};
