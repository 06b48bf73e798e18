//! Gives a line's services their minutes and headways, from the trips that leave in one period.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::Pattern;
use super::period::Period;
use crate::city::{RunningTime, Service};
use crate::import::network::link::undirected;

/// A short turn with less than this share of its line's trains, or with fewer trains, is a run to or from a depot.
const MIN_SHORT_TURN_SHARE: f64 = 0.1;
const MIN_SHORT_TURN_TRAINS: f64 = 3.0;
/// The headway of a service with no train in the period, in minutes: riders wait the longest, and it adds to no other's
/// frequency.
const IDLE_HEADWAY_MINUTES: f64 = 1440.0;

/// What the user should know of one line's timetable.
#[derive(Default)]
pub struct Findings {
    pub has_idle_service: bool,
    /// Whether many of the line's trains skip stops or take another way, and were counted towards a service that does
    /// not.
    pub has_other_patterns: bool,
}

#[derive(Default)]
struct Mean {
    sum: f64,
    weight: f64,
}

impl Mean {
    fn add(&mut self, value: f64, weight: f64) {
        self.sum += value * weight;
        self.weight += weight;
    }

    fn value(&self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }
}

/// The departures of one pattern in the period, in both directions.
#[derive(Default)]
struct Trains {
    at_first_stop: f64,
    at_mean_stop: f64,
}

impl Trains {
    /// Returns the greater of the two counts, since a service that starts within the period takes a while to reach its
    /// later stops.
    fn count(&self) -> f64 {
        self.at_first_stop.max(self.at_mean_stop)
    }
}

/// The running minutes between two stations, in both directions.
#[derive(Default)]
struct LinkMinutes {
    in_period: Mean,
    at_any_time: Mean,
}

/// Gives `services` their minutes and headways. They stop at parts, and `patterns` at the feed's stops. The two
/// functions give the stations of those. Short turns are added as services of their own, over the track of a longer
/// one.
pub fn add_times(
    services: &mut Vec<Service>,
    patterns: &[&Pattern],
    period: &Period,
    station_of_part: impl Fn(usize) -> usize,
    station_of_stop: impl Fn(usize) -> usize,
) -> Findings {
    if patterns.iter().all(|pattern| pattern.timed_trips.is_empty()) {
        return Findings::default();
    }
    let stations_of =
        |service: &Service| service.stations.iter().map(|part| station_of_part(part.index())).collect::<Vec<usize>>();
    let mut links: BTreeMap<[usize; 2], LinkMinutes> = BTreeMap::new();
    let mut trains: BTreeMap<Vec<usize>, Trains> = BTreeMap::new();
    let mut directed_links = BTreeSet::new();
    for pattern in patterns {
        let mut stations: Vec<usize> = pattern.stops.iter().map(|&stop| station_of_stop(stop)).collect();
        let departures: Vec<f64> = pattern.timed_trips.iter().map(|trip| period.departures(trip, 0)).collect();
        let mut along = 0.0;
        for (link, ends) in stations.windows(2).enumerate() {
            directed_links.insert([ends[0], ends[1]]);
            let minutes = links.entry(sorted(ends)).or_default();
            for (trip, &count) in pattern.timed_trips.iter().zip(&departures) {
                let running = f64::from(trip.times[link + 1] - trip.times[link]) / 60.0;
                minutes.in_period.add(running, count);
                minutes.at_any_time.add(running, 1.0);
                along += period.departures(trip, link) / (stations.len() - 1) as f64;
            }
        }
        stations.dedup();
        let trains = trains.entry(undirected(stations)).or_default();
        trains.at_first_stop += departures.iter().sum::<f64>();
        trains.at_mean_stop += along;
    }
    for service in services.iter_mut() {
        let time = |ends: &[usize]| {
            let minutes = links.get(&sorted(ends)).and_then(|link| link.in_period.value().or(link.at_any_time.value()));
            minutes.map_or(RunningTime::Unknown, |minutes| RunningTime::Minutes(to_thousandths(minutes)))
        };
        service.running_times = stations_of(service).windows(2).map(time).collect();
    }

    let routes: Vec<Vec<usize>> = services.iter().map(stations_of).collect();
    let (counts, other_share) = count_trains(services, &routes, trains);
    // A loop that runs one way has all its trains in that direction.
    let directions =
        if directed_links.iter().any(|&[a, b]| a != b && directed_links.contains(&[b, a])) { 2.0 } else { 1.0 };
    for (service, count) in services.iter_mut().zip(&counts) {
        service.headway_minutes =
            Some(to_thousandths(directions * period.minutes() / count).clamp(0.1, IDLE_HEADWAY_MINUTES));
    }
    Findings {
        has_idle_service: has_idle_stations(services, &counts),
        has_other_patterns: other_share >= MIN_SHORT_TURN_SHARE,
    }
}

/// Returns the trains of each service, and the share of all trains that follow none. `routes` are the stations of
/// `services`.
fn count_trains(
    services: &mut Vec<Service>,
    routes: &[Vec<usize>],
    trains: BTreeMap<Vec<usize>, Trains>,
) -> (Vec<f64>, f64) {
    let all_trains: f64 = trains.values().map(Trains::count).sum();
    let (mut counts, mut others) = (vec![0.0; routes.len()], 0.0);
    for (stations, count) in trains
        .into_iter()
        .map(|(stations, trains)| (stations, trains.count()))
        .filter(|(stations, count)| stations.len() > 1 && *count > 0.0)
    {
        let is_same = |route: &Vec<usize>| {
            let mut route = route.clone();
            route.dedup();
            undirected(route) == stations
        };
        if let Some(same) = routes.iter().position(is_same) {
            counts[same] += count;
            continue;
        }
        let section =
            routes.iter().enumerate().find_map(|(index, route)| Some((index, section_start(route, &stations)?)));
        if let Some((index, first)) = section
            && count >= MIN_SHORT_TURN_TRAINS.max(MIN_SHORT_TURN_SHARE * all_trains)
        {
            services.push(services[index].section(first, first + stations.len() - 1));
            counts.push(count);
            continue;
        }
        // Each of these trains counts towards the most similar service, by the share of its stops that the train makes.
        let shared = |route: &Vec<usize>| route.iter().filter(|station| stations.contains(station)).count();
        if let Some((index, route)) = routes.iter().enumerate().rev().max_by_key(|(_, route)| shared(route)) {
            counts[index] += count * shared(route) as f64 / route.len() as f64;
        }
        if section.is_none() {
            others += count;
        }
    }
    (counts, if all_trains > 0.0 { others / all_trains } else { 0.0 })
}

/// Returns where `stations`, in either direction, begin within `route`.
fn section_start(route: &[usize], stations: &[usize]) -> Option<usize> {
    route.windows(stations.len()).position(|section| section == stations || section.iter().rev().eq(stations))
}

/// Returns whether some stop is only on services that have no train.
fn has_idle_stations(services: &[Service], counts: &[f64]) -> bool {
    let running = services.iter().zip(counts).filter(|(_, count)| **count > 0.0);
    let served: BTreeSet<_> = running.flat_map(|(service, _)| &service.stations).collect();
    services.iter().flat_map(|service| &service.stations).any(|station| !served.contains(station))
}

fn sorted(ends: &[usize]) -> [usize; 2] {
    [ends[0].min(ends[1]), ends[0].max(ends[1])]
}

fn to_thousandths(minutes: f64) -> f64 {
    (minutes * 1e3).round() / 1e3
}
