//! The simple model: every train runs at one speed, nobody waits or walks, and riders use their own place's station.
//!
//! With other weights it also gives the paper's complexity.

use std::cell::RefCell;
use std::sync::Arc;

use foldhash::HashSet;
use typed_index_collections::{TiSlice, TiVec};

use super::{
    AdditiveCosts, Approach, CostModel, CostRow, Journey, JourneyPlanner, Journeys, Leg, Loads, Mode, RiddenLine,
};
use crate::city::{
    ByStation, Change, City, Demand, Distances, LineId, Network, PlaceId, Service, ServiceId, StationId, StationPair,
};
use crate::params::{Parameters, Routing};
use crate::routing::{Ride, Router, Routes, Weights};

pub struct SimpleModel {
    city: Arc<City>,
    distances: Arc<Distances>,
    weights: Weights,
    routing: Routing,
    unserved_detour: f64,
    /// A label for each station. Two stations have the same one if lines connected them before any change was built.
    component: ByStation<usize>,
}

impl SimpleModel {
    pub const LIMITATIONS: &str = "The simple model leaves out new riders, waiting, crowding and terrain. \
        It moves today's trips onto their best routes, and prices every kilometre alike.";

    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, weights: Weights, parameters: &Parameters) -> Self {
        Self {
            city: city.clone(),
            distances: distances.clone(),
            weights,
            routing: parameters.routing,
            unserved_detour: parameters.unserved_detour,
            component: city.network.component_labels_at(0),
        }
    }

    /// Returns a router over today's services and `added`.
    pub fn router<'a>(&'a self, added: impl IntoIterator<Item = &'a Service>) -> Router {
        let network = &self.city.network;
        Router::new(network.station_count(), network.services().chain(added), self.weights, self.routing)
    }

    /// Returns whether the pair had no route before any change was built. It keeps its fallback once one is.
    #[inline]
    pub fn is_unserved(&self, a: StationId, b: StationId) -> bool {
        self.component[a] != self.component[b]
    }

    /// Returns what a pair with no route pays: a ride of `unserved-detour` times the straight-line distance.
    pub fn fallback_cost(&self, a: StationId, b: StationId) -> f64 {
        self.weights.per_km * self.unserved_detour * self.distances.straight_km(a, b)
    }

    /// Returns the cost of the route, or the fallback if an unserved pair takes that. `routes` start at `origin`.
    #[inline]
    pub fn cost(&self, routes: &Routes, origin: StationId, destination: StationId) -> f64 {
        if self.takes_route(routes, origin, destination) {
            routes.cost(destination)
        } else {
            self.fallback_cost(origin, destination)
        }
    }

    /// Returns whether a pair takes its route. An unserved pair takes a new route only if that is cheaper than the
    /// fallback.
    #[inline]
    fn takes_route(&self, routes: &Routes, origin: StationId, destination: StationId) -> bool {
        !self.is_unserved(origin, destination) || routes.cost(destination) < self.fallback_cost(origin, destination)
    }
}

impl CostModel for SimpleModel {
    fn demand(&self) -> &Demand {
        &self.city.demand
    }

    fn sensitivity(&self) -> f64 {
        0.0
    }

    fn planner(&self, network: &Network) -> Box<dyn JourneyPlanner + '_> {
        Box::new(Planner::new(self, network, self.routing))
    }

    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_> {
        Box::new(Planner::new(self, &self.city.network, Routing::Matched))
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
    line_of: TiVec<ServiceId, LineId>,
    /// The links of each service that today's network lacks.
    new_links: TiVec<ServiceId, HashSet<StationPair>>,
    loads: RefCell<Loads>,
}

impl<'a> Planner<'a> {
    fn new(model: &'a SimpleModel, network: &Network, routing: Routing) -> Self {
        let first_new_stage = model.city.network.next_stage();
        let new_links = |service: &Service| {
            let links = service.staged_links().filter(|(_, stage)| *stage >= first_new_stage);
            links.map(|([a, b], _)| StationPair::new(a, b)).collect()
        };
        Self {
            model,
            router: Router::new(network.station_count(), network.services(), model.weights, routing),
            line_of: network.lines_of_services(),
            new_links: network.services().map(new_links).collect(),
            loads: RefCell::default(),
        }
    }

