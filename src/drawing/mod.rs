//! The map: projection, parallel lines, labels and SVG. Pure geometry, shared by the page and by exports.
//!
//! A [`Layout`] holds what does not depend on the zoom. With a [`View`] and a [`Picture`], it makes a [`Scene`].

mod backdrop;
mod builder;
mod chart;
mod document;
mod geometry;
mod labels;
mod layers;
mod layout;
mod legend;
mod marks;
mod network;
mod offset;
mod palette;
mod picture;
mod proposal;
mod round;
mod scene;
mod street_tiles;
mod svg;
mod track;
mod view;

pub use chart::Axis;
pub use layout::Layout;
pub use legend::LegendEntry;
pub use palette::series_colour;
pub use picture::{Layer, Mark, OtherLine, PairValue, Picture, Theme, TripLeg};
pub use scene::Scene;
pub use street_tiles::{StreetTile, TileId};
pub use view::View;
