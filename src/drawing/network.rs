//! Draws today's network: its lines side by side, and its stations.

use super::Layout;
use super::canvas::Canvas;
use super::legend::{LegendEntry, SWATCH_CENTRE};
use super::palette::{Palette, WHITE};
use super::plane::{Point, Rect, point};
use super::ribbon::{Ribbon, Run};
use super::svg::{self, Px, Stroke};
use super::track::Step;
use crate::city::{Colour, words};

/// More lines than this on one track squeeze into the same width.
const WIDEST_BUNDLE: f64 = 6.0;
const MOST_LINES_IN_LEGEND: usize = 16;
const LEGEND_LINE_WIDTH: f64 = 4.0;

/// For each station, the lines that stop there and the point at which each passes.
pub struct Stops(Vec<Vec<(usize, Point)>>);

/// How the network is drawn: in full, or faded behind a layer.
#[derive(Clone, Copy)]
pub struct Style {
    palette: Palette,
    width: f64,
    is_faded: bool,
}

impl Style {
    pub fn new(canvas: &Canvas, is_faded: bool) -> Self {
        Self { palette: canvas.palette, width: canvas.line_width * if is_faded { 0.75 } else { 1.0 }, is_faded }
    }

    fn line(self, colour: Colour) -> Vec<Stroke> {
        if self.is_faded {
            return vec![Stroke::new(self.palette.faded(colour), self.width)];
        }
        match self.palette.edge_for(colour) {
            Some(edge) => vec![Stroke::new(edge, self.width + 0.4), Stroke::new(colour, self.width * 0.8 - 0.4)],
            None => vec![Stroke::new(colour, self.width)],
        }
    }

    fn stop_rim(self, colour: Colour) -> Colour {
        if self.is_faded { self.palette.faded(colour) } else { self.palette.edge_for(colour).unwrap_or(colour) }
    }

    fn outline(self) -> Stroke {
        let colour = if self.is_faded { self.palette.faded(self.palette.ink) } else { self.palette.ink };
        Stroke::new(colour, 0.5 + 0.27 * self.width)
    }

