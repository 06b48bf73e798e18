//! A line's many trip patterns, reduced to a few services.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::Pattern;
use crate::city::Gather;
use crate::import::ranking::ranked;

/// A pattern with less than this share of a line's trips is a depot run or a diversion.
const RARE_SHARE: f64 = 0.05;

struct Run<'a> {
    /// The same whichever way it is run.
    stations: Vec<usize>,
    trips: f64,
    pattern: &'a Pattern,
}

/// Those that reach a station or run a link that no longer one does, which leaves out short turns and expresses.
pub fn services<'a>(patterns: &[&'a Pattern], station_of: impl Fn(usize) -> usize) -> Vec<&'a Pattern> {
    let mut by_stations: BTreeMap<Vec<usize>, (f64, &Pattern)> = BTreeMap::new();
    for &pattern in patterns {
        let mut stations: Vec<usize> = pattern.stops.iter().map(|&stop| station_of(stop)).collect();
        stations.dedup();
        let either_way = stations.clone().min(stations.into_iter().rev().collect());
        let (trips, busiest) = by_stations.entry(either_way).or_insert((0.0, pattern));
        *trips += pattern.trips;
        if (pattern.shape.is_some(), pattern.trips) > (busiest.shape.is_some(), busiest.trips) {
            *busiest = pattern;
        }
    }
    let runs = by_stations.into_iter().map(|(stations, (trips, pattern))| Run { stations, trips, pattern });
    let runs: Vec<Run> = runs.filter(|run| run.stations.len() > 1).collect();
    let busiest = runs.iter().map(|run| run.trips).fold(0.0, f64::max);
    let is_rare = |run: &Run| run.trips < RARE_SHARE * busiest;
    let longest_first = ranked(ranked(runs, |run| -run.trips), |run| -(run.stations.len() as f64));
    let mut kept: Vec<(Run, BTreeSet<usize>)> = Vec::new();
    for run in ranked(longest_first, |run| f64::from(is_rare(run))) {
        let on_one_service =
            |stations: &[usize]| kept.iter().any(|(_, served)| stations.iter().all(|it| served.contains(it)));
        if !run.stations.windows(if is_rare(&run) { 1 } else { 2 }).all(on_one_service) {
            let served: BTreeSet<usize> = run.stations.iter().copied().gather();
            kept.retain(|(shorter, _)| !lies_along(&shorter.stations, &run.stations));
            kept.push((run, served));
        }
    }
    kept.into_iter().map(|(run, _)| run.pattern).collect()
}

/// Whether `long` calls at all of `short`, in its order or in the reverse.
fn lies_along(short: &[usize], long: &[usize]) -> bool {
    let follows = |mut calls: &mut dyn Iterator<Item = &usize>| {
        short.iter().all(|it| Iterator::any(&mut calls, |call| call == it))
    };
    follows(&mut long.iter()) || follows(&mut long.iter().rev())
}
