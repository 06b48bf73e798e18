//! Draws today's network: its lines side by side, and its stations. All lengths are in px.

use geo::{Coord, Intersects, Line, Rect, RectOps};

use super::builder::SceneBuilder;
use super::geometry::{angle, direction, distance, distance_to_segment, lerp, rect_at, square, xy};
use super::layout::Layout;
use super::legend::{LegendEntry, SWATCH_CENTRE_PX};
use super::offset::{OffsetLine, Section};
use super::palette::{Palette, WHITE};
use super::svg::{self, Px, PxPair, Stroke};
use super::track::DirectedEdge;
use crate::city::{ByStation, Colour, words};

/// The distance from the middle of one parallel line to the middle of the next, as a multiple of their width.
const LINE_SPACING: f64 = 1.15;
/// More lines than this on one track are squeezed into the width of this many.
const MAX_FULLY_SPACED_LINES: f64 = 6.0;
/// What a label pays for each px of line that it covers.
const OVERLAP_COST: f64 = 1.0;
const FADED_OVERLAP_COST: f64 = 0.6;
const MAX_LINES_IN_LEGEND: usize = 16;
const LEGEND_LINE_WIDTH_PX: f64 = 4.0;

/// Where one line is drawn as it stops at a station.
#[derive(Clone)]
pub struct Stop {
    line: usize,
    point: Coord,
}

struct Symbol {
    markup: String,
    bounds: Rect,
}

/// How the network is drawn: in full, or faded behind a layer.
#[derive(Clone, Copy)]
pub struct Style {
    palette: Palette,
    line_width: f64,
    is_faded: bool,
}

impl Style {
    pub fn new(builder: &SceneBuilder, is_faded: bool) -> Self {
        let scale = if is_faded { 0.75 } else { 1.0 };
        Self { palette: builder.palette, line_width: builder.line_width * scale, is_faded }
    }

    fn line_strokes(self, colour: Colour) -> Vec<Stroke> {
        let width = self.line_width;
        if self.is_faded {
            return vec![Stroke::new(self.palette.faded(colour), width)];
        }
        match self.palette.casing_for(colour) {
            Some(casing) => vec![Stroke::new(casing, width + 0.4), Stroke::new(colour, width * 0.8 - 0.4)],
            None => vec![Stroke::new(colour, width)],
        }
    }

    /// Returns the colour of the ring of a plain stop on a line of `colour`.
    fn stop_colour(self, colour: Colour) -> Colour {
        if self.is_faded { self.palette.faded(colour) } else { self.palette.casing_for(colour).unwrap_or(colour) }
    }

    fn outline(self) -> Stroke {
        let colour = if self.is_faded { self.palette.faded(self.palette.foreground) } else { self.palette.foreground };
        Stroke::new(colour, 0.5 + 0.27 * self.line_width)
    }

