//! A scene in the making: its markup, and what the labels will need to know of it.

use super::labels::{Obstacles, Rank};
use super::palette::Palette;
use super::plane::{Point, Rect};
use super::svg::{self, Stroke};
use super::track::Step;
use super::{Layout, Theme, View};

pub struct Canvas<'a> {
    pub layout: &'a Layout,
    pub view: &'a View,
    pub palette: Palette,
    /// The width of a line in px, which sets the size of most else. It grows as stations move apart on screen.
    pub line_width: f64,
    pub markup: String,
    pub obstacles: Obstacles,
    /// For each station, the box round all that marks it.
    pub markers: Vec<Rect>,
    /// For each station, how much its label matters in this picture.
    pub ranks: Vec<Rank>,
}

impl<'a> Canvas<'a> {
    pub fn new(layout: &'a Layout, view: &'a View, theme: Theme) -> Self {
        Self {
            layout,
            view,
            palette: theme.palette(),
            line_width: (0.62 * layout.typical_link_px(view).sqrt()).clamp(1.2, 5.5),
            markup: String::new(),
            obstacles: Obstacles::new(view.frame()),
            markers: layout.stations.iter().map(|station| Rect::square(view.px(station.km), 0.0)).collect(),
            ranks: layout.stations.iter().map(Rank::in_network).collect(),
        }
    }

    /// Where a station of the network is, in px.
    pub fn at(&self, station: usize) -> Point {
        self.view.px(self.layout.stations[station].km)
    }

    /// The middle of a piece of track, in px.
    pub fn shape(&self, step: Step) -> Vec<Point> {
        self.layout.track.shape(step).into_iter().map(|km| self.view.px(km)).collect()
    }

    /// Draws polylines with each stroke in turn, widest first. `nuisance` is the cost of a label that covers them.
    pub fn draw(&mut self, polylines: &[Vec<Point>], strokes: &[Stroke], nuisance: f64) {
        let surroundings = self.view.surroundings();
        let mut data = String::new();
        for polyline in polylines {
            self.obstacles.add_line(polyline, strokes[0].width, nuisance);
            data.extend(parts_inside(surroundings, polyline).iter().map(|part| svg::polyline(part)));
        }
        self.markup += &svg::path(&data, strokes);
    }

    /// Draws a symbol that belongs to `station` and that fills `extent`, so that labels keep off it.
    pub fn mark(&mut self, station: usize, extent: Rect, symbol: &str) {
        self.markers[station] = self.markers[station].union(extent);
        if extent.overlaps(self.view.surroundings()) {
            self.markup += symbol;
        }
    }

    pub fn promote(&mut self, station: usize, rank: Rank) {
        self.ranks[station] = self.ranks[station].max(rank);
    }
}

fn parts_inside(bounds: Rect, polyline: &[Point]) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in polyline.windows(2) {
        match (bounds.clip(pair[0], pair[1]), parts.last_mut()) {
            (Some([_, end]), Some(part)) if bounds.contains(pair[0]) => part.push(end),
            (Some(piece), _) => parts.push(piece.to_vec()),
            (None, _) => {}
        }
    }
    parts
}
