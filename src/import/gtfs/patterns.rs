//! Reduces a line's many trip patterns to the few that become its services.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::Pattern;
use crate::import::network::link::undirected;

/// A pattern with less than this share of the busiest one's trips is a depot run or a diversion.
const RARE_SHARE: f64 = 0.05;

/// The patterns that call at the same stations, in either direction and at any platform.
struct PatternGroup<'a> {
    stations: Vec<usize>,
    station_set: BTreeSet<usize>,
    trips: f64,
    /// The busiest of those with a shape, or else of all.
    representative: &'a Pattern,
}

/// Keeps a pattern if it adds a station or a link to the longer ones. That leaves out short turns and expresses.
pub fn main_patterns<'a>(patterns: &[&'a Pattern], station_of: impl Fn(usize) -> usize) -> Vec<&'a Pattern> {
    let mut groups = group_by_stations(patterns, station_of);
    let most_trips = groups.iter().map(|group| group.trips).fold(0.0, f64::max);
    let is_rare = |group: &PatternGroup| group.trips < RARE_SHARE * most_trips;
    // Rare ones last, and otherwise the longest and then the busiest first.
    groups.sort_by(|a, b| {
        is_rare(a).cmp(&is_rare(b)).then(b.stations.len().cmp(&a.stations.len())).then(b.trips.total_cmp(&a.trips))
    });
    let mut kept: Vec<PatternGroup> = Vec::new();
    for group in groups {
        let is_on_one_kept = |stations: &[usize]| {
            kept.iter().any(|other| stations.iter().all(|station| other.station_set.contains(station)))
        };
        let adds_nothing = if is_rare(&group) {
            group.stations.iter().all(|&station| is_on_one_kept(&[station]))
        } else {
            group.stations.windows(2).all(is_on_one_kept)
        };
        if !adds_nothing {
            kept.retain(|other| !is_subsequence_either_way(&other.stations, &group.stations));
            kept.push(group);
        }
    }
    kept.into_iter().map(|group| group.representative).collect()
}

fn group_by_stations<'a>(patterns: &[&'a Pattern], station_of: impl Fn(usize) -> usize) -> Vec<PatternGroup<'a>> {
    let preference = |pattern: &Pattern| (pattern.shape.is_some(), pattern.trips);
    let mut groups = BTreeMap::new();
    for &pattern in patterns {
        let mut stations: Vec<usize> = pattern.stops.iter().map(|&stop| station_of(stop)).collect();
        stations.dedup();
        if stations.len() < 2 {
            continue;
        }
        let group = groups.entry(undirected(stations)).or_insert_with_key(|stations| PatternGroup {
            stations: stations.clone(),
            station_set: stations.iter().copied().collect(),
            trips: 0.0,
            representative: pattern,
        });
        group.trips += pattern.trips;
        if preference(pattern) > preference(group.representative) {
            group.representative = pattern;
        }
    }
    groups.into_values().collect()
}

/// Whether `long` calls at all of `short`, in the same order or in the reverse.
fn is_subsequence_either_way(short: &[usize], long: &[usize]) -> bool {
    is_subsequence(short, long.iter()) || is_subsequence(short, long.iter().rev())
}

fn is_subsequence<'a>(short: &[usize], mut long: impl Iterator<Item = &'a usize>) -> bool {
    short.iter().all(|station| long.any(|other| other == station))
}
