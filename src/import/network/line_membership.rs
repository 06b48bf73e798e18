//! Assigns stations to lines by their distance from the track, where the files do not list their lines.

use std::collections::BTreeSet;

use super::points::Points;
use super::unordered_line::UnorderedLine;
use crate::city::{Position, words};
use crate::import::context::ImportContext;
use crate::import::names::tokenize;
use crate::import::names::vocabulary::{DESTINATION, ORIGIN};
use crate::import::problem::quoted;

/// Track this near to a station runs through it.
const THROUGH_STATION_KM: f64 = 0.1;
/// Track that is no more than this further away than the nearest is as near.
const EQUALLY_NEAR_KM: f64 = 0.02;
/// A station is on the way to a terminus if the way through it is at most this many times as long.
const MAX_DETOUR: f64 = 1.15;

/// The stations that are on a line with track.
pub fn stations_on_track(lines: &[UnorderedLine], points: &Points) -> BTreeSet<usize> {
    let with_track = lines.iter().filter(|line| line.track.is_some());
    with_track.flat_map(|line| &line.points).map(|&point| points.station_of(point)).collect()
}

pub fn assign_by_distance(lines: &mut [UnorderedLine], points: &Points, context: &mut ImportContext) {
    let parts = &points.stations.parts;
    let already_on_track = stations_on_track(lines, points);
    // The first points are the parts themselves.
    let parts_with_list: BTreeSet<usize> =
        lines.iter().flat_map(|line| &line.points).copied().filter(|&point| point < parts.len()).collect();
    // Where most stations list their lines, one that lists none is not served.
    let trust_lists = 2 * parts_with_list.len() > parts.len();
    let is_never_listed: Vec<bool> = lines.iter().map(|line| line.points.is_empty()).collect();

    let mut assigned = BTreeSet::new();
    for part in (0..parts.len()).filter(|&part| !already_on_track.contains(&points.station_of(part))) {
        let nearby_lines = lines_passing(lines, parts[part].position);
        // Where lines cross, a station may list a label such as "Transfer" instead of its lines.
        let is_labelled_interchange = parts_with_list.contains(&part) && nearby_lines.len() > 1;
        for line in nearby_lines {
            if !trust_lists || is_labelled_interchange || is_never_listed[line] {
                lines[line].points.push(part);
                assigned.insert(points.station_of(part));
            }
        }
    }
    if !assigned.is_empty() {
        let who = if assigned.len() <= 10 {
            quoted(assigned.iter().map(|&part| &parts[part].name), "and")
        } else {
            words::count(assigned.len(), "station")
        };
        context.note(format!("Gave {who} the lines whose track passes nearest, as the files list none with track."));
        context.review.in_doubt |= assigned.len() > already_on_track.len() && lines.len() > 1;
    }
    if !trust_lists {
        let served = stations_on_track(lines, points);
        let unserved: Vec<usize> =
            (0..parts.len()).filter(|&part| !served.contains(&points.station_of(part))).collect();
        for line in lines {
            extend_to_named_termini(line, &unserved, points);
        }
    }
}

/// The lines whose track runs through a station, or else the nearest.
fn lines_passing(lines: &[UnorderedLine], station: Position) -> Vec<usize> {
    let offset_km = |line: &UnorderedLine| Some(line.track.as_ref()?.snap(station)?.offset_km);
    let offsets: Vec<Option<f64>> = lines.iter().map(offset_km).collect();
    let nearest_km = offsets.iter().flatten().copied().fold(f64::MAX, f64::min);
    let limit_km = THROUGH_STATION_KM.max(nearest_km + EQUALLY_NEAR_KM);
    (0..lines.len()).filter(|&line| offsets[line].is_some_and(|km| km <= limit_km)).collect()
}

/// Track may stop short of the terminus that it names, as during works. The line still serves that terminus, and the
/// stations on the way.
fn extend_to_named_termini(line: &mut UnorderedLine, unserved: &[usize], points: &Points) {
    let properties: BTreeSet<&(String, String)> =
        line.track_features.iter().take(20).flat_map(|feature| &feature.properties).collect();
    let mut terminus_names = Vec::new();
    for (property, value) in properties {
        if ORIGIN.is_in(property) || DESTINATION.is_in(property) {
            terminus_names.push(tokenize(value));
        }
    }
    if terminus_names.is_empty() {
        return;
    }
    let km = |a: usize, b: usize| points.stations.km(a, b);
    for &terminus in unserved {
        let name = tokenize(&points.stations.parts[terminus].name);
        if name.is_empty() || !terminus_names.iter().any(|named| named.ends_with(&name)) {
            continue;
        }
        let served = line.points.iter().map(|&point| points.part_of[point]);
        let Some(last) = served.min_by(|&a, &b| km(a, terminus).total_cmp(&km(b, terminus))) else { continue };
        for &part in unserved {
            if km(last, part) + km(part, terminus) <= MAX_DETOUR * km(last, terminus) {
                line.points.push(part);
            }
        }
    }
}
