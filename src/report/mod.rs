//! What leaves Nextline: the JSON report, sentences, tables, exports and project files.

mod export;
mod gtfs;
mod json;
mod project;
pub mod sentences;
pub mod tables;

pub use export::{MAP_SIZE, map_caption, network_with_proposal};
pub use gtfs::write_gtfs;
pub use json::{CitySummary, inspection_json, report_json, sweep_json};
pub use project::{Project, Work};
