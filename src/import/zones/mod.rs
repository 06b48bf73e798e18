//! Reads where people live and work: points, polygons or a grid.

mod classify;
mod columns;
mod finish;
mod grid;
mod join;
mod layer;
mod spread;

pub use classify::zone_files;
pub use finish::add_to_city;
pub use grid::from_grid;
pub use layer::from_layer;
