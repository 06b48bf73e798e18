//! Reads where people live and work: points, polygons or a grid.

mod classify;
mod columns;
mod finish;
mod grid;
mod join;
mod layer;
mod spread;

pub use classify::{names_people, zone_files};
pub use columns::is_population_header;
pub use finish::add_to_city;
pub use grid::from_grid;
pub use layer::{from_layer, has_counts};
