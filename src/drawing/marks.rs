//! Draws the marks that a user puts on stations. Each kind has a shape of its own. All lengths are in px.

use std::collections::BTreeSet;

use geo::Coord;

use super::builder::SceneBuilder;
use super::geometry::{square, xy};
use super::labels::Priority;
use super::legend::{LegendEntry, SWATCH_CENTRE_PX};
use super::palette::Palette;
use super::picture::Mark;
use super::svg::{self, Stroke};
use crate::city::StationId;

const STROKE_WIDTH_PX: f64 = 2.0;
const HALO_WIDTH_PX: f64 = 4.5;
/// The kinds of mark in the order of drawing, with their legend labels.
const KINDS: [(Mark, &str); 4] = [
    (Mark::Required, "Required stop"),
    (Mark::Excluded, "Excluded"),
    (Mark::Doubted, "In doubt"),
    (Mark::Selected, "Selected"),
];

/// Draws the marks, and returns a legend entry for each kind that is used.
pub fn draw(builder: &mut SceneBuilder, marks: &[(StationId, Mark)]) -> Vec<LegendEntry> {
    let mut legend = Vec::new();
    for (kind, label) in KINDS {
        let mut stations = BTreeSet::new();
        for &(station, mark) in marks {
            if mark == kind && builder.layout.has_station(station) {
                stations.insert(station);
            }
        }
        for &station in &stations {
            // A mark surrounds what is there already, so that two marks on one station both show.
            let marker = builder.markers[station];
            let radius = marker.width().max(marker.height()).max(6.0) / 2.0 + 2.5;
            let symbol = symbol(kind, marker.center(), radius, builder.palette);
            builder.draw_symbol(station, square(marker.center(), radius + 1.5), &symbol);
            builder.raise_priority(station, Priority::Marked);
        }
        if !stations.is_empty() {
            legend.push(LegendEntry::new(&symbol(kind, SWATCH_CENTRE_PX, 5.5, builder.palette), label));
        }
    }
    legend
}

/// Returns the symbol of a mark: a square, a cross, a diamond or a circle.
fn symbol(mark: Mark, centre: Coord, radius: f64, palette: Palette) -> String {
    let colour = if matches!(mark, Mark::Excluded | Mark::Doubted) { palette.warning } else { palette.foreground };
    let strokes = [Stroke::new(palette.background, HALO_WIDTH_PX), Stroke::new(colour, STROKE_WIDTH_PX)];
    let diagonal = |corner: Coord| svg::polyline(&[centre - corner * radius, centre + corner * radius]);
    match mark {
        Mark::Required => strokes.map(|stroke| svg::rect(square(centre, radius), 1.0, stroke)).concat(),
        Mark::Excluded => svg::path(&(diagonal(xy(0.85, 0.85)) + &diagonal(xy(0.85, -0.85))), &strokes),
        Mark::Doubted => strokes.map(|stroke| svg::diamond(centre, 1.35 * radius, stroke)).concat(),
        Mark::Selected => strokes.map(|stroke| svg::circle(centre, radius, stroke)).concat(),
    }
}
