//! A city under one set of parameters: what every score is a function of.

use std::sync::{Arc, OnceLock};

use super::distances::Distances;
use super::exact::{Measure, Totals};
use super::insight::Loads;
use crate::city::{City, Service};
use crate::params::Parameters;
use crate::routing::{Router, Routes};

pub struct Study {
    pub city: Arc<City>,
    pub distances: Arc<Distances>,
    pub parameters: Parameters,
    pub(super) route_km: f64,
    piece_of: Vec<usize>,
    /// Today's totals by [`Measure`], worked out when first needed.
    pub(super) today: [OnceLock<Totals>; 2],
    pub(super) loads_today: OnceLock<Loads>,
}

/// How the riders of one pair travel.
#[derive(Clone, Copy)]
pub(super) struct Journey {
    pub cost: f64,
    /// False if they are unserved, and pay the fallback.
    pub rides: bool,
}

impl Study {
    pub fn new(city: Arc<City>, parameters: Parameters) -> Self {
        Self {
            distances: Arc::new(Distances::new(&city.network)),
            route_km: city.network.route_km(),
            piece_of: city.network.piece_of_each(),
            today: Default::default(),
            loads_today: OnceLock::new(),
            city,
            parameters,
        }
    }

    /// The same city, without measuring its distances again.
    pub fn under(&self, parameters: Parameters) -> Self {
        let (city, distances, piece_of) = (self.city.clone(), self.distances.clone(), self.piece_of.clone());
        Self {
            city,
            distances,
            parameters,
            route_km: self.route_km,
            piece_of,
            today: Default::default(),
            loads_today: OnceLock::new(),
        }
    }

    pub fn stations(&self) -> usize {
        self.city.network.len()
    }

    /// Routes over today's lines, and over `line` if it has a hop.
    pub fn router(&self, measure: Measure, line: &[usize]) -> Router {
        let today = self.router_with(measure, []);
        if line.len() < 2 { today } else { today.with(&self.distances.service(line)) }
    }

    /// Routes over today's lines and `added`.
    pub fn router_with<'a>(&'a self, measure: Measure, added: impl IntoIterator<Item = &'a Service>) -> Router {
        let services = self.city.network.services().chain(added);
        Router::new(self.stations(), services, measure.weights(&self.parameters), self.parameters.routing)
    }

    pub fn is_unserved(&self, a: usize, b: usize) -> bool {
        self.piece_of[a] != self.piece_of[b]
    }

    /// What a pair with no route pays: a ride of `unserved-detour` times the crow's way.
    pub(super) fn fallback(&self, measure: Measure, a: usize, b: usize) -> f64 {
        measure.weights(&self.parameters).km * self.parameters.unserved_detour * self.distances.crow_km(a, b)
    }

    /// `routes` are those from `origin`.
    #[inline]
    pub(super) fn journey(&self, measure: Measure, routes: &Routes, origin: usize, destination: usize) -> Journey {
        let cost = routes.cost(destination);
        let fallback = self.is_unserved(origin, destination).then(|| self.fallback(measure, origin, destination));
        match fallback {
            Some(fallback) if fallback <= cost => Journey { cost: fallback, rides: false },
            _ => Journey { cost, rides: true },
        }
    }
}
