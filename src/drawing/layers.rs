//! Draws a layer's figures over the faded network, and makes their key.

use std::collections::BTreeSet;

use super::canvas::Canvas;
use super::labels::Rank;
use super::legend::{self, LegendEntry, SWATCH_CENTRE, SWATCH_SIZE};
use super::palette::Palette;
use super::plane::{Point, Rect};
use super::ribbon::{self, Ribbon, Run};
use super::svg::{self, Stroke};
use super::view::round_down;
use super::{Layer, TripLeg};
use crate::city::{Gather, Order, words};

/// Only the stations of this many of the greatest values are labelled ahead of the rest.
const FEATURED: usize = 10;
/// Thinner bands and smaller circles than this, in px, would be noise.
const LEAST_VISIBLE: f64 = 0.4;
/// The widest symbol that fits a swatch.
const WIDEST_SAMPLE: f64 = SWATCH_SIZE.y - 1.0;

struct Bands {
    shape: fn(&Canvas, usize, usize) -> Vec<Point>,
    /// The width for the greatest value, as a multiple of a line's.
    widest: f64,
    /// Bands that leave the track get a thin margin, so that they do not merge into one blot, and a dot at each end.
    leaves_track: bool,
}

const ARCS: Bands = Bands { shape: arc, widest: 1.7, leaves_track: true };
const LINKS: Bands = Bands { shape: link, widest: 4.0, leaves_track: false };

/// Returns the legend's title and entries.
pub fn draw(canvas: &mut Canvas, layer: &Layer) -> (Option<String>, Vec<LegendEntry>) {
    match layer {
        Layer::None => (None, Vec::new()),
        Layer::Pairs { title, values } => (Some(title.clone()), bands(canvas, values, ARCS)),
        Layer::Links { title, values } => (Some(title.clone()), bands(canvas, values, LINKS)),
        Layer::Stations { title, values } => (Some(title.clone()), circles(canvas, values)),
        Layer::Trip { before, after } => (Some("One trip".to_owned()), trip(canvas, before, after)),
    }
}

/// The values that can be drawn, greatest in size first, so that small symbols lie on top.
fn by_size<T>(values: impl Iterator<Item = (T, f64)>) -> Vec<(T, f64)> {
    let mut values: Vec<(T, f64)> = values.filter(|(_, value)| value.is_normal()).collect();
    values.order_by_number(|item| -item.1.abs());
    values
}

/// Round values up to `greatest` for each sign that occurs, each with its symbol.
fn key<T>(values: &[(T, f64)], greatest: f64, symbol: impl Fn(f64) -> String) -> Vec<LegendEntry> {
    let signs: Vec<f64> = [1.0, -1.0].into_iter().filter(|&sign| values.iter().any(|v| v.1.signum() == sign)).collect();
    let shares: &[f64] = if signs.len() == 2 { &[1.0, 0.25] } else { &[1.0, 0.5, 0.2] };
    let entry = |value: f64| {
        let number = words::rounded(value);
        LegendEntry::new(&symbol(value), if signs.len() == 2 { words::signed(number) } else { number })
    };
    let sizes = || shares.iter().map(|share| round_down(round_down(greatest) * share * 1.001));
    signs.iter().flat_map(|sign| sizes().map(move |size| size * sign)).map(entry).collect()
}

/// Follows the track, or goes straight where there is none.
fn link(canvas: &Canvas, from: usize, to: usize) -> Vec<Point> {
    let steps = canvas.layout.track.steps(from, to);
    let runs: Vec<Run> = steps.into_iter().map(|step| Run { middle: canvas.shape(step), offset: 0.0 }).collect();
    if runs.is_empty() { vec![canvas.at(from), canvas.at(to)] } else { Ribbon::along(&runs).points }
}

/// Bows to the right, so that it is not taken for track and the two directions of a pair part.
fn arc(canvas: &Canvas, from: usize, to: usize) -> Vec<Point> {
    let (a, b) = (canvas.at(from), canvas.at(to));
    let bow = (b - a).right() * 0.2;
    let controls = [a, a.towards(b, 0.3) + bow, a.towards(b, 0.7) + bow, b];
    (0..=24).map(|step| ribbon::bezier(controls, f64::from(step) / 24.0)).collect()
}

/// A negative value is striped as well as blue.
fn band(palette: Palette, width: f64, value: f64) -> Stroke {
    if value < 0.0 {
        Stroke::new(palette.negative, width).dashed(4.0, 1.5)
    } else {
        Stroke::new(palette.positive, width)
    }
}

