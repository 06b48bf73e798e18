//! Converts a feed that Nextline wrote back into the network that it was written from.

use super::feed::{Feed, Pattern};
use crate::city::{Colour, Line, Network, NetworkError, Position, Service, Station, StationId};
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
    Network::new(stations, lines)
}

fn to_service(pattern: &Pattern, feed: &Feed, stations: &[Station]) -> Service {
    let mut service = Service::straight(pattern.stops.iter().copied().map(StationId::new).collect(), stations);
    if pattern.distances.len() == pattern.stops.len() {
        // Rounding removes the floating-point error of the running total.
        service.lengths_km = pattern.distances.windows(2).map(|km| ((km[1] - km[0]) * 1e9).round() / 1e9).collect();
    }
    let stops: Vec<Position> = pattern.stops.iter().map(|&stop| stations[stop].position).collect();
    service.bends = pattern.shape.and_then(|shape| clean::bends(&feed.shapes[shape], &stops)).unwrap_or_default();
    service
}
