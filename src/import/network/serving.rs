//! Lines for the stations whose own lists do not settle it.

use std::collections::BTreeSet;

use super::lines::Outline;
use super::points::Points;
use crate::city::{Gather, Position, words};
use crate::import::context::ImportContext;
use crate::import::names::{self, vocabulary};
use crate::import::problem::quoted;

/// Track this near to a station runs through it.
const BESIDE_KM: f64 = 0.1;
/// A station lies on the way to a terminus if passing it makes the way no more than this much longer.
const DETOUR: f64 = 1.15;

/// The stations that are on a line with track.
pub fn on_track(outlines: &[Outline], points: &Points) -> BTreeSet<usize> {
    let tracked = outlines.iter().filter(|outline| outline.track.is_some());
    tracked.flat_map(|outline| &outline.points).map(|&point| points.station(point)).gather()
}

pub fn complete(outlines: &mut [Outline], points: &Points, context: &mut ImportContext) {
    let parts = &points.stations.parts;
    let tracked = on_track(outlines, points);
    let listing: BTreeSet<usize> =
        outlines.iter().flat_map(|it| it.points.clone()).filter(|&it| it < parts.len()).gather();
    let do_lists_decide = 2 * listing.len() > parts.len();
    let is_unlisted: Vec<bool> = outlines.iter().map(|outline| outline.points.is_empty()).collect();
    let mut placed = BTreeSet::new();
    for part in (0..parts.len()).filter(|&part| !tracked.contains(&points.station(part))) {
        let near = passing(outlines, parts[part].position);
        // A label that is no line's, where lines cross, marks an interchange.
        let is_marked = listing.contains(&part) && near.len() > 1;
        for line in near.into_iter().filter(|&line| !do_lists_decide || is_marked || is_unlisted[line]) {
            outlines[line].points.push(part);
            placed.insert(points.station(part));
        }
    }
    if !placed.is_empty() {
        let names = quoted(placed.iter().map(|&part| &parts[part].name), "and");
        let who = if placed.len() <= 10 { names } else { words::count(placed.len(), "station") };
        context.note(format!("Gave {who} the lines whose track passes nearest, as the files list none with track."));
        context.review.in_doubt |= placed.len() > tracked.len() && outlines.len() > 1;
    }
    if !do_lists_decide {
        let served = on_track(outlines, points);
        let unserved: Vec<usize> = (0..parts.len()).filter(|&part| !served.contains(&points.station(part))).collect();
        outlines.iter_mut().for_each(|outline| reach_termini(outline, &unserved, points));
    }
}

/// The lines whose track runs through a station, or else the nearest.
fn passing(outlines: &[Outline], at: Position) -> Vec<usize> {
    let offset = |outline: &Outline| Some(outline.track.as_ref()?.foot(at)?.offset_km);
    let offsets: Vec<Option<f64>> = outlines.iter().map(offset).collect();
    let reach = BESIDE_KM.max(offsets.iter().flatten().copied().fold(f64::MAX, f64::min) + 0.02);
    (0..outlines.len()).filter(|&line| offsets[line].is_some_and(|km| km <= reach)).collect()
}

/// Track that stops short of the terminus that it names, as during works, still serves it and the stations on the way.
fn reach_termini(outline: &mut Outline, unserved: &[usize], points: &Points) {
    let is_end = |property: &str| vocabulary::ORIGIN.is_in(property) || vocabulary::DESTINATION.is_in(property);
    let properties: BTreeSet<&(String, String)> = outline.pieces.iter().take(20).flat_map(|it| &it.properties).gather();
    let termini: Vec<Vec<String>> =
        properties.iter().filter(|it| is_end(&it.0)).map(|it| names::tokenize(&it.1)).collect();
    let km = |a: usize, b: usize| points.stations.km(a, b);
    for &terminus in unserved.iter().filter(|_| !termini.is_empty()) {
        let name = names::tokenize(&points.stations.parts[terminus].name);
        let served = outline.points.iter().map(|&point| points.part_of[point]);
        if !name.is_empty()
            && termini.iter().any(|named| named.ends_with(&name))
            && let Some(last) = served.min_by_key(|&part| km(part, terminus).to_bits())
        {
            let is_on_the_way = |&&part: &&usize| km(last, part) + km(part, terminus) <= DETOUR * km(last, terminus);
            outline.points.extend(unserved.iter().filter(is_on_the_way));
        }
    }
}
