//! Builds a network from published stations and track.
//!
//! `from_layers` lists the steps. A file's point is a `Part`; parts are joined into stations, and until `assemble` does
//! that, the stops of a service are indices of parts.

mod appended_branch;
mod assemble;
pub mod colours;
mod corrections;
pub mod crs;
mod epsg;
mod from_layers;
pub mod geometry;
mod groups;
mod inferred_links;
mod likeness;
mod line_flags;
mod line_membership;
pub mod line_names;
mod line_properties;
mod line_readings;
mod lines;
pub mod link;
mod order;
mod part;
mod platform_lines;
pub mod point_index;
mod points;
pub mod projection;
mod properties;
mod raw;
mod sequence;
mod services;
mod station_codes;
mod station_properties;
pub mod stations;
mod status;
pub mod track;
pub mod track_links;
mod track_paths;
mod unordered_line;
mod wkt_crs;

pub use assemble::{Alias, ImportedNetwork, assemble};
pub use from_layers::from_layers;
pub use raw::RawNetwork;
