//! Trips between places: the origin-destination matrix.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiSlice;

use super::{ByPlace, PlaceId};

/// The trips for each ordered pair of places. No trip ends where it starts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Demand {
    places: usize,
    /// The matrix of trips, with a row for each origin.
    trips: Vec<f64>,
}

/// The trips from one place to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub origin: PlaceId,
    pub destination: PlaceId,
    pub trips: f64,
}

impl Demand {
    /// The most trips that a count may hold. It is far above any real count, and low enough that no sum or score
    /// overflows.
    pub const MAX_TRIPS: f64 = 1e12;

    pub fn empty(places: usize) -> Self {
        Self { places, trips: vec![0.0; places * places] }
    }

    /// Returns the same trips, in a matrix with room for more places.
    pub fn grown_to(&self, places: usize) -> Self {
        let mut grown = Self::empty(places);
        for flow in self.flows() {
            grown.add(flow.origin, flow.destination, flow.trips);
        }
        grown
    }

    /// Adds `trips` from `origin` to `destination`. The caller checks that `trips` is a count, and accounts for
    /// same-station trips, which are dropped.
    pub fn add(&mut self, origin: PlaceId, destination: PlaceId, trips: f64) {
        debug_assert!(trips >= 0.0 && trips.is_finite());
        if origin != destination {
            self.trips[origin.index() * self.places + destination.index()] += trips;
        }
    }

    pub fn places(&self) -> impl Iterator<Item = PlaceId> + use<> {
        PlaceId::range(self.places)
    }

    pub fn trips(&self, origin: PlaceId, destination: PlaceId) -> f64 {
        self.row(origin)[destination]
    }

    pub fn both_ways(&self, a: PlaceId, b: PlaceId) -> f64 {
        self.trips(a, b) + self.trips(b, a)
    }

    /// Returns the trips from `origin` to each place.
    pub fn row(&self, origin: PlaceId) -> &TiSlice<PlaceId, f64> {
        TiSlice::from_ref(&self.trips[origin.index() * self.places..][..self.places])
    }

    /// Returns the flows from `origin` that have trips.
    pub fn flows_from(&self, origin: PlaceId) -> impl Iterator<Item = Flow> + '_ {
        let flows = self.row(origin).iter_enumerated();
        flows.map(move |(destination, &trips)| Flow { origin, destination, trips }).filter(|flow| flow.trips > 0.0)
    }

    /// Returns all flows that have trips.
    pub fn flows(&self) -> impl Iterator<Item = Flow> + '_ {
        self.places().flat_map(|origin| self.flows_from(origin))
    }

    pub fn total(&self) -> f64 {
        self.trips.iter().sum()
    }

    /// Returns the trips that start or end at each place.
    pub fn trip_ends(&self) -> ByPlace<f64> {
        let mut ends: ByPlace<f64> = vec![0.0; self.places].into();
        for flow in self.flows() {
            ends[flow.origin] += flow.trips;
            ends[flow.destination] += flow.trips;
        }
        ends
    }
}
