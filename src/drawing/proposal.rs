//! Draws the proposal, and the lines that it is compared with. All lengths are in px.

use std::collections::BTreeMap;

use geo::{BoundingRect, Coord, Intersects};

use super::builder::SceneBuilder;
use super::geometry::{distance_to_segment, padded, segments, square};
use super::labels::{Badge, Priority, StationBadge};
use super::legend::{self, LegendEntry, SWATCH_CENTRE_PX};
use super::offset::{OffsetLine, Section};
use super::palette::{NEW_STATION, PROPOSAL, PROPOSAL_OUTLINE, Palette, WHITE};
use super::picture::{Layer, OtherLine, Picture};
use super::svg::{self, Escaped, Stroke};
use crate::city::{StationId, StationPair};

const OUTLINE_WIDTH_PX: f64 = 1.5;
/// The gap between compared lines that run side by side.
const PARALLEL_GAP_PX: f64 = 1.0;
/// What a label pays for each px of line that it covers.
const PROPOSAL_OVERLAP_COST: f64 = 4.0;
const OTHER_OVERLAP_COST: f64 = 2.0;

/// Returns the width of the proposal, without its outline. It is thin over a layer whose bands it would hide.
pub fn width(builder: &SceneBuilder, layer: &Layer) -> f64 {
    match layer {
        Layer::Links { .. } | Layer::Trip { .. } => 2.0,
        Layer::None | Layer::Walk | Layer::Pairs { .. } | Layer::Places { .. } => 1.3 * builder.line_width + 2.0,
    }
}

fn strokes(width: f64, palette: Palette) -> Vec<Stroke> {
    let outlined_width = width + 2.0 * OUTLINE_WIDTH_PX.min(width / 3.0);
    let mut strokes = Vec::new();
    if let Some(halo) = palette.proposal_halo {
        strokes.push(Stroke::new(halo, outlined_width + 0.3 * width));
    }
    strokes.push(Stroke::new(PROPOSAL_OUTLINE, outlined_width));
    strokes.push(Stroke::new(PROPOSAL, width));
    strokes
}

fn stop_symbol(centre: Coord, radius: f64) -> String {
    svg::circle(centre, radius, svg::filled(WHITE, Stroke::new(PROPOSAL_OUTLINE, OUTLINE_WIDTH_PX + 0.3)))
}

fn new_station_symbol(centre: Coord, radius: f64) -> String {
    svg::diamond(centre, radius, svg::filled(NEW_STATION, Stroke::new(PROPOSAL_OUTLINE, OUTLINE_WIDTH_PX + 0.3)))
}

