//! A scene while it is drawn: its markup so far, and what label placement needs to know about it. All lengths are in
//! px.

use geo::{Coord, Intersects, Rect, RectOps};

use super::geometry::{clip, segments, square};
use super::labels::{LineObstacle, Priority};
use super::layout::Layout;
use super::palette::Palette;
use super::picture::Theme;
use super::svg::{self, Stroke};
use super::track::DirectedEdge;
use super::view::View;
use crate::city::{ByStation, Position, StationId};

pub struct SceneBuilder<'a> {
    pub layout: &'a Layout,
    pub view: &'a View,
    pub palette: Palette,
    /// The width of a transit line, which most other sizes follow. It grows as stations move apart on screen.
    pub line_width: f64,
    pub markup: String,
    /// The lines that [`Self::draw_lines`] has drawn in the viewport, until label placement takes them.
    pub line_obstacles: Vec<LineObstacle>,
    /// For each station, the bounding box of all its symbols.
    pub markers: ByStation<Rect>,
    /// For each station, the priority of its label in this picture.
    pub priorities: ByStation<Priority>,
}

impl<'a> SceneBuilder<'a> {
    pub fn new(layout: &'a Layout, view: &'a View, theme: Theme) -> Self {
        Self {
            layout,
            view,
            palette: theme.palette(),
            line_width: (0.62 * layout.typical_link_px(view).sqrt()).clamp(1.2, 5.5),
            markup: String::new(),
            line_obstacles: Vec::new(),
            markers: layout.stations.iter().map(|station| square(view.px(station.km), 0.0)).collect(),
            priorities: layout.stations.iter().map(Priority::in_network).collect(),
        }
    }

    pub fn station_point(&self, station: StationId) -> Coord {
        self.view.px(self.layout.stations[station].km)
    }

    pub fn point_at(&self, position: Position) -> Coord {
        self.view.px(self.layout.km_of(position))
    }

    /// Returns the centreline of an edge of the track, in the direction of travel.
    pub fn centreline(&self, edge: DirectedEdge) -> Vec<Coord> {
        let mut points = self.layout.track.shape(edge);
        for point in &mut points {
            *point = self.view.px(*point);
        }
        points
    }

    /// Draws polylines once with each stroke. The widest must come first.
    /// `overlap_cost` is what a label pays for each px of them that it covers.
    pub fn draw_lines(&mut self, polylines: &[Vec<Coord>], strokes: &[Stroke], overlap_cost: f64) {
        let (viewport, drawn_area) = (self.view.viewport(), self.view.drawn_area());
        let mut path_data = String::new();
        for polyline in polylines {
            self.line_obstacles.extend(LineObstacle::along(polyline, viewport, strokes[0].width, overlap_cost));
            for part in parts_inside(drawn_area, polyline) {
                path_data += &svg::polyline(&part);
            }
        }
        self.markup += &svg::path(&path_data, strokes);
    }

    /// Draws a symbol of `station` whose bounding box is `bounds`.
    pub fn draw_symbol(&mut self, station: StationId, bounds: Rect, symbol: &str) {
        self.extend_marker(station, bounds);
        if bounds.intersects(&self.view.drawn_area()) {
            self.markup += symbol;
        }
    }

    /// Keeps labels out of `bounds`, and puts the label of `station` next to them.
    pub fn extend_marker(&mut self, station: StationId, bounds: Rect) {
        self.markers[station] = self.markers[station].rect_union(bounds);
    }

    pub fn raise_priority(&mut self, station: StationId, priority: Priority) {
        self.priorities[station] = self.priorities[station].max(priority);
    }
}

/// Returns one polyline for each time that `polyline` enters `bounds`.
fn parts_inside(bounds: Rect, polyline: &[Coord]) -> Vec<Vec<Coord>> {
    let mut parts: Vec<Vec<Coord>> = Vec::new();
    for segment in segments(polyline) {
        let Some(inside) = clip(segment, bounds) else { continue };
        match parts.last_mut() {
            Some(part) if bounds.intersects(&segment.start) => part.push(inside.end),
            _ => parts.push(vec![inside.start, inside.end]),
        }
    }
    parts
}
