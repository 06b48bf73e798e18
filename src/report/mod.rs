//! What leaves Nextline: the JSON report, sentences, tables and exports.

#[cfg(feature = "readers")]
mod archive;
mod cautions;
mod export;
#[cfg(feature = "readers")]
mod gtfs;
mod json;
mod key_figures;
mod payback;
pub mod sentences;
pub mod tables;

#[cfg(feature = "readers")]
pub use archive::zip;
pub use cautions::cautions;
pub use export::{MAP_SIZE_PX, forecast, map_caption, named_proposals, network_with_proposal};
#[cfg(feature = "readers")]
pub use gtfs::write_gtfs;
pub use json::{inspection_json, report_json, sweep_json};
pub use key_figures::{KeyFigure, figures_in_brief, key_figures};
pub use payback::{payback, periods_per_year};
