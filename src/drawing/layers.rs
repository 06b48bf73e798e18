//! Draws a layer's values over the faded network, and makes their legend. Sizes are in px.

use std::collections::BTreeSet;

use geo::Coord;
use ordered_float::OrderedFloat;

use super::builder::SceneBuilder;
use super::geometry::{bezier, lerp, square, turned_right};
use super::labels::Priority;
use super::legend::{self, LegendEntry, SWATCH_CENTRE_PX, SWATCH_SIZE_PX};
use super::offset::{OffsetLine, Section};
use super::palette::Palette;
use super::picture::{Layer, PairValue, TripLeg};
use super::round::round_down;
use super::svg::{self, Stroke};
use crate::city::{ByPlace, StationId, WALK_KM, words};

/// The stations of this many of the largest values are labelled ahead of the rest.
const FEATURED_COUNT: usize = 10;
/// Bands with less width, and circles with less radius, are left out.
const MIN_VISIBLE_SIZE_PX: f64 = 0.4;
/// The largest symbol that fits a legend swatch.
const MAX_SWATCH_SYMBOL_PX: f64 = SWATCH_SIZE_PX.y - 1.0;
const SEGMENTS_PER_ARC: u32 = 24;
/// What a label pays for each px of a band or a trip that it covers.
const BAND_OVERLAP_COST: f64 = 1.5;
const TRIP_OVERLAP_COST: f64 = 3.0;

