//! A feed that Nextline wrote, read back as the network that it was written from.

use super::feed::{Feed, Pattern};
use crate::city::{Colour, Line, Network, NetworkFault, Position, Service, Station};
use crate::import::clean;

pub fn network(feed: &Feed) -> Result<Network, Vec<NetworkFault>> {
    let nowhere = Position { lon: f64::NAN, lat: f64::NAN };
    let stations: Vec<Station> = (feed.stops.iter())
        .map(|it| Station {
            id: it.id.clone(),
            name: it.name.clone(),
            position: it.position.unwrap_or(nowhere),
            weight: None,
        })
        .collect();
    let service = |pattern: &Pattern| {
        let mut service = Service::straight(pattern.stops.clone(), &stations);
        if pattern.distances.len() == pattern.stops.len() {
            // Rounding undoes the error of adding the lengths up.
            service.lengths_km = pattern.distances.windows(2).map(|km| ((km[1] - km[0]) * 1e9).round() / 1e9).collect();
        }
        let stops: Vec<Position> = pattern.stops.iter().map(|&stop| stations[stop].position).collect();
        service.bends = pattern.shape.and_then(|shape| clean::bends(&feed.shapes[shape], &stops)).unwrap_or_default();
        service
    };
    let lines = feed.routes.iter().enumerate().map(|(index, route)| Line {
        name: route.name.clone(),
        colour: route.colour.unwrap_or(Colour::fallback(index)),
        services: route.patterns.iter().map(service).collect(),
    });
    let lines = lines.collect();
    Network::new(stations, lines)
}
