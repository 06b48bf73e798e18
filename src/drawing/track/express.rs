//! Finds the stopping track that an express link runs beside, so that neither hides the other.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{Step, Track};
use crate::drawing::plane::{self, Point};

/// How much longer than the link the stopping track may be.
const DETOUR: f64 = 1.04;
/// How far a station that is passed may be from a link whose shape is known.
const CORRIDOR_KM: f64 = 0.12;
/// Bounds the search in a dense network.
const MOST_STATIONS_TRIED: usize = 64;

/// The shortest way over `track` between the link's two stations, if it keeps close to the link's `shape`.
pub fn stopping_path(track: &Track, stations: &[Point], [from, to]: [usize; 2], shape: &[Point]) -> Option<Vec<Step>> {
    let limit_km = plane::length(shape) * DETOUR;
    let is_beside = |at: Point| {
        shape.len() == 2 || shape.windows(2).any(|pair| at.distance_to_segment(pair[0], pair[1]) < CORRIDOR_KM)
    };
    // Lengths are never negative, so their bits sort as they do.
    let mut open = BinaryHeap::from([Reverse((0.0_f64.to_bits(), from, None))]);
    let mut reached_by: BTreeMap<usize, Option<Step>> = BTreeMap::new();
    while !reached_by.contains_key(&to) {
        let Reverse((km, station, step)) = open.pop().filter(|_| reached_by.len() < MOST_STATIONS_TRIED)?;
        if reached_by.contains_key(&station) {
            continue;
        }
        reached_by.insert(station, step);
        for &exit in &track.exits[station] {
            let (next, km) = (track.ends(exit)[1], f64::from_bits(km) + track.edges[exit.edge].length_km);
            if km + stations[next].distance(stations[to]) < limit_km && is_beside(stations[next]) {
                open.push(Reverse((km.to_bits(), next, Some(exit))));
            }
        }
    }
    let mut steps: Vec<Step> =
        std::iter::successors(reached_by[&to], |&step| reached_by[&track.ends(step)[0]]).collect();
    steps.reverse();
    Some(steps)
}
