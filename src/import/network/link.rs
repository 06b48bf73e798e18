//! A link between two consecutive stations, and a service made of such links.

use foldhash::HashMap;

use crate::city::{Position, Service, StationId};

#[derive(Clone)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub km: f64,
    /// The bends, in order from `from` to `to`. Trains run both ways.
    pub bends: Vec<Position>,
}

impl Link {
    pub fn straight(from: usize, to: usize, positions: &[Position]) -> Self {
        Self { from, to, km: positions[from].straight_km(positions[to]), bends: Vec::new() }
    }
}

/// Returns a service along `stops`, whose ids number parts until the network is assembled. Where `links` has none
/// between two of them, it runs straight.
pub fn service_over(stops: Vec<usize>, links: &[Link], positions: &[Position]) -> Service {
    let by_ends: HashMap<(usize, usize), &Link> = links.iter().map(|link| ((link.from, link.to), link)).collect();
    let mut lengths_km = Vec::new();
    let mut bends = Vec::new();
    for pair in stops.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        if let Some(link) = by_ends.get(&(from, to)) {
            lengths_km.push(link.km);
            bends.push(link.bends.clone());
        } else if let Some(link) = by_ends.get(&(to, from)) {
            lengths_km.push(link.km);
            bends.push(link.bends.iter().rev().copied().collect());
        } else {
            lengths_km.push(positions[from].straight_km(positions[to]));
            bends.push(Vec::new());
        }
    }
    Service { stations: stops.into_iter().map(StationId::new).collect(), lengths_km, bends, ..Service::default() }
}

/// Returns `stops` in an order that is the same for the list and for its reverse.
pub fn undirected(stops: Vec<usize>) -> Vec<usize> {
    let reversed = stops.iter().rev().copied().collect();
    stops.min(reversed)
}
