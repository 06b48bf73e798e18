//! Builds a network from published stations and track.
//!
//! `from_layers` lists the steps. A file's point is a `Part`; parts are joined into stations, and until `assemble` does
//! that, the stops of a service are indices of parts.

mod assemble;
pub mod colours;
pub mod crs;
mod epsg;
mod from_layers;
mod geometry;
mod groups;
mod inferred_links;
mod line_flags;
mod line_membership;
pub mod line_names;
mod line_properties;
mod lines;
pub mod link;
mod order;
mod point_index;
mod points;
pub mod projection;
mod properties;
mod sequence;
mod services;
mod station_codes;
mod station_properties;
pub mod stations;
pub mod track;
pub mod track_links;
mod track_paths;
mod unordered_line;
mod wkt_crs;

pub use assemble::{Alias, ImportedNetwork, Lengths, assemble, from_exact};
pub use from_layers::from_layers;