    /// Returns a capsule that covers `points`, or a circle if they are close together.
    fn interchange(self, points: &[Coord]) -> Symbol {
        let axis = long_axis(points);
        let centre = lerp(axis.start, axis.end, 0.5);
        let farthest_from_axis = points.iter().map(|&point| distance_to_segment(point, axis)).fold(0.0, f64::max);
        let radius = (0.9 * self.line_width + 1.0).max(farthest_from_axis + 0.6 * self.line_width);
        let outer_radius = radius + self.outline().width / 2.0;
        // This is the distance from the capsule's centre to the centre of each round end.
        let half_length_px = (distance(axis.start, axis.end) / 2.0 + 0.7 * self.line_width - radius).max(0.0);
        let paint = svg::filled(self.palette.marker_fill, self.outline());
        if half_length_px < 0.3 * self.line_width {
            let markup = svg::circle(centre, radius + half_length_px, paint);
            return Symbol { markup, bounds: square(centre, outer_radius + half_length_px) };
        }
        let along = direction(axis.start, axis.end);
        let half_size = xy(half_length_px + radius, radius);
        let paint = format!(r#"{paint} transform="rotate({} {})""#, Px(angle(along).to_degrees()), PxPair(centre));
        let to_end = along * half_length_px;
        Symbol {
            markup: svg::rect(rect_at(centre - half_size, half_size * 2.0), radius, paint),
            bounds: square(centre - to_end, outer_radius).rect_union(square(centre + to_end, outer_radius)),
        }
    }

    /// Returns the symbol of a planned station, which is a diamond.
    fn planned_station(self, centre: Coord) -> Symbol {
        let radius = self.line_width + 2.5;
        let paint = svg::filled(self.palette.marker_fill, Stroke::new(self.palette.muted, self.outline().width));
        Symbol { markup: svg::diamond(centre, radius, paint), bounds: square(centre, radius + 1.0) }
    }
}

/// Returns a line between approximately the two of `points` that are farthest apart.
fn long_axis(points: &[Coord]) -> Line {
    let farthest_from = |from: Coord| {
        points.iter().copied().max_by(|&a, &b| distance(from, a).total_cmp(&distance(from, b))).unwrap_or(from)
    };
    let start = farthest_from(points[0]);
    Line::new(start, farthest_from(start))
}

/// Draws the lines. Returns, for each station, one stop for each line that serves it.
pub fn draw_lines(builder: &mut SceneBuilder, style: Style) -> ByStation<Vec<Stop>> {
    let layout = builder.layout;
    let mut stops_at: ByStation<Vec<Stop>> = vec![Vec::new(); layout.stations.len()].into();
    for (line_index, line) in layout.lines.iter().enumerate() {
        let mut polylines = Vec::new();
        for path in &line.paths {
            let drawn = OffsetLine::along(&sections(builder, line_index, path, LINE_SPACING * style.line_width));
            for (node, point) in layout.track.nodes_along(path).zip(drawn.node_points) {
                let Some(station) = layout.track.station_at(node) else { continue };
                let is_served = layout.stations[station].lines.contains(&line_index);
                let has_stop = stops_at[station].last().is_some_and(|stop| stop.line == line_index);
                if is_served && !has_stop {
                    stops_at[station].push(Stop { line: line_index, point });
                }
            }
            polylines.push(drawn.points);
        }
        let overlap_cost = if style.is_faded { FADED_OVERLAP_COST } else { OVERLAP_COST };
        builder.draw_lines(&polylines, &style.line_strokes(line.colour), overlap_cost);
    }
    stops_at
}

/// Returns one section for each edge of a path of `line`, where parallel lines are `spacing` apart.
fn sections(builder: &SceneBuilder, line: usize, path: &[DirectedEdge], spacing: f64) -> Vec<Section> {
    let Layout { track, line_order, .. } = builder.layout;
    let mut sections = Vec::with_capacity(path.len());
    for &edge in path {
        let squeeze = (MAX_FULLY_SPACED_LINES / line_order.line_count(edge) as f64).min(1.0);
        let offset = line_order.offset(edge, line) * spacing * squeeze;
        sections.push(Section { centreline: builder.centreline(edge), offset });
    }
    // At a junction, the edge with fewer lines is the branch and the other is the trunk.
    for (index, edges) in path.windows(2).enumerate() {
        let is_junction = track.station_at(track.end(edges[0])).is_none();
        if is_junction && let [before, after, ..] = &mut sections[index..] {
            let (lines_before, lines_after) = (line_order.line_count(edges[0]), line_order.line_count(edges[1]));
            if lines_before > lines_after {
                after.taper_from(before);
            } else if lines_before < lines_after {
                before.taper_into(after);
            }
        }
    }
    sections
}

/// Draws a dot on each line at a plain stop, a capsule at an interchange, and a diamond where no line stops yet.
pub fn draw_stations(builder: &mut SceneBuilder, style: Style, stops_at: &ByStation<Vec<Stop>>) {
    draw_plain_stops(builder, style, stops_at);
    for (station, stops) in stops_at.iter_enumerated() {
        let symbol = if builder.layout.is_candidate(station) {
            continue;
        } else if stops.is_empty() {
            style.planned_station(builder.station_point(station))
        } else if builder.layout.stations[station].is_interchange {
            let points: Vec<Coord> = stops.iter().map(|stop| stop.point).collect();
            style.interchange(&points)
        } else {
            continue;
        };
        builder.draw_symbol(station, symbol.bounds, &symbol.markup);
    }
}

/// Draws the candidate sites as small dots, since there are hundreds. Returns their legend entry, or `None` if there
/// are none.
pub fn draw_candidates(builder: &mut SceneBuilder) -> Option<LegendEntry> {
    let candidates = builder.layout.stations.keys().filter(|&station| builder.layout.is_candidate(station));
    let points: Vec<Coord> = candidates.map(|station| builder.station_point(station)).collect();
    let strokes = [Stroke::new(builder.palette.muted, 6.0), Stroke::new(builder.palette.marker_fill, 3.5)];
    builder.markup += &svg::path(&svg::dots(&points), &strokes);
    (!points.is_empty())
        .then(|| LegendEntry::new(&svg::path(&svg::dots(&[SWATCH_CENTRE_PX]), &strokes), "Site for a station"))
}

/// Draws each plain stop as a dot in its line's colour, under a smaller dot that makes it a ring.
fn draw_plain_stops(builder: &mut SceneBuilder, style: Style, stops_at: &ByStation<Vec<Stop>>) {
    let (layout, drawn_area) = (builder.layout, builder.view.drawn_area());
    let diameter = 1.5 * style.line_width + 1.2;
    let mut points_by_line = vec![Vec::new(); layout.lines.len()];
    for (station, stops) in stops_at.iter_enumerated() {
        if layout.stations[station].is_interchange {
            continue;
        }
        for stop in stops.iter().filter(|stop| drawn_area.intersects(&stop.point)) {
            points_by_line[stop.line].push(stop.point);
            builder.extend_marker(station, square(stop.point, diameter / 2.0));
        }
    }
    let mut all_dots = String::new();
    for (line, points) in layout.lines.iter().zip(&points_by_line) {
        let dots = svg::dots(points);
        builder.markup += &svg::path(&dots, &[Stroke::new(style.stop_colour(line.colour), diameter)]);
        all_dots += &dots;
    }
    let centre_colour = if style.is_faded { style.palette.marker_fill } else { WHITE };
    builder.markup += &svg::path(&all_dots, &[Stroke::new(centre_colour, 0.85 * style.line_width)]);
}

pub fn legend(builder: &SceneBuilder) -> Vec<LegendEntry> {
    let Layout { lines, stations, .. } = builder.layout;
    let style = Style { palette: builder.palette, line_width: LEGEND_LINE_WIDTH_PX, is_faded: false };
    let shown = if lines.len() > MAX_LINES_IN_LEGEND { MAX_LINES_IN_LEGEND - 1 } else { lines.len() };
    let mut entries: Vec<LegendEntry> =
        lines[..shown].iter().map(|line| LegendEntry::line(&style.line_strokes(line.colour), &line.name)).collect();
    if shown < lines.len() {
        entries.push(LegendEntry::new("", format!("and {}", words::count(lines.len() - shown, "more line"))));
    }
    if stations.iter().any(|station| station.is_interchange) {
        entries.push(LegendEntry::new(&style.interchange(&[SWATCH_CENTRE_PX]).markup, "Interchange"));
    }
    if stations.iter().any(|station| station.lines.is_empty() && !station.is_candidate) {
        entries.push(LegendEntry::new(&style.planned_station(SWATCH_CENTRE_PX).markup, "Planned station"));
    }
    entries
}
