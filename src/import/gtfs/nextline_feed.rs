//! Converts a feed that Nextline wrote back into the network that it was written from.

use super::clock::Seconds;
use super::feed::{ExportedTrip, Feed, Pattern};
use crate::city::{Colour, Line, Network, NetworkError, Position, RunningTime, Service, Station, StationId};
use crate::import::clean;

pub fn to_network(feed: &Feed) -> Result<Network, Vec<NetworkError>> {
    let mut stations = Vec::new();
    for stop in &feed.stops {
        // `Network::new` reports a station that is not on the Earth.
        let position = stop.position.unwrap_or(Position { lon: f64::NAN, lat: f64::NAN });
        stations.push(Station { id: stop.id.clone(), name: stop.name.clone(), position, weight: None });
    }
    let mut lines = Vec::new();
    for route in &feed.routes {
        let services = route.patterns.iter().map(|pattern| to_service(pattern, feed, &stations)).collect();
        let colour = route.colour.unwrap_or(Colour::fallback(lines.len()));
        lines.push(Line { name: route.name.clone(), colour, services });
    }
    let km = km_per_unit(&lines, &stations);
    for length in lines.iter_mut().flat_map(|line| &mut line.services).flat_map(|service| &mut service.lengths_km) {
        *length *= km;
    }
    Network::new(stations, lines)
}

/// Returns the km in one unit of the feed's distances. Nextline writes km, but GTFS fixes no unit, and other tools
/// convert it to metres or feet.
fn km_per_unit(lines: &[Line], stations: &[Station]) -> f64 {
    let services = || lines.iter().flat_map(|line| &line.services);
    let straight_km: f64 =
        services().map(|service| Service::straight(service.stations.clone(), stations).length_km()).sum();
    let per_km = services().map(Service::length_km).sum::<f64>() / straight_km;
    // Track is no shorter than the straight line, and less than three times as long.
    let fits = |&km: &f64| (0.97..3.0).contains(&(per_km * km));
    [0.001, 0.000_304_8].into_iter().find(fits).unwrap_or(1.0)
}

fn to_service(pattern: &Pattern, feed: &Feed, stations: &[Station]) -> Service {
    let mut service = Service::straight(pattern.stops.iter().copied().map(StationId::new).collect(), stations);
    let ExportedTrip { calls, headway_minutes: headway } = &pattern.exported;
    let trip = pattern.timed_trips.first();
    if calls.len() == pattern.stops.len() {
        // Rounding removes the floating-point error of the running total.
        service.lengths_km = calls.windows(2).map(|link| ((link[1].km - link[0].km) * 1e9).round() / 1e9).collect();
        let running_time = |link: usize| match calls[link].running_time {
            RunningTime::Minutes(minutes) => RunningTime::Minutes(minutes_unless_edited(
                minutes,
                trip.map(|trip| trip.times[link + 1] - trip.times[link]),
            )),
            other => other,
        };
        service.running_times = (0..calls.len() - 1).map(running_time).collect();
    }
    let seconds = trip.and_then(|trip| trip.frequencies.first()).map(|frequency| frequency.headway);
    service.headway_minutes = headway.map(|minutes| minutes_unless_edited(minutes, seconds));
    let stops: Vec<Position> = pattern.stops.iter().map(|&stop| stations[stop].position).collect();
    service.bends = pattern.shape.and_then(|shape| clean::bends(&feed.shapes[shape], &stops)).unwrap_or_default();
    service
}

/// Returns the exact minutes that Nextline wrote, unless the standard column has since been changed by more than its
/// rounding.
fn minutes_unless_edited(minutes: f64, seconds: Option<Seconds>) -> f64 {
    seconds
        .map(|seconds| f64::from(seconds) / 60.0)
        .filter(|standard| (standard - minutes).abs() > 1.5 / 60.0)
        .unwrap_or(minutes)
}
