//! The entries of a scene's legend.

use geo::Coord;

use super::geometry::xy;
use super::svg::{self, SHAPE_DEFAULTS, Stroke};

/// The width and the height of a swatch, in px.
pub const SWATCH_SIZE_PX: Coord = xy(28.0, 16.0);
pub const SWATCH_CENTRE_PX: Coord = xy(SWATCH_SIZE_PX.x / 2.0, SWATCH_SIZE_PX.y / 2.0);

/// One symbol of the map, and what it means.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    /// The children of an `svg` of 28 by 16 px.
    pub swatch: String,
    /// What the symbol means, as plain text and not markup.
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

/// Returns a short line across a swatch, with its round ends inside it.
pub fn line_sample(strokes: &[Stroke]) -> String {
    let half = xy(SWATCH_CENTRE_PX.x - 1.0 - strokes[0].width / 2.0, 0.0);
    svg::path(&svg::polyline(&[SWATCH_CENTRE_PX - half, SWATCH_CENTRE_PX + half]), strokes)
}
