//! Places and draws a scene's badges and station labels. All lengths are in px.

use geo::{Coord, Intersects, Rect};

use super::badge::StationBadge;
use super::name::Wrapping;
use super::obstacles::Obstacles;
use super::placement::{Placement, Request, place};
use super::priority::Priority;
use super::text;
use crate::city::{ByStation, StationId};
use crate::drawing::builder::SceneBuilder;
use crate::drawing::geometry::xy;
use crate::drawing::svg::{self, Px, Stroke, TEXT_DEFAULTS};

/// The space kept round a label, so that two do not read as one.
const LABEL_MARGIN_PX: Coord = xy(5.0, 1.5);
const BADGE_MARGIN_PX: Coord = xy(1.0, 1.0);
const TEXT_HALO_WIDTH_PX: f64 = 3.0;
const LEADER_WIDTH_PX: f64 = 0.9;
const LEADER_HALO_WIDTH_PX: f64 = 2.5;
/// What a label pays for each px of a leader line that it covers.
const LEADER_OVERLAP_COST: f64 = 20.0;

/// Draws the badges, and then the labels that fit. A station whose full name is not shown on one line gets a hidden
/// `title` instead, so that every name is in the markup.
pub fn draw(builder: &mut SceneBuilder, badges: &[StationBadge], keep_clear: &[Rect]) {
    let stations = &builder.layout.stations;
    let lines = std::mem::take(&mut builder.line_obstacles);
    let is_key = |&station: &StationId| builder.priorities[station].is_bold();
    let key_markers = stations.keys().filter(is_key).map(|station| builder.markers[station]).collect();
    let mut obstacles = Obstacles::new(builder.view.viewport(), &builder.markers.raw, key_markers, lines);
    for &rect in keep_clear {
        obstacles.reserve(rect);
    }
    for badge in badges {
        draw_badge(builder, &mut obstacles, badge);
    }

    let mut labels = String::new();
    let mut needs_title: ByStation<bool> = vec![true; stations.len()].into();
    for station in visible_stations_by_importance(builder) {
        let Some(placement) = place_label(builder, &obstacles, station) else { continue };
        occupy(builder, &mut obstacles, &placement, LABEL_MARGIN_PX);
        let name = &stations[station].name;
        let lines = &name.wrappings[placement.size_index].lines;
        labels += &label_markup(builder, builder.priorities[station], &placement, lines);
        needs_title[station] = *lines != [name.full.as_str()];
    }
    let halo = Stroke::new(builder.palette.background, TEXT_HALO_WIDTH_PX);
    builder.markup += &format!(r#"<g {TEXT_DEFAULTS} {halo} paint-order="stroke">{labels}</g>"#);

    builder.markup += "<g>";
    for (station, needs_title) in stations.iter().zip(needs_title) {
        if needs_title {
            builder.markup += &station.name.title_element;
        }
    }
    builder.markup += "</g>";
}

/// The importance of a label, which decides which is placed first. Fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Importance {
    priority: Priority,
    is_terminus: bool,
    line_count: usize,
}

/// Returns the stations in the viewport, most important first. Of two of equal importance, the busier comes first.
fn visible_stations_by_importance(builder: &SceneBuilder) -> Vec<StationId> {
    let (stations, viewport) = (&builder.layout.stations, builder.view.viewport());
    let mut importance = ByStation::with_capacity(stations.len());
    for (station, &priority) in stations.iter().zip(&builder.priorities) {
        importance.push(Importance { priority, is_terminus: station.is_terminus, line_count: station.lines.len() });
    }
    let mut visible: Vec<StationId> =
        stations.keys().filter(|&station| viewport.intersects(&builder.station_point(station))).collect();
    visible.sort_by(|&a, &b| importance[b].cmp(&importance[a]).then(stations[b].weight.total_cmp(&stations[a].weight)));
    visible
}

fn draw_badge(builder: &mut SceneBuilder, obstacles: &mut Obstacles, StationBadge { station, badge }: &StationBadge) {
    let request = Request {
        marker: builder.markers[*station],
        sizes: &[badge.size()],
        cost_limit: f64::INFINITY,
        max_leader_length_px: f64::INFINITY,
        may_cover: false,
    };
    if let Some(placement) = place(obstacles, &request) {
        occupy(builder, obstacles, &placement, BADGE_MARGIN_PX);
        builder.markup += &badge.markup(placement.rect.center());
    }
}

fn place_label(builder: &SceneBuilder, obstacles: &Obstacles, station: StationId) -> Option<Placement> {
    let priority = builder.priorities[station];
    let font_size = font_size(builder, priority);
    let width_factor = if priority.is_bold() { text::BOLD_WIDTH_FACTOR } else { 1.0 };
    let size_of = |wrapping: &Wrapping| {
        xy(wrapping.width_em * width_factor, wrapping.lines.len() as f64 * text::LINE_HEIGHT_EM) * font_size
    };
    let sizes: Vec<Coord> = builder.layout.stations[station].name.wrappings.iter().map(size_of).collect();
    let request = Request {
        marker: builder.markers[station],
        sizes: &sizes,
        cost_limit: priority.cost_limit(builder.line_width),
        max_leader_length_px: priority.max_leader_length_px(builder.line_width),
        may_cover: false,
    };
    let placement = place(obstacles, &request);
    if priority < Priority::Proposal {
        return placement;
    }
    placement.or_else(|| place(obstacles, &Request { may_cover: true, max_leader_length_px: f64::INFINITY, ..request }))
}

/// Returns the font size of a label, which grows a little with the width of the lines.
fn font_size(builder: &SceneBuilder, priority: Priority) -> f64 {
    let regular = (8.5 + 0.6 * builder.line_width).round().max(10.0);
    if priority.is_bold() { regular + 0.5 } else { regular }
}

/// Keeps later labels off a placement, and draws its leader line if it has one.
fn occupy(builder: &mut SceneBuilder, obstacles: &mut Obstacles, placement: &Placement, margin: Coord) {
    obstacles.reserve(Rect::new(placement.rect.min() - margin, placement.rect.max() + margin));
    if let Some(leader) = placement.leader {
        let palette = builder.palette;
        let strokes =
            [Stroke::new(palette.background, LEADER_HALO_WIDTH_PX), Stroke::new(palette.foreground, LEADER_WIDTH_PX)];
        builder.draw_lines(&[vec![leader.start, leader.end]], &strokes, LEADER_OVERLAP_COST);
        obstacles.add_leader(leader, std::mem::take(&mut builder.line_obstacles));
    }
}

fn label_markup(builder: &SceneBuilder, priority: Priority, placement: &Placement, lines: &[String]) -> String {
    // The text is anchored on the marker's side, so that a narrower font leaves no gap there.
    let rect = placement.rect;
    let (x, anchor) = if placement.side.x > 0.0 {
        (rect.min().x, "")
    } else if placement.side.x < 0.0 {
        (rect.max().x, r#" text-anchor="end""#)
    } else {
        (rect.center().x, r#" text-anchor="middle""#)
    };
    let font_size = font_size(builder, priority);
    let colour = if priority == Priority::Stop { builder.palette.muted } else { builder.palette.foreground };
    let weight = if priority.is_bold() { r#" font-weight="700""# } else { "" };
    let paint = format!(r#"font-size="{}" fill="{colour}"{weight}{anchor}"#, Px(font_size));
    let baseline = xy(x, rect.min().y + text::BASELINE_EM * font_size);
    svg::text_block(baseline, lines, text::LINE_HEIGHT_EM * font_size, paint)
}
