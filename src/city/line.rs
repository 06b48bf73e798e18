//! Stations, and the lines and services that call at them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Colour, Position, StationId, StationPair};

/// A station that no line serves is a site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    /// The text id, by which files, links and reports name it.
    pub id: String,
    pub name: String,
    pub position: Position,
    /// How busy the station is, in any unit, such as entries. Only estimates of demand use it.
    pub weight: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub name: String,
    pub colour: Colour,
    pub services: Vec<Service>,
}

/// A sequence of stations, run both ways. One that ends where it starts is a ring.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub stations: Vec<StationId>,
    /// One per link.
    pub lengths_km: Vec<f64>,
    /// The bends of each link, without its two stations. Empty if every link is drawn straight.
    pub bends: Vec<Vec<Position>>,
}

impl Service {
    /// A service that is drawn straight from stop to stop.
    pub fn new(stations: Vec<StationId>, lengths_km: Vec<f64>) -> Self {
        Self { stations, lengths_km, bends: Vec::new() }
    }

    /// A service whose links have their straight-line lengths. `stops` index into `stations`.
    pub fn straight(stops: Vec<StationId>, stations: &[Station]) -> Self {
        let position = |stop: StationId| stations[stop.index()].position;
        let lengths_km = stops.windows(2).map(|link| position(link[0]).straight_km(position(link[1]))).collect();
        Self::new(stops, lengths_km)
    }

    /// Each pair of adjacent stations, with its shortest link in km.
    pub fn shortest_links<'a>(services: impl IntoIterator<Item = &'a Service>) -> BTreeMap<StationPair, f64> {
        let mut links = BTreeMap::new();
        for service in services {
            for (pair, &km) in StationPair::along(&service.stations).zip(&service.lengths_km) {
                let shortest = links.entry(pair).or_insert(km);
                *shortest = km.min(*shortest);
            }
        }
        links
    }

    /// The route length of one line's services: track that they share counts once.
    pub fn route_km(services: &[Service]) -> f64 {
        Self::shortest_links(services).values().sum()
    }

    pub fn is_ring(&self) -> bool {
        self.stations.first() == self.stations.last()
    }

    pub fn length_km(&self) -> f64 {
        self.lengths_km.iter().sum()
    }
}

impl Line {
    pub fn serves(&self, station: StationId) -> bool {
        self.services.iter().any(|service| service.stations.contains(&station))
    }
}