fn bands(canvas: &mut Canvas, values: &[(usize, usize, f64)], kind: Bands) -> Vec<LegendEntry> {
    let known = values.iter().filter(|&&(from, to, _)| from != to && from.max(to) < canvas.layout.stations.len());
    let values = by_size(known.map(|&(from, to, value)| ([from, to], value)));
    let Some(greatest) = values.first().map(|first| first.1.abs()) else { return Vec::new() };
    let (palette, widest) = (canvas.palette, kind.widest * (canvas.line_width + 1.0));
    let width = |value: f64| widest * (value.abs() / greatest);
    let visible = &values[..values.partition_point(|&(_, value)| width(value) >= LEAST_VISIBLE)];
    for &([from, to], value) in visible {
        let casing = kind.leaves_track.then(|| Stroke::new(palette.background, width(value) + 1.4));
        let strokes: Vec<Stroke> = casing.into_iter().chain([band(palette, width(value), value)]).collect();
        canvas.draw(&[(kind.shape)(canvas, from, to)], &strokes, 1.5);
    }
    let ends: BTreeSet<usize> = visible.iter().filter(|_| kind.leaves_track).flat_map(|&(ends, _)| ends).gather();
    let (radius, paint) = (0.45 * widest, svg::filled(palette.marker, Stroke::new(palette.ink, 1.2)));
    for station in ends {
        let at = canvas.at(station);
        canvas.mark(station, Rect::square(at, radius + 0.6), &svg::circle(at, radius, &paint));
    }
    for &station in values.iter().take(FEATURED).flat_map(|(ends, _)| ends) {
        canvas.promote(station, Rank::Featured);
    }
    key(&values, greatest * (WIDEST_SAMPLE / widest).min(1.0), |value| {
        legend::sample(&[band(palette, width(value), value)])
    })
}

/// A negative value is hollow and dashed as well as blue.
fn circle(palette: Palette, at: Point, radius: f64, value: f64) -> String {
    if value < 0.0 {
        return svg::circle(at, radius, Stroke::new(palette.negative, 1.6).dashed(3.0, 1.5));
    }
    let paint = svg::filled(palette.positive, Stroke::new(palette.positive, 1.0));
    svg::circle(at, radius, format_args!(r#"{paint} fill-opacity=".5""#))
}

fn circles(canvas: &mut Canvas, values: &[f64]) -> Vec<LegendEntry> {
    let values = by_size(values.iter().copied().enumerate().take(canvas.layout.stations.len()));
    let Some(greatest) = values.first().map(|first| first.1.abs()) else { return Vec::new() };
    let (palette, largest) = (canvas.palette, 4.5 * canvas.line_width + 3.0);
    let radius = |value: f64| largest * (value.abs() / greatest).sqrt();
    for &(station, value) in values.iter().take_while(|(_, value)| radius(*value) >= LEAST_VISIBLE) {
        let at = canvas.at(station);
        canvas.mark(station, Rect::square(at, radius(value)), &circle(palette, at, radius(value), value));
    }
    values.iter().take(FEATURED).for_each(|&(station, _)| canvas.promote(station, Rank::Featured));
    let fitting = (WIDEST_SAMPLE / 2.0 / largest).min(1.0);
    key(&values, greatest * fitting * fitting, |value| circle(palette, SWATCH_CENTRE, radius(value), value))
}

/// The new route is a broad band and today's a dashed line, so that both show where they run together.
fn trip(canvas: &mut Canvas, before: &[TripLeg], after: &[TripLeg]) -> Vec<LegendEntry> {
    let Palette { positive, ink, marker, .. } = canvas.palette;
    let width = canvas.line_width.clamp(2.0, 3.5);
    let routes = [
        (after, Stroke::new(positive, 2.0 * width + 5.0), "With the proposal"),
        (before, Stroke::new(ink, width).dashed(2.0 * width, width), "Today"),
    ];
    let (mut legend, mut calls) = (Vec::new(), BTreeSet::<usize>::new());
    for (legs, stroke, label) in routes.into_iter().filter(|route| !route.0.is_empty()) {
        let legs: Vec<TripLeg> = legs.iter().map(|leg| canvas.layout.known(leg)).collect();
        let hops = legs.iter().flat_map(|leg| leg.windows(2));
        canvas.draw(&[hops.flat_map(|hop| link(canvas, hop[0], hop[1])).collect()], &[stroke], 3.0);
        calls.extend(legs.iter().flat_map(|leg| leg.first().into_iter().chain(leg.last())));
        legend.insert(0, LegendEntry::line(&[stroke], label));
    }
    let call = |at| svg::circle(at, width + 3.0, svg::filled(marker, Stroke::new(ink, 2.5)));
    for &station in &calls {
        canvas.mark(station, Rect::square(canvas.at(station), width + 4.5), &call(canvas.at(station)));
        canvas.promote(station, Rank::Marked);
    }
    legend.extend(calls.first().map(|_| LegendEntry::new(&call(SWATCH_CENTRE), "Start, change or end")));
    legend
}
