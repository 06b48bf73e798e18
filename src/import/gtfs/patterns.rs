//! Reduces a line's many trip patterns to the few that become its services.

use std::collections::BTreeMap;

use super::feed::{Feed, Pattern};
use crate::city::Position;
use crate::import::network::link::undirected;
use crate::import::network::track::Track;

/// A pattern with less than this share of the busiest one's trips is a depot run or a diversion.
const RARE_SHARE: f64 = 0.05;
/// A train that gets between two stations in a straight line this many times shorter is no express: it has its own
/// track.
const SHORTCUT_RATIO: f64 = 2.0;
/// An express passes this near to the stations that it skips.
const PASSING_KM: f64 = 0.2;
/// The stops of the two directions are on one track if calling at all of them is at most this many times as far.
const ONE_TRACK_RATIO: f64 = 1.1;

/// A pattern that becomes a service.
#[derive(Clone)]
pub struct MainPattern {
    /// The stops, as indices into `Feed::stops`.
    pub stops: Vec<usize>,
    pub shape: Option<usize>,
}

/// The patterns that call at the same stations, in either direction and at any platform.
struct PatternGroup {
    /// The stations in the order of `main`, without repeats in a row.
    stations: Vec<usize>,
    trips: f64,
    is_one_way: bool,
    /// The busiest of the group's patterns that have a shape, or else of all.
    main: MainPattern,
}

/// Keeps a pattern if it adds a station or a link to the longer ones. That leaves out short turns and expresses.
pub fn main_patterns(feed: &Feed, patterns: &[&Pattern], station_of: impl Fn(usize) -> usize) -> Vec<MainPattern> {
    let positions: BTreeMap<usize, Position> = (patterns.iter().flat_map(|pattern| &pattern.stops))
        .filter_map(|&stop| Some((station_of(stop), feed.stops[stop].position?)))
        .collect();
    let km = |stations: &[usize]| -> f64 {
        stations.windows(2).map(|link| positions[&link[0]].straight_km(positions[&link[1]])).sum()
    };
    let mut groups = group_by_stations(patterns, &station_of);
    let most_trips = groups.iter().map(|group| group.trips).fold(0.0, f64::max);
    let is_rare = |group: &PatternGroup| group.trips < RARE_SHARE * most_trips;
    // Rare patterns come last, and otherwise the longest and then the busiest come first.
    groups.sort_by(|a, b| {
        is_rare(a).cmp(&is_rare(b)).then(b.stations.len().cmp(&a.stations.len())).then(b.trips.total_cmp(&a.trips))
    });
    let mut kept: Vec<PatternGroup> = Vec::new();
    for group in groups {
        let runs_along = |other: &PatternGroup, link: &[usize]| {
            let Some(way) = way_between(&other.stations, link[0], link[1]) else { return false };
            let passes_by = |shape: usize| {
                let track = Track::new(std::slice::from_ref(&feed.shapes[shape]));
                track.snap(positions[&way[way.len() / 2]]).is_some_and(|snapped| snapped.offset_km <= PASSING_KM)
            };
            km(way) <= SHORTCUT_RATIO * km(link) || group.main.shape.is_some_and(passes_by)
        };
        let is_covered_by = |others: &[PatternGroup]| {
            group.stations.windows(2).all(|link| others.iter().any(|other| runs_along(other, link)))
        };
        let adds_nothing = if is_rare(&group) {
            group.stations.iter().all(|station| kept.iter().any(|other| other.stations.contains(station)))
        } else {
            is_covered_by(&kept)
        };
        if adds_nothing || kept.iter_mut().any(|other| other.add_other_direction(&group, &station_of, km)) {
            continue;
        }
        kept.retain(|other| !is_subsequence_either_way(&other.stations, &group.stations));
        kept.push(group);
    }
    kept.into_iter().map(|group| group.main).collect()
}

/// Returns the stations between `a` and `b`, both included, by the fewest stops. Returns `None` unless `stations` has
/// both.
fn way_between(stations: &[usize], a: usize, b: usize) -> Option<&[usize]> {
    let positions = |station: usize| (0..stations.len()).filter(move |&position| stations[position] == station);
    let (from, to) = positions(a)
        .flat_map(|from| positions(b).map(move |to| (from, to)))
        .min_by_key(|(from, to)| from.abs_diff(*to))?;
    Some(&stations[from.min(to)..=from.max(to)])
}

impl PatternGroup {
    /// Adds the stops that only `back` makes and returns true, if `back` is the way back over the same track.
    fn add_other_direction(
        &mut self,
        back: &Self,
        station_of: impl Fn(usize) -> usize,
        km: impl Fn(&[usize]) -> f64,
    ) -> bool {
        let is_way_back =
            self.stations.first() == back.stations.last() && self.stations.last() == back.stations.first();
        if !(self.is_one_way && back.is_one_way && is_way_back) || self.stations.first() == self.stations.last() {
            return false;
        }
        let (mut stations, mut stops) = (self.stations.clone(), self.main.stops.clone());
        stops.dedup_by_key(|stop| station_of(*stop));
        for &stop in &back.main.stops {
            let station = station_of(stop);
            if stations.contains(&station) {
                continue;
            }
            let way = |link: usize| km(&[stations[link], station, stations[link + 1]]) / km(&stations[link..link + 2]);
            let link = (0..stations.len() - 1).min_by(|&a, &b| way(a).total_cmp(&way(b)));
            let Some(link) = link.filter(|&link| way(link) <= ONE_TRACK_RATIO) else { return false };
            stations.insert(link + 1, station);
            stops.insert(link + 1, stop);
        }
        if !is_subsequence(&back.stations, stations.iter().rev()) {
            return false;
        }
        (self.stations, self.main.stops, self.is_one_way) = (stations, stops, false);
        true
    }
}

fn group_by_stations(patterns: &[&Pattern], station_of: impl Fn(usize) -> usize) -> Vec<PatternGroup> {
    let mut by_stations: BTreeMap<Vec<usize>, Vec<(&Pattern, Vec<usize>)>> = BTreeMap::new();
    for &pattern in patterns {
        let mut stations: Vec<usize> = pattern.stops.iter().map(|&stop| station_of(stop)).collect();
        stations.dedup();
        if stations.len() > 1 {
            by_stations.entry(undirected(stations.clone())).or_default().push((pattern, stations));
        }
    }
    let mut groups = Vec::new();
    for members in by_stations.into_values() {
        let preference = |(pattern, _): &&(&Pattern, Vec<usize>)| (pattern.shape.is_some(), pattern.trips);
        let (main, stations) = members
            .iter()
            .fold(&members[0], |best, other| if preference(&other) > preference(&best) { other } else { best });
        groups.push(PatternGroup {
            stations: stations.clone(),
            trips: members.iter().map(|(pattern, _)| pattern.trips).sum(),
            is_one_way: members.iter().all(|(_, other)| other == stations),
            main: MainPattern { stops: main.stops.clone(), shape: main.shape },
        });
    }
    groups
}

/// Returns whether `long` calls at all of `short`, in the same order or in the reverse.
fn is_subsequence_either_way(short: &[usize], long: &[usize]) -> bool {
    is_subsequence(short, long.iter()) || is_subsequence(short, long.iter().rev())
}

fn is_subsequence<'a>(short: &[usize], mut long: impl Iterator<Item = &'a usize>) -> bool {
    short.iter().all(|station| long.any(|other| other == station))
}
