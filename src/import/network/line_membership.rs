//! Assigns stations to lines by their distance from the track, where the files list no lines, or too many.

use std::collections::{BTreeMap, BTreeSet};

use super::points::Points;
use super::station_codes;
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
/// The letters of a code stand for a line that serves this share of the stations with those letters.
const MIN_SHARE_OF_CODE: f64 = 0.75;
/// The halves of an interchange are up to this far apart.
const HALVES_KM: f64 = 0.45;
/// A line calls at one half if its track is this many times further from the other, and [`ASIDE_KM`] at least.
const ASIDE_RATIO: f64 = 4.0;
const ASIDE_KM: f64 = 0.04;

/// Returns the stations that are on a line with track.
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
        add_by_codes(lines, points);
        let served = stations_on_track(lines, points);
        let unserved: Vec<usize> =
            (0..parts.len()).filter(|&part| !served.contains(&points.station_of(part))).collect();
        for line in lines {
            extend_to_named_termini(line, &unserved, points);
        }
    }
}

fn offset_km(line: &UnorderedLine, station: Position) -> Option<f64> {
    Some(line.track.as_ref()?.snap(station)?.offset_km)
}

/// Adds stations to the lines that their codes name. One point for an interchange may lie well off one of its lines,
/// but its codes, such as `EW2-DT32`, still name them all.
fn add_by_codes(lines: &mut [UnorderedLine], points: &Points) {
    let parts = &points.stations.parts;
    let Some((_, codes)) = station_codes::lines_from_codes(&points.features[..parts.len()]) else { return };
    let mut parts_by_letters: BTreeMap<&String, Vec<usize>> = BTreeMap::new();
    for (part, letters) in codes.iter().enumerate().flat_map(|(part, own)| own.keys().map(move |key| (part, key))) {
        parts_by_letters.entry(letters).or_default().push(part);
    }
    for line in lines {
        let served: BTreeSet<usize> = line.points.iter().map(|&point| points.station_of(point)).collect();
        for coded in parts_by_letters.values() {
            let missed: Vec<usize> =
                coded.iter().copied().filter(|&part| !served.contains(&points.station_of(part))).collect();
            if missed.len() as f64 <= (1.0 - MIN_SHARE_OF_CODE) * coded.len() as f64 {
                let near: Vec<usize> =
                    missed.into_iter().filter(|&part| offset_km(line, parts[part].position).is_some()).collect();
                line.points.extend(near);
            }
        }
    }
}

/// Divides the lines between the halves of an interchange: two near stations that list the same lines, and each lie off
/// the track of one. Each line keeps the half that is nearer to its track. Returns the halves, as pairs of parts.
pub fn divide_shared_lists(lines: &mut [UnorderedLine], points: &Points) -> Vec<[usize; 2]> {
    let mut lists: BTreeMap<usize, (BTreeSet<usize>, BTreeSet<usize>)> = BTreeMap::new();
    for (index, line) in lines.iter().enumerate() {
        for &point in &line.points {
            let (own_lines, own_parts) = lists.entry(points.station_of(point)).or_default();
            own_lines.insert(index);
            own_parts.insert(points.part_of[point]);
        }
    }
    lists.retain(|_, (own_lines, _)| own_lines.len() > 1);
    let mut transfers = Vec::new();
    for (&a, (shared, parts_a)) in &lists {
        for (&b, (_, parts_b)) in
            lists.range(a + 1..).filter(|(b, (own, _))| own == shared && points.stations.km(a, **b) <= HALVES_KM)
        {
            let offsets_of = |&line: &usize| {
                [parts_a, parts_b].map(|parts| {
                    let offsets =
                        parts.iter().filter_map(|&part| offset_km(&lines[line], points.stations.parts[part].position));
                    offsets.fold(f64::INFINITY, f64::min)
                })
            };
            let offsets: Vec<[f64; 2]> = shared.iter().map(offsets_of).collect();
            let is_aside = |far: f64, near: f64| far > ASIDE_KM.max(ASIDE_RATIO * near);
            if offsets.iter().any(|&[a, b]| is_aside(a, b)) && offsets.iter().any(|&[a, b]| is_aside(b, a)) {
                for (&line, [to_a, to_b]) in shared.iter().zip(offsets) {
                    let further = if to_a > to_b { a } else { b };
                    lines[line].points.retain(|&point| points.station_of(point) != further);
                }
                transfers.push([a, b]);
            }
        }
    }
    transfers
}

/// Returns the lines whose track runs through a station, or else the nearest.
fn lines_passing(lines: &[UnorderedLine], station: Position) -> Vec<usize> {
    let offsets: Vec<Option<f64>> = lines.iter().map(|line| offset_km(line, station)).collect();
    let nearest_km = offsets.iter().flatten().copied().fold(f64::MAX, f64::min);
    let limit_km = THROUGH_STATION_KM.max(nearest_km + EQUALLY_NEAR_KM);
    (0..lines.len()).filter(|&line| offsets[line].is_some_and(|km| km <= limit_km)).collect()
}

/// Adds the termini that a line's track names, and the stations on the way. Track may stop short of its terminus, as
/// during works, and the line still serves those stations.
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
