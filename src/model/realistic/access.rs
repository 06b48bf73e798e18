//! Which stations the riders of each place use, and what it costs to get to them.

use super::street::Street;
use crate::city::{ByPlace, Distances, Network, PlaceId, StationId};

/// The way between a place and a station, on the street.
#[derive(Clone, Copy)]
pub struct Access {
    pub station: StationId,
    pub km: f64,
    pub felt_minutes: f64,
}

/// Each place's home: its own station if a line served that before any change was built, else the nearest such station.
pub struct Homes {
    /// The home of each place. No place has one in a city without lines.
    homes: ByPlace<Option<Access>>,
    street: Street,
}

impl Homes {
    pub fn new(network: &Network, distances: &Distances, street: Street) -> Self {
        let is_served = network.served_at_first();
        let served: Vec<StationId> =
            network.text_order().iter().copied().filter(|&station| is_served[station]).collect();
        let home = |own: StationId| {
            let by_distance = |&a: &_, &b: &_| distances.straight_km(own, a).total_cmp(&distances.straight_km(own, b));
            let station = if is_served[own] { own } else { served.iter().copied().min_by(by_distance)? };
            let km = distances.straight_km(own, station);
            Some(Access { station, km, felt_minutes: street.surface(km) })
        };
        Self { homes: network.station_ids().map(home).collect(), street }
    }

    pub fn of(&self, place: PlaceId) -> Option<Access> {
        self.homes[place]
    }

    /// Returns the way from `place` to a site that has been built, if that is no farther from it than its home.
    pub fn access_to_site(&self, place: PlaceId, site: StationId, distances: &Distances) -> Option<Access> {
        let km = distances.straight_km(place.station(), site);
        self.of(place).is_none_or(|home| km <= home.km).then(|| Access {
            station: site,
            km,
            felt_minutes: self.street.surface(km),
        })
    }
}
