//! Labels the stations, most important first, each in the best place that is still free.

mod badge;
mod draw;
mod line_obstacle;
mod name;
mod obstacles;
mod placement;
mod priority;
mod rect_index;
pub mod text;
mod tiles;

pub use badge::{Badge, StationBadge};
pub use draw::draw;
pub use line_obstacle::LineObstacle;
pub use name::Name;
pub use priority::Priority;