    /// A pill that covers `points`, and its extent.
    fn interchange(self, points: &[Point]) -> (String, Rect) {
        let farthest = |from: Point| {
            points.iter().copied().max_by(|a, b| from.distance(*a).total_cmp(&from.distance(*b))).unwrap_or(from)
        };
        let (a, b) = (farthest(points[0]), farthest(farthest(points[0])));
        let (centre, half) = (a.towards(b, 0.5), a.distance(b) / 2.0);
        let spread = points.iter().map(|at| at.distance_to_segment(a, b)).fold(0.0, f64::max);
        let radius = (0.9 * self.width + 1.0).max(spread + 0.6 * self.width);
        let straight = (half + 0.7 * self.width - radius).max(0.0);
        let (paint, reach) = (svg::filled(self.palette.marker, self.outline()), radius + self.outline().width / 2.0);
        if straight < 0.3 * self.width {
            return (svg::circle(centre, radius + straight, paint), Rect::square(centre, reach + straight));
        }
        let (corner, heading) = (point(straight + radius, radius), a.heading(b));
        let turned = format!(r#"{paint} transform="rotate({} {centre})""#, Px(heading.angle().to_degrees()));
        let [first, second] = [-straight, straight].map(|way| Rect::square(centre + heading * way, reach));
        (svg::rect(Rect::new(centre - corner, corner * 2.0), radius, turned), first.union(second))
    }

    /// A diamond, and its extent.
    fn planned(self, at: Point) -> (String, Rect) {
        let radius = self.width + 2.5;
        let corners = [(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)].map(|(x, y)| at + point(x, y) * radius);
        let paint = svg::filled(self.palette.marker, Stroke::new(self.palette.soft_ink, self.outline().width));
        (format!(r#"<path d="{}z" {paint}/>"#, svg::polyline(&corners)), Rect::square(at, radius + 1.0))
    }
}

pub fn draw_lines(canvas: &mut Canvas, style: Style) -> Stops {
    let layout = canvas.layout;
    let mut stops = vec![Vec::new(); layout.stations.len()];
    for (index, line) in layout.lines.iter().enumerate() {
        let mut polylines = Vec::new();
        for strand in &line.strands {
            let ribbon = Ribbon::along(&runs(canvas, index, strand, 1.15 * style.width));
            let onward = strand.iter().map(|&step| layout.track.ends(step)[1]);
            for (node, at) in std::iter::once(layout.track.ends(strand[0])[0]).chain(onward).zip(ribbon.at_nodes) {
                let stops_here = layout.stations.get(node).is_some_and(|station| station.lines.contains(&index));
                if stops_here && stops[node].last().is_none_or(|&(last, _)| last != index) {
                    stops[node].push((index, at));
                }
            }
            polylines.push(ribbon.points);
        }
        canvas.draw(&polylines, &style.line(line.colour), if style.is_faded { 0.6 } else { 1.0 });
    }
    Stops(stops)
}

/// The way of `line` along one of its strands, in lanes `pitch` px apart.
fn runs(canvas: &Canvas, line: usize, strand: &[Step], pitch: f64) -> Vec<Run> {
    let Layout { track, lanes, stations, .. } = canvas.layout;
    let lane_count = |step: Step| lanes.lines_on(step).len();
    let run = |&step: &Step| {
        let squeeze = (WIDEST_BUNDLE / lane_count(step) as f64).min(1.0);
        Run { middle: canvas.shape(step), offset: lanes.offset(step, line) * pitch * squeeze }
    };
    let mut runs: Vec<Run> = strand.iter().map(run).collect();
    for (index, steps) in strand.windows(2).enumerate() {
        let is_junction = track.ends(steps[0])[1] >= stations.len();
        match &mut runs[index..] {
            [trunk, branch, ..] if is_junction && lane_count(steps[0]) > lane_count(steps[1]) => {
                branch.branch_from(trunk)
            }
            [branch, trunk, ..] if is_junction && lane_count(steps[0]) < lane_count(steps[1]) => {
                branch.reverse();
                trunk.reverse();
                branch.branch_from(trunk);
                branch.reverse();
                trunk.reverse();
            }
            _ => {}
        }
    }
    runs
}

/// A dot on each line that stops, a pill at an interchange, and a diamond where no line stops yet.
pub fn draw_stations(canvas: &mut Canvas, style: Style, Stops(stops): &Stops) {
    let (layout, surroundings) = (canvas.layout, canvas.view.surroundings());
    let rim_width = 1.5 * style.width + 1.2;
    let mut dots = vec![Vec::new(); layout.lines.len()];
    for (station, stops) in stops.iter().enumerate().filter(|&(station, _)| !layout.stations[station].is_interchange) {
        for &(line, at) in stops.iter().filter(|stop| surroundings.contains(stop.1)) {
            dots[line].push(at);
            canvas.mark(station, Rect::square(at, rim_width / 2.0), "");
        }
    }
    for (line, dots) in layout.lines.iter().zip(&dots) {
        let rim = Stroke::new(style.stop_rim(line.colour), rim_width);
        canvas.markup += &svg::path(&svg::dots(dots.iter().copied()), &[rim]);
    }
    let centre = Stroke::new(if style.is_faded { style.palette.marker } else { WHITE }, 0.85 * style.width);
    canvas.markup += &svg::path(&svg::dots(dots.concat()), &[centre]);
    for (station, stops) in stops.iter().enumerate() {
        let (symbol, extent) = if stops.is_empty() {
            style.planned(canvas.at(station))
        } else if layout.stations[station].is_interchange {
            style.interchange(&stops.iter().map(|stop| stop.1).collect::<Vec<_>>())
        } else {
            continue;
        };
        canvas.mark(station, extent, &symbol);
    }
}

pub fn legend(canvas: &Canvas) -> Vec<LegendEntry> {
    let (lines, stations) = (&canvas.layout.lines, &canvas.layout.stations);
    let style = Style { palette: canvas.palette, width: LEGEND_LINE_WIDTH, is_faded: false };
    let shown = if lines.len() > MOST_LINES_IN_LEGEND { MOST_LINES_IN_LEGEND - 1 } else { lines.len() };
    let mut entries: Vec<LegendEntry> =
        lines[..shown].iter().map(|line| LegendEntry::line(&style.line(line.colour), &line.name)).collect();
    if shown < lines.len() {
        entries.push(LegendEntry::new("", format!("and {}", words::count(lines.len() - shown, "more line"))));
    }
    if stations.iter().any(|station| station.is_interchange) {
        entries.push(LegendEntry::new(&style.interchange(&[SWATCH_CENTRE]).0, "Interchange"));
    }
    if stations.iter().any(|station| station.lines.is_empty()) {
        entries.push(LegendEntry::new(&style.planned(SWATCH_CENTRE).0, "Planned station"));
    }
    entries
}
