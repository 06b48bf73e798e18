//! What leaves Nextline: the JSON report, sentences, tables and exports.

mod export;
#[cfg(feature = "readers")]
mod gtfs;
mod json;
mod key_figures;
mod payback;
pub mod sentences;
pub mod tables;

pub use export::{MAP_SIZE, forecast, map_caption, named_proposals, network_with_proposal};
#[cfg(feature = "readers")]
pub use gtfs::write_gtfs;
pub use json::{inspection_json, report_json, sweep_json};
pub use key_figures::{KeyFigure, key_figures};
pub use payback::{payback, periods_per_year};
