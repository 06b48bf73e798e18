//! Lengths between stations, worked out once for a city.

use super::{ByStation, Network, Service, StationId};

/// No length is divided by less than this, so that two stations at one position give a finite ratio.
pub const MIN_DIVISOR_KM: f64 = 0.05;

pub struct Distances {
    stations: usize,
    /// The straight-line distances, with a row for each station.
    straight_km: Vec<f64>,
    neighbours: ByStation<Vec<Neighbour>>,
}

#[derive(Clone)]
struct Neighbour {
    station: StationId,
    /// The length of the shortest link to the neighbour.
    km: f64,
}

impl Distances {
    pub fn new(network: &Network) -> Self {
        let stations = network.station_count();
        let mut straight_km = vec![0.0; stations * stations];
        for a in 0..stations {
            for b in 0..a {
                let km = network.straight_km(StationId::new(a), StationId::new(b));
                straight_km[a * stations + b] = km;
                straight_km[b * stations + a] = km;
            }
        }
        let mut neighbours: ByStation<Vec<Neighbour>> = vec![Vec::new(); stations].into();
        for (pair, km) in network.links() {
            let [a, b] = pair.ends();
            neighbours[a].push(Neighbour { station: b, km });
            neighbours[b].push(Neighbour { station: a, km });
        }
        Self { stations, straight_km, neighbours }
    }

    #[inline]
    pub fn straight_km(&self, a: StationId, b: StationId) -> f64 {
        self.straight_km[a.index() * self.stations + b.index()]
    }

    /// Returns the straight-line distance, but at least [`MIN_DIVISOR_KM`], so that it can be divided by.
    #[inline]
    pub fn divisor_km(&self, a: StationId, b: StationId) -> f64 {
        self.straight_km(a, b).max(MIN_DIVISOR_KM)
    }

    /// Returns the length of a hop of a new line: that of the shortest existing link between its stations, or else the
    /// straight-line distance.
    #[inline]
    pub fn hop_km(&self, a: StationId, b: StationId) -> f64 {
        match self.neighbours[a].iter().find(|neighbour| neighbour.station == b) {
            Some(neighbour) => neighbour.km,
            None => self.straight_km(a, b),
        }
    }

    pub fn length_km(&self, stops: &[StationId]) -> f64 {
        stops.windows(2).fold(0.0, |km, hop| km + self.hop_km(hop[0], hop[1]))
    }

    /// Returns the least ratio of any line's length to the straight-line distance between its ends. It is 1 unless the
    /// data gives a link a length below its straight line.
    pub fn min_detour_ratio(&self) -> f64 {
        let mut least: f64 = 1.0;
        for (station, neighbours) in self.neighbours.iter_enumerated() {
            for neighbour in neighbours {
                least = least.min(neighbour.km / self.straight_km(station, neighbour.station));
            }
        }
        least
    }

    /// Returns a new line through `stops`, as a service.
    pub fn service(&self, stops: &[StationId]) -> Service {
        Service::new(stops.to_vec(), stops.windows(2).map(|hop| self.hop_km(hop[0], hop[1])).collect())
    }
}
