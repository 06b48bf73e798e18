//! Draws the marks that a user puts on stations. Each has a shape of its own.

use super::Mark;
use super::canvas::Canvas;
use super::labels::Rank;
use super::legend::{LegendEntry, SWATCH_CENTRE};
use super::palette::Palette;
use super::plane::{Point, Rect, point};
use super::svg::{self, Stroke};
use crate::city::Order;

const STROKE_WIDTH: f64 = 2.0;
const HALO_WIDTH: f64 = 4.5;

pub fn draw(canvas: &mut Canvas, marks: &[(usize, Mark)]) -> Vec<LegendEntry> {
    let mut legend = Vec::new();
    let kinds = [(Mark::Required, "Required stop"), (Mark::Excluded, "Excluded"), (Mark::Selected, "Selected")];
    for (kind, label) in kinds {
        let marked: Vec<usize> = marks.iter().filter(|mark| mark.1 == kind).map(|mark| mark.0).collect();
        let mut marked = canvas.layout.known(&marked);
        marked.order();
        marked.dedup();
        for &station in &marked {
            // Round whatever is there already, so that two marks on one station both show.
            let (at, size) = (canvas.markers[station].centre(), canvas.markers[station].size());
            let radius = size.x.max(size.y).max(6.0) / 2.0 + 2.5;
            canvas.mark(station, Rect::square(at, radius + 1.5), &symbol(kind, at, radius, canvas.palette));
            canvas.promote(station, Rank::Marked);
        }
        if !marked.is_empty() {
            legend.push(LegendEntry::new(&symbol(kind, SWATCH_CENTRE, 5.5, canvas.palette), label));
        }
    }
    legend
}

fn symbol(mark: Mark, at: Point, radius: f64, palette: Palette) -> String {
    let colour = if mark == Mark::Excluded { palette.warning } else { palette.ink };
    let strokes = [Stroke::new(palette.background, HALO_WIDTH), Stroke::new(colour, STROKE_WIDTH)];
    let diagonal = |way: Point| svg::polyline(&[at - way * radius, at + way * radius]);
    match mark {
        Mark::Required => strokes.map(|stroke| svg::rect(Rect::square(at, radius), 1.0, stroke)).concat(),
        Mark::Excluded => svg::path(&(diagonal(point(0.85, 0.85)) + &diagonal(point(0.85, -0.85))), &strokes),
        Mark::Selected => strokes.map(|stroke| svg::circle(at, radius, stroke)).concat(),
    }
}
