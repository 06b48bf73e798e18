//! The map: projection, parallel lines, labels and SVG. Pure geometry, shared by the page and by exports.

mod picture;

pub use picture::{Layer, Mark, OtherLine, Picture, Theme, TripLeg};