    fn is_new(&self, service: ServiceId, link: StationPair) -> bool {
        self.new_links[service].contains(&link)
    }

    fn uses_new_track(&self, ride: &Ride) -> bool {
        !self.new_links[ride.service].is_empty()
            && StationPair::along(ride.stations).any(|link| self.is_new(ride.service, link))
    }
}

impl JourneyPlanner for Planner<'_> {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_> {
        let origin = origin.station();
        Box::new(RoutesFrom { planner: self, origin, routes: self.router.routes_from(origin) })
    }

    fn loads(&self) -> Loads {
        self.loads.borrow().clone()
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
            is_on_network: true,
            walks: None,
        }
    }

    fn approaches(&self, terminus: StationId) -> Vec<Approach> {
        let mut approaches = vec![Approach { station: terminus, extra_cost: 0.0 }];
        for service in self.model.city.network.services().filter(|service| service.ends_at(terminus)) {
            let outward = if service.stations[0] == terminus { service } else { &service.reversed() };
            let mut extra_cost = 0.0;
            for (&station, &km) in outward.stations[1..].iter().zip(&outward.lengths_km) {
                extra_cost += self.model.weights.link(km);
                approaches.push(Approach { station, extra_cost });
            }
        }
        approaches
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
        if !self.takes_route(destination) {
            return vec![Leg::new(Mode::Unserved, vec![self.origin, destination.station()], self.to(destination).cost)];
        }
        let SimpleModel { weights, city, .. } = self.planner.model;
        // The legs are found from the destination back.
        let mut legs = Vec::new();
        for ride in self.routes.rides_back(destination.station()) {
            let line = RiddenLine::of(self.planner.line_of[ride.service], &city.network);
            let links: f64 = ride.lengths_km.iter().map(|&km| weights.link(km)).sum();
            // A route pays for each station that it passes, which its destination is not.
            let cost = if legs.is_empty() { links - weights.stop } else { links };
            legs.push(Leg::new(Mode::Ride { lines: vec![line] }, ride.stations.to_vec(), cost));
            if ride.boards_at() != self.origin {
                legs.push(Leg::new(Mode::Change, vec![ride.boards_at()], weights.transfer));
            }
        }
        legs.reverse();
        legs
    }

    fn assign(&self, trips: &TiSlice<PlaceId, f64>) {
        let (planner, loads) = (self.planner, &mut *self.planner.loads.borrow_mut());
        *loads.entries.entry(self.origin).or_default() += trips.iter().sum::<f64>();
        // All who alight at a station came by the same ride, so they are added up first, and its links are walked once.
        let mut alighting: ByStation<f64> = vec![0.0; trips.len()].into();
        for (destination, &trips) in trips.iter_enumerated() {
            if trips == 0.0 || !self.takes_route(destination) {
                continue;
            }
            let mut uses_new_track = false;
            for ride in self.routes.rides_back(destination.station()) {
                alighting[ride.alights_at()] += trips;
                uses_new_track |= planner.uses_new_track(&ride);
            }
            if uses_new_track {
                loads.new_riders += trips;
            }
        }
        for (station, &riders) in alighting.iter_enumerated() {
            let Some(ride) = self.routes.last_ride(station).filter(|_| riders > 0.0) else { continue };
            if planner.uses_new_track(&ride) {
                *loads.new_boardings.entry(ride.boards_at()).or_default() += riders;
            }
            for link in StationPair::along(ride.stations) {
                let links = if planner.is_new(ride.service, link) {
                    &mut loads.on_new_links
                } else {
                    &mut loads.on_existing_links
                };
                *links.entry(link).or_default() += riders;
            }
        }
    }
}
