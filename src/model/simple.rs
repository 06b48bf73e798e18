//! The simple model: every train runs at one speed, nobody waits or walks, and riders use their own place's station.
//!
//! With other weights it also gives the paper's complexity.

use std::sync::Arc;

use typed_index_collections::{TiSlice, TiVec};

use super::{AdditiveCosts, CostModel, CostRow, Journey, JourneyPlanner, Journeys, Leg, Loads, RiddenLine};
use crate::city::{ByStation, Change, City, Distances, LineId, PlaceId, Service, ServiceId, StationId, StationPair};
use crate::params::{Parameters, Routing};
use crate::routing::{Router, Routes, Weights};

pub struct SimpleModel {
    city: Arc<City>,
    distances: Arc<Distances>,
    weights: Weights,
    routing: Routing,
    unserved_detour: f64,
    component: ByStation<usize>,
    line_of: TiVec<ServiceId, LineId>,
}

impl SimpleModel {
    pub const LIMITATIONS: &str = "The model leaves out new riders, waiting, crowding and terrain. \
        It moves today's trips onto their best routes, and prices every kilometre alike.";

    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, weights: Weights, parameters: &Parameters) -> Self {
        Self {
            city: city.clone(),
            distances: distances.clone(),
            weights,
            routing: parameters.routing,
            unserved_detour: parameters.unserved_detour,
            component: city.network.component_labels(),
            line_of: city.network.lines_of_services(),
        }
    }

    /// Routes over today's services and `added`.
    pub fn router<'a>(&'a self, added: impl IntoIterator<Item = &'a Service>) -> Router {
        let network = &self.city.network;
        Router::new(network.station_count(), network.services().chain(added), self.weights, self.routing)
    }

    /// Whether the pair has no route today.
    #[inline]
    pub fn is_unserved(&self, a: StationId, b: StationId) -> bool {
        self.component[a] != self.component[b]
    }

    /// What a pair with no route pays: a ride of `unserved-detour` times the straight-line distance.
    pub fn fallback_cost(&self, a: StationId, b: StationId) -> f64 {
        self.weights.km * self.unserved_detour * self.distances.straight_km(a, b)
    }

    /// The cost of the route, or the fallback if an unserved pair takes that. `routes` are those from `origin`.
    #[inline]
    pub fn cost(&self, routes: &Routes, origin: StationId, destination: StationId) -> f64 {
        if self.takes_route(routes, origin, destination) {
            routes.cost(destination)
        } else {
            self.fallback_cost(origin, destination)
        }
    }

    /// An unserved pair takes a new route only if that is cheaper than the fallback.
    #[inline]
    fn takes_route(&self, routes: &Routes, origin: StationId, destination: StationId) -> bool {
        !self.is_unserved(origin, destination) || routes.cost(destination) < self.fallback_cost(origin, destination)
    }
}

impl CostModel for SimpleModel {
    fn planner(&self, change: Option<&Change>) -> Box<dyn JourneyPlanner + '_> {
        let mut router = self.router([]);
        let new_service = change.map(|change| router.add_service(&self.distances.service(&change.stops)));
        Box::new(Planner { model: self, router, new_service })
    }

    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_> {
        let network = &self.city.network;
        let router = Router::new(network.station_count(), network.services(), self.weights, Routing::Matched);
        Box::new(Planner { model: self, router, new_service: None })
    }

    fn boarding_cost(&self, _change: &Change) -> f64 {
        self.weights.transfer
    }

    fn hop_cost(&self, from: StationId, to: StationId) -> f64 {
        self.weights.link(self.distances.hop_km(from, to))
    }
}

struct Planner<'a> {
    model: &'a SimpleModel,
    router: Router,
    new_service: Option<ServiceId>,
}

impl JourneyPlanner for Planner<'_> {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_> {
        let origin = origin.station();
        Box::new(RoutesFrom { planner: self, origin, routes: self.router.routes_from(origin) })
    }
}

impl AdditiveCosts for Planner<'_> {
    fn offset(&self) -> f64 {
        self.model.weights.offset()
    }

    fn row(&self, station: StationId) -> CostRow {
        let routes = self.router.routes_from(station);
        let stations = self.model.city.network.station_ids();
        let onward = |to| if to == station { 0.0 } else { routes.cost(to) + self.offset() };
        CostRow {
            onward: stations.clone().map(onward).collect(),
            journeys: stations.map(|to| self.model.cost(&routes, station, to)).collect(),
        }
    }
}

struct RoutesFrom<'a> {
    planner: &'a Planner<'a>,
    origin: StationId,
    routes: Routes<'a>,
}

impl RoutesFrom<'_> {
    fn takes_route(&self, destination: PlaceId) -> bool {
        self.planner.model.takes_route(&self.routes, self.origin, destination.station())
    }
}

impl Journeys for RoutesFrom<'_> {
    fn to(&self, destination: PlaceId) -> Journey {
        let station = destination.station();
        if self.takes_route(destination) {
            Journey { cost: self.routes.cost(station), transfers: self.routes.transfers(station) }
        } else {
            Journey { cost: self.planner.model.fallback_cost(self.origin, station), transfers: 0 }
        }
    }

    fn legs(&self, destination: PlaceId) -> Vec<Leg> {
        let mut legs = Vec::new();
        if self.takes_route(destination) {
            for ride in self.routes.rides_back(destination.station()) {
                let existing = self.planner.model.line_of.get(ride.service);
                let line = existing.map_or(RiddenLine::New, |&line| RiddenLine::Existing(line));
                legs.push(Leg { line, stations: ride.stations.to_vec() });
            }
        }
        legs.reverse();
        legs
    }

    fn add_loads(&self, trips: &TiSlice<PlaceId, f64>, loads: &mut Loads) {
        // All who alight at a station came by the same ride, so they are added up first, and its links are walked once.
        let mut alighting: ByStation<f64> = vec![0.0; trips.len()].into();
        for (destination, &trips) in trips.iter_enumerated() {
            if trips == 0.0 || !self.takes_route(destination) {
                continue;
            }
            let mut uses_new_track = false;
            for ride in self.routes.rides_back(destination.station()) {
                alighting[ride.alights_at()] += trips;
                uses_new_track |= Some(ride.service) == self.planner.new_service;
            }
            if uses_new_track {
                loads.new_riders += trips;
            }
        }
        for (station, &riders) in alighting.iter_enumerated() {
            let Some(ride) = self.routes.last_ride(station).filter(|_| riders > 0.0) else { continue };
            let links = if Some(ride.service) == self.planner.new_service {
                *loads.new_boardings.entry(ride.boards_at()).or_default() += riders;
                &mut loads.on_new_links
            } else {
                &mut loads.on_existing_links
            };
            for link in StationPair::along(ride.stations) {
                *links.entry(link).or_default() += riders;
            }
        }
    }
}
