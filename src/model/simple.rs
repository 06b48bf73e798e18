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
    ByStation, Change, ChangeKind, City, Demand, Distances, LineId, PlaceId, Service, ServiceId, StationId, StationPair,
};
use crate::params::{Parameters, Routing};
use crate::routing::{Ride, Router, Routes, Weights};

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
    pub const LIMITATIONS: &str = "The simple model leaves out new riders, waiting, crowding and terrain. \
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
    fn demand(&self) -> &Demand {
        &self.city.demand
    }

    fn sensitivity(&self) -> f64 {
        0.0
    }

    fn planner(&self, change: Option<&Change>) -> Box<dyn JourneyPlanner + '_> {
        let Some(change) = change else { return Box::new(Planner::of_today(self, self.router([]))) };
        let (network, track) = (&self.city.network, self.distances.service(&change.stops));
        let mut runs_on_new_track: TiVec<ServiceId, bool> = network.services().map(|it| change.extends(it)).collect();
        let router = match change.kind {
            ChangeKind::NewLine => {
                let mut router = self.router([]);
                router.add_service(&track);
                runs_on_new_track.push(true);
                router
            }
            ChangeKind::Extension => {
                let extend = |service: &Service| {
                    if change.extends(service) { service.extended_by(&track) } else { service.clone() }
                };
                let services: Vec<Service> = network.services().map(extend).collect();
                Router::new(network.station_count(), &services, self.weights, self.routing)
            }
        };
        let new_links = StationPair::along(&change.stops).collect();
        Box::new(Planner { runs_on_new_track, new_links, ..Planner::of_today(self, router) })
    }

    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_> {
        let network = &self.city.network;
        let router = Router::new(network.station_count(), network.services(), self.weights, Routing::Matched);
        Box::new(Planner::of_today(self, router))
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
    /// Empty without a change.
    runs_on_new_track: TiVec<ServiceId, bool>,
    new_links: HashSet<StationPair>,
    loads: RefCell<Loads>,
}

impl<'a> Planner<'a> {
    fn of_today(model: &'a SimpleModel, router: Router) -> Self {
        Self {
            model,
            router,
            runs_on_new_track: TiVec::new(),
            new_links: HashSet::default(),
            loads: RefCell::default(),
        }
    }

    fn is_new(&self, service: ServiceId, link: StationPair) -> bool {
        self.runs_on_new_track.get(service) == Some(&true) && self.new_links.contains(&link)
    }

    fn uses_new_track(&self, ride: &Ride) -> bool {
        self.runs_on_new_track.get(ride.service) == Some(&true)
            && StationPair::along(ride.stations).any(|link| self.new_links.contains(&link))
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
        let SimpleModel { weights, line_of, .. } = self.planner.model;
        // From the destination back.
        let mut legs = Vec::new();
        for ride in self.routes.rides_back(destination.station()) {
            let line = line_of.get(ride.service).map_or(RiddenLine::New, |&line| RiddenLine::Existing(line));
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
