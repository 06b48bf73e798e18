//! Trips between stations.

use serde::{Deserialize, Serialize};

/// Trips per ordered pair of stations, by their indices in the network. None stays at its station.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Demand {
    stations: usize,
    trips: Vec<f64>,
}

impl Demand {
    /// Far above any real count, and low enough that no sum or score overflows.
    pub const MAX_TRIPS: f64 = 1e12;

    pub fn empty(stations: usize) -> Self {
        Self { stations, trips: vec![0.0; stations * stations] }
    }

    /// The caller checks that `trips` is a count, and accounts for same-station trips, which are dropped.
    pub fn add(&mut self, origin: usize, destination: usize, trips: f64) {
        debug_assert!(trips >= 0.0 && trips.is_finite());
        if origin != destination {
            self.trips[origin * self.stations + destination] += trips;
        }
    }

    pub fn trips(&self, origin: usize, destination: usize) -> f64 {
        self.trips[origin * self.stations + destination]
    }

    pub fn both_ways(&self, a: usize, b: usize) -> f64 {
        self.trips(a, b) + self.trips(b, a)
    }

    /// Trips from `origin` to each station.
    pub fn leaving(&self, origin: usize) -> &[f64] {
        &self.trips[origin * self.stations..][..self.stations]
    }

    /// Each `(origin, destination, trips)` that has trips.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let cells = self.trips.iter().enumerate().filter(|(_, trips)| **trips > 0.0);
        cells.map(|(cell, &trips)| (cell / self.stations, cell % self.stations, trips))
    }

    pub fn total(&self) -> f64 {
        self.trips.iter().sum()
    }
}