/// Draws the proposal and returns its legend entries, unless there are no `stops`.
pub fn draw(builder: &mut SceneBuilder, stops: &[StationId], width: f64) -> Vec<LegendEntry> {
    let (Some(&first), Some(&last)) = (stops.first(), stops.last()) else { return Vec::new() };
    let ends = [first, last];
    let layout = builder.layout;
    let is_new = |station: &StationId| layout.stations[*station].lines.is_empty();
    let ids: Vec<&str> = stops.iter().map(|&stop| builder.layout.stations[stop].id.as_str()).collect();
    builder.markup += &format!(r#"<g data-proposal="{}">"#, Escaped(&ids.join(",")));
    let polyline: Vec<Coord> = stops.iter().map(|&stop| builder.station_point(stop)).collect();
    hide_labels_under(builder, &polyline, width / 2.0 + OUTLINE_WIDTH_PX);
    builder.draw_lines(&[polyline], &strokes(width, builder.palette), PROPOSAL_OVERLAP_COST);
    for &station in stops {
        let (centre, is_end) = (builder.station_point(station), ends.contains(&station));
        let radius = width / 2.0 + if is_end { 3.5 } else { 2.0 };
        let (radius, symbol): (f64, fn(Coord, f64) -> String) =
            if is_new(&station) { (radius + 2.5, new_station_symbol) } else { (radius, stop_symbol) };
        builder.draw_symbol(station, square(centre, radius + 1.0), &symbol(centre, radius));
        builder.raise_priority(station, if is_end { Priority::ProposalEnd } else { Priority::Proposal });
    }
    builder.markup += "</g>";
    let swatch = legend::line_sample(&strokes(5.0, builder.palette)) + &stop_symbol(SWATCH_CENTRE_PX, 4.5);
    let new =
        stops.iter().any(is_new).then(|| LegendEntry::new(&new_station_symbol(SWATCH_CENTRE_PX, 6.5), "New station"));
    [LegendEntry::new(&swatch, "Proposed line")].into_iter().chain(new).collect()
}

/// Hides the labels of the stations that the proposal covers, which would otherwise look like its stops.
fn hide_labels_under(builder: &mut SceneBuilder, polyline: &[Coord], half_width: f64) {
    let points: Vec<Coord> = builder.layout.stations.keys().map(|station| builder.station_point(station)).collect();
    for hop in segments(polyline) {
        let bounds = padded(hop.bounding_rect(), half_width);
        for (point, priority) in points.iter().zip(&mut builder.priorities) {
            let is_covered = bounds.intersects(point) && distance_to_segment(*point, hop) < half_width;
            if is_covered && *priority < Priority::Featured {
                *priority = Priority::Hidden;
            }
        }
    }
}

/// Returns the strokes of a compared line. It is dashed, since colour alone would not tell it from an existing line.
fn other_strokes(line: &OtherLine, width: f64, palette: Palette) -> [Stroke; 3] {
    let dashes = Stroke::new(palette.marker_fill, 0.36 * width).dashed(width, width);
    [Stroke::new(palette.background, width + 2.0), Stroke::new(line.colour, width), dashes]
}

/// How far the lines drawn so far extend to each side of a hop, seen from its lower station.
struct Occupied {
    left: f64,
    right: f64,
}

impl Occupied {
    fn centred(width: f64) -> Self {
        Self { left: width / 2.0, right: width / 2.0 }
    }

    /// Adds a line on the narrower side, and returns its offset to the right.
    fn add_line(&mut self, width: f64) -> f64 {
        if self.left < self.right {
            self.left += width + PARALLEL_GAP_PX;
            -(self.left - width / 2.0)
        } else {
            self.right += width + PARALLEL_GAP_PX;
            self.right - width / 2.0
        }
    }
}

/// Draws the compared lines, and returns the badges for their ends.
/// Lines that share a hop run side by side, with the proposal in the middle.
pub fn draw_others(builder: &mut SceneBuilder, picture: &Picture, proposal_width: f64) -> Vec<StationBadge> {
    let width = builder.line_width + 1.5;
    let mut occupied_hops = BTreeMap::new();
    for hop in picture.proposal.windows(2) {
        occupied_hops
            .insert(StationPair::new(hop[0], hop[1]), Occupied::centred(proposal_width + 2.0 * OUTLINE_WIDTH_PX));
    }
    let mut badges = Vec::new();
    for line in &picture.others {
        let stops = builder.layout.existing(&line.stations);
        let mut sections = Vec::new();
        for hop in stops.windows(2) {
            let (from, to) = (hop[0], hop[1]);
            let offset = match occupied_hops.get_mut(&StationPair::new(from, to)) {
                Some(occupied) if from < to => occupied.add_line(width),
                Some(occupied) => -occupied.add_line(width),
                None => {
                    occupied_hops.insert(StationPair::new(from, to), Occupied::centred(width));
                    0.0
                }
            };
            sections.push(Section { centreline: vec![builder.station_point(from), builder.station_point(to)], offset });
        }
        draw_other(builder, line, &stops, OffsetLine::along(&sections), width);

        if let (Some(&first), Some(&last)) = (stops.first(), stops.last()) {
            badges.push(StationBadge { station: first, badge: Badge::new(&line.tag, line.colour) });
            if last != first {
                badges.push(StationBadge { station: last, badge: Badge::new(&line.tag, line.colour) });
            }
        }
    }
    badges
}

fn draw_other(builder: &mut SceneBuilder, line: &OtherLine, stops: &[StationId], shape: OffsetLine, width: f64) {
    builder.draw_lines(&[shape.points], &other_strokes(line, width, builder.palette), OTHER_OVERLAP_COST);
    let radius = width / 2.0 + 1.0;
    let paint = svg::filled(builder.palette.marker_fill, Stroke::new(line.colour, 1.8));
    for (&station, centre) in stops.iter().zip(shape.node_points) {
        builder.draw_symbol(station, square(centre, radius + 1.0), &svg::circle(centre, radius, &paint));
        builder.raise_priority(station, Priority::Featured);
    }
}

pub fn others_legend(builder: &SceneBuilder, others: &[OtherLine]) -> Vec<LegendEntry> {
    let entry = |line: &OtherLine| {
        let sample = legend::line_sample(&other_strokes(line, 4.0, builder.palette));
        let badge = Badge::new(&line.tag, line.colour).markup(SWATCH_CENTRE_PX);
        LegendEntry::new(&(sample + &badge), &line.name)
    };
    others.iter().map(entry).collect()
}
