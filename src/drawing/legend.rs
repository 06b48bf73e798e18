//! The entries of a scene's legend.

use geo::Coord;

use super::geometry::xy;
use super::svg::{self, SHAPE_DEFAULTS, Stroke};

/// In px.
pub const SWATCH_SIZE: Coord = xy(28.0, 16.0);
pub const SWATCH_CENTRE: Coord = xy(SWATCH_SIZE.x / 2.0, SWATCH_SIZE.y / 2.0);

/// One symbol of the map, and what it means.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    /// The children of an `svg` of 28 by 16 px.
    pub swatch: String,
    /// Plain text, not markup.
    pub label: String,
}

impl LegendEntry {
    pub(super) fn new(symbol: &str, label: impl Into<String>) -> Self {
        Self { swatch: format!("<g {SHAPE_DEFAULTS}>{symbol}</g>"), label: label.into() }
    }

    pub(super) fn line(strokes: &[Stroke], label: impl Into<String>) -> Self {
        Self::new(&line_sample(strokes), label)
    }
}

/// A short line across a swatch, with its round ends inside it.
pub fn line_sample(strokes: &[Stroke]) -> String {
    let half = xy(SWATCH_CENTRE.x - 1.0 - strokes[0].width / 2.0, 0.0);
    svg::path(&svg::polyline(&[SWATCH_CENTRE - half, SWATCH_CENTRE + half]), strokes)
}
