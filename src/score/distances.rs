//! Lengths between stations, worked out once for a city.

use crate::city::{Network, Service};

/// As a divisor, no distance is less than this.
pub const LEAST_DIVISOR_KM: f64 = 0.05;

pub struct Distances {
    stations: usize,
    crow_km: Vec<f64>,
    /// Each station's neighbours, with the shortest link to each.
    links: Vec<Vec<(usize, f64)>>,
}

impl Distances {
    pub fn new(network: &Network) -> Self {
        let stations = network.len();
        let mut crow_km = vec![0.0; stations * stations];
        for a in 0..stations {
            for b in 0..a {
                let km = network.crow_km(a, b);
                (crow_km[a * stations + b], crow_km[b * stations + a]) = (km, km);
            }
        }
        let mut links = vec![Vec::new(); stations];
        for ((a, b), km) in network.links() {
            links[a].push((b, km));
            links[b].push((a, km));
        }
        Self { stations, crow_km, links }
    }

    #[inline]
    pub fn crow_km(&self, a: usize, b: usize) -> f64 {
        self.crow_km[a * self.stations + b]
    }

    #[inline]
    pub fn divisor_km(&self, a: usize, b: usize) -> f64 {
        self.crow_km(a, b).max(LEAST_DIVISOR_KM)
    }

    /// A hop of a new line: the shortest existing link between its stations, else as the crow flies.
    #[inline]
    pub fn hop_km(&self, a: usize, b: usize) -> f64 {
        self.links[a].iter().find(|link| link.0 == b).map_or_else(|| self.crow_km(a, b), |link| link.1)
    }

    pub fn length_km(&self, line: &[usize]) -> f64 {
        line.windows(2).fold(0.0, |km, hop| km + self.hop_km(hop[0], hop[1]))
    }

    /// The stations one link from `station`.
    pub fn neighbours(&self, station: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.links[station].iter().map(|link| link.0)
    }

    /// No line is shorter than this share of the crow's way. It is 1 unless a given length is shorter than that.
    pub fn least_stretch(&self) -> f64 {
        let links = self.links.iter().enumerate().flat_map(|(a, links)| links.iter().map(move |&(b, km)| (a, b, km)));
        links.fold(1.0, |least, (a, b, km)| least.min(km / self.crow_km(a, b)))
    }

    /// A new line through `stations`, as a service.
    pub fn service(&self, stations: &[usize]) -> Service {
        let lengths_km = stations.windows(2).map(|hop| self.hop_km(hop[0], hop[1])).collect();
        Service { stations: stations.to_vec(), lengths_km, bends: Vec::new() }
    }
}
