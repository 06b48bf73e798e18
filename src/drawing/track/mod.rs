//! The track as a graph in km, in which lines that run together share an edge, and the order of the lines on each edge.

mod express;
mod graph;
mod junctions;
mod line_order;
mod links;
mod paths;
mod shape;
#[cfg(test)]
mod tests;

pub use graph::{DirectedEdge, Track};
pub use line_order::LineOrder;
pub use links::build_track;
pub use paths::covering_paths;