/// A value, and where it is drawn: at a station, or between two.
struct Datum<At> {
    at: At,
    value: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum BandShape {
    /// An arc between the stations. Arcs cross each other, so each has a casing, and a dot at each end.
    Arc,
    AlongTrack,
}

pub fn title(layer: &Layer) -> Option<String> {
    match layer {
        Layer::None => None,
        Layer::Pairs { title, .. } | Layer::Links { title, .. } | Layer::Places { title, .. } => Some(title.clone()),
        Layer::Walk => Some(format!("Within {} m of a station", words::fixed(1000.0 * WALK_KM, 0))),
        Layer::Trip { .. } => Some("One trip".to_owned()),
    }
}

/// Draws the layer, and returns its legend.
pub fn draw(builder: &mut SceneBuilder, layer: &Layer) -> Vec<LegendEntry> {
    match layer {
        // The walks lie under the network, with the backdrop.
        Layer::None | Layer::Walk => Vec::new(),
        Layer::Pairs { values, .. } => draw_bands(builder, values, BandShape::Arc),
        Layer::Links { values, .. } => draw_bands(builder, values, BandShape::AlongTrack),
        Layer::Places { values, .. } => draw_circles(builder, values),
        Layer::Trip { before, after } => draw_trip(builder, before, after),
    }
}

/// Drops zeros and values that are not finite. The largest absolute value comes first, so small symbols lie on top.
fn largest_first<At>(mut data: Vec<Datum<At>>) -> Vec<Datum<At>> {
    data.retain(|datum| datum.value.is_normal());
    data.sort_by_key(|datum| OrderedFloat(-datum.value.abs()));
    data
}

/// Returns legend entries for a few round values up to `limit`, of each sign that occurs in `data`.
fn size_legend<At>(data: &[Datum<At>], limit: f64, symbol: impl Fn(f64) -> String) -> Vec<LegendEntry> {
    let mut signs = vec![1.0, -1.0];
    signs.retain(|&sign| data.iter().any(|datum| datum.value.signum() == sign));
    let has_both_signs = signs.len() == 2;
    let fractions: &[f64] = if has_both_signs { &[1.0, 0.25] } else { &[1.0, 0.5, 0.2] };
    let mut entries = Vec::new();
    for sign in signs {
        for fraction in fractions {
            // The 1.001 keeps a product that is a rounding error short of a round number from dropping to the next.
            let value = sign * round_down(round_down(limit) * fraction * 1.001);
            let number = words::rounded(value);
            let label = if has_both_signs { words::signed(number) } else { number };
            entries.push(LegendEntry::new(&symbol(value), label));
        }
    }
    entries
}

/// Returns the polyline between two stations: along the track, or straight where there is none.
fn along_track(builder: &SceneBuilder, from: StationId, to: StationId) -> Vec<Coord> {
    let edges = builder.layout.track.link_edges(from, to);
    if edges.is_empty() {
        return vec![builder.station_point(from), builder.station_point(to)];
    }
    let sections: Vec<Section> =
        edges.into_iter().map(|edge| Section { centreline: builder.centreline(edge), offset: 0.0 }).collect();
    OffsetLine::along(&sections).points
}

/// Returns an arc between two stations. It curves to the right, so that it does not look like track.
fn arc(builder: &SceneBuilder, from: StationId, to: StationId) -> Vec<Coord> {
    let (start, end) = (builder.station_point(from), builder.station_point(to));
    let bulge = turned_right(end - start) * 0.2;
    let controls = [start, lerp(start, end, 0.3) + bulge, lerp(start, end, 0.7) + bulge, end];
    (0..=SEGMENTS_PER_ARC).map(|index| bezier(controls, f64::from(index) / f64::from(SEGMENTS_PER_ARC))).collect()
}

/// Returns the stroke of a band. That of a negative value is dashed as well as blue.
fn band_stroke(palette: Palette, width: f64, value: f64) -> Stroke {
    if value < 0.0 {
        Stroke::new(palette.negative, width).dashed(4.0, 1.5)
    } else {
        Stroke::new(palette.positive, width)
    }
}

/// Draws bands between pairs of stations, with widths proportional to the absolute values.
fn draw_bands(builder: &mut SceneBuilder, values: &[PairValue], shape: BandShape) -> Vec<LegendEntry> {
    let mut data = Vec::new();
    for &PairValue { stations, value } in values {
        let [from, to] = stations.ends();
        if from != to && builder.layout.has_station(from) && builder.layout.has_station(to) {
            data.push(Datum { at: [from, to], value });
        }
    }
    let data = largest_first(data);
    let Some(largest) = data.first().map(|datum| datum.value.abs()) else { return Vec::new() };
    let palette = builder.palette;
    let max_width = (builder.line_width + 1.0) * if shape == BandShape::Arc { 1.7 } else { 4.0 };
    let width = |value: f64| max_width * (value.abs() / largest);

    let mut arc_ends = BTreeSet::new();
    for &Datum { at: [from, to], value } in data.iter().take_while(|datum| width(datum.value) >= MIN_VISIBLE_SIZE_PX) {
        let stroke = band_stroke(palette, width(value), value);
        match shape {
            BandShape::AlongTrack => {
                builder.draw_lines(&[along_track(builder, from, to)], &[stroke], BAND_OVERLAP_COST)
            }
            BandShape::Arc => {
                let casing = Stroke::new(palette.background, stroke.width + 1.4);
                builder.draw_lines(&[arc(builder, from, to)], &[casing, stroke], BAND_OVERLAP_COST);
                arc_ends.extend([from, to]);
            }
        }
    }
    let dot_radius = 0.45 * max_width;
    let dot_paint = svg::filled(palette.marker_fill, Stroke::new(palette.foreground, 1.2));
    for station in arc_ends {
        let centre = builder.station_point(station);
        builder.draw_symbol(station, square(centre, dot_radius + 0.6), &svg::circle(centre, dot_radius, &dot_paint));
    }
    for station in data.iter().take(FEATURED_COUNT).flat_map(|datum| datum.at) {
        builder.raise_priority(station, Priority::Featured);
    }
    let largest_in_legend = largest * (MAX_SWATCH_SYMBOL_PX / max_width).min(1.0);
    size_legend(&data, largest_in_legend, |value| legend::line_sample(&[band_stroke(palette, width(value), value)]))
}

/// Returns the circle for a value. That of a negative value is hollow and dashed as well as blue.
fn circle(palette: Palette, centre: Coord, radius: f64, value: f64) -> String {
    if value < 0.0 {
        return svg::circle(centre, radius, Stroke::new(palette.negative, 1.6).dashed(3.0, 1.5));
    }
    let paint = svg::filled(palette.positive, Stroke::new(palette.positive, 1.0));
    svg::circle(centre, radius, format_args!(r#"{paint} fill-opacity=".5""#))
}

/// Draws a circle at each station, with an area proportional to the absolute value.
fn draw_circles(builder: &mut SceneBuilder, values: &ByPlace<f64>) -> Vec<LegendEntry> {
    let stations = builder.layout.stations.keys();
    let data = largest_first(stations.zip(values).map(|(station, &value)| Datum { at: station, value }).collect());
    let Some(largest) = data.first().map(|datum| datum.value.abs()) else { return Vec::new() };
    let palette = builder.palette;
    let max_radius = 4.5 * builder.line_width + 3.0;
    let radius = |value: f64| max_radius * (value.abs() / largest).sqrt();

    for &Datum { at: station, value } in data.iter().take_while(|datum| radius(datum.value) >= MIN_VISIBLE_SIZE_PX) {
        let centre = builder.station_point(station);
        builder.draw_symbol(station, square(centre, radius(value)), &circle(palette, centre, radius(value), value));
    }
    for datum in data.iter().take(FEATURED_COUNT) {
        builder.raise_priority(datum.at, Priority::Featured);
    }
    let radius_ratio = (MAX_SWATCH_SYMBOL_PX / 2.0 / max_radius).min(1.0);
    let largest_in_legend = largest * radius_ratio * radius_ratio;
    size_legend(&data, largest_in_legend, |value| circle(palette, SWATCH_CENTRE_PX, radius(value), value))
}

/// Draws a trip's two routes. The new route is a wide band and today's is a dashed line on top, so that both show where
/// they run together.
fn draw_trip(builder: &mut SceneBuilder, before: &[TripLeg], after: &[TripLeg]) -> Vec<LegendEntry> {
    let Palette { positive, foreground, marker_fill, .. } = builder.palette;
    let width = builder.line_width.clamp(2.0, 3.5);
    let after_stroke = Stroke::new(positive, 2.0 * width + 5.0);
    let before_stroke = Stroke::new(foreground, width).dashed(2.0 * width, width);
    let mut leg_ends = draw_route(builder, after, after_stroke);
    leg_ends.extend(draw_route(builder, before, before_stroke));

    let end_symbol = |centre| svg::circle(centre, width + 3.0, svg::filled(marker_fill, Stroke::new(foreground, 2.5)));
    for &station in &leg_ends {
        let centre = builder.station_point(station);
        builder.draw_symbol(station, square(centre, width + 4.5), &end_symbol(centre));
        builder.raise_priority(station, Priority::Marked);
    }

    let mut legend = Vec::new();
    if !before.is_empty() {
        legend.push(LegendEntry::line(&[before_stroke], "Today"));
    }
    if !after.is_empty() {
        legend.push(LegendEntry::line(&[after_stroke], "With the proposal"));
    }
    if !leg_ends.is_empty() {
        legend.push(LegendEntry::new(&end_symbol(SWATCH_CENTRE_PX), "Start, change or end"));
    }
    legend
}

/// Draws the legs as one polyline, and returns the stations where they start or end.
fn draw_route(builder: &mut SceneBuilder, legs: &[TripLeg], stroke: Stroke) -> BTreeSet<StationId> {
    let mut polyline = Vec::new();
    let mut leg_ends = BTreeSet::new();
    for leg in legs {
        let stations = builder.layout.existing(leg);
        for hop in stations.windows(2) {
            polyline.extend(along_track(builder, hop[0], hop[1]));
        }
        if let (Some(&first), Some(&last)) = (stations.first(), stations.last()) {
            leg_ends.extend([first, last]);
        }
    }
    builder.draw_lines(&[polyline], &[stroke], TRIP_OVERLAP_COST);
    leg_ends
}
