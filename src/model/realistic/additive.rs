//! Today's costs in the form that the fast scorer takes.

use super::graph::{RouteTree, walks_from};
use super::journeys::Planner;
use super::rides::Rides;
use super::today::Today;
use crate::city::{ByPlace, ByStation, PlaceId, RunningTime, Service, StationId};
use crate::model::{AdditiveCosts, Approach, CostRow, JourneyPlanner, SiteWalks};

pub struct Costs<'a> {
    today: &'a Today,
    planner: Planner<'a>,
}

impl<'a> Costs<'a> {
    pub fn new(today: &'a Today) -> Self {
        Self { today, planner: Planner::new(today, None) }
    }

    fn places(&self) -> impl Iterator<Item = PlaceId> + use<> {
        PlaceId::range(self.today.is_served.len())
    }

    /// None if no other station or site is within a walk.
    fn walks_from_site(&self, site: StationId) -> Option<SiteWalks> {
        let Today { distances, street, is_served, homes, graph, .. } = self.today;
        let walks: Vec<_> = walks_from(site, distances, *street, is_served.keys()).collect();
        if walks.is_empty() {
            return None;
        }
        let to_served = walks.iter().filter(|walk| is_served[walk.to]).map(|walk| (walk.to, walk.cost));
        let labels = RouteTree::new(&[graph], to_served).labels;
        let to_place = |place| homes.of(place).map_or(f64::INFINITY, |home| labels[home.station].cost + home.cost);
        let to_station = |station: StationId| {
            if is_served[station] {
                return labels[station].cost;
            }
            // Another site is reached by a last walk: from this one, or from a served station.
            let before = |from: StationId| if from == site { 0.0 } else { labels[from].cost };
            let last_walks = walks_from(station, distances, *street, is_served.keys());
            last_walks.map(|walk| before(walk.to) + walk.cost).fold(f64::INFINITY, f64::min)
        };
        Some(SiteWalks {
            to_places: self.places().map(to_place).collect(),
            to_stations: is_served.keys().map(to_station).collect(),
        })
    }
}

impl AdditiveCosts for Costs<'_> {
    fn offset(&self) -> f64 {
        0.0
    }

    fn row(&self, station: StationId) -> CostRow {
        let (today, from) = (self.today, self.planner.journeys_from(station.place()));
        let journeys: ByPlace<f64> = self.places().map(|to| from.to(to).cost).collect();
        if today.is_served[station] {
            let onward = |to| if today.connects(station.place(), to) { journeys[to] } else { f64::INFINITY };
            return CostRow { onward: self.places().map(onward).collect(), journeys, is_on_network: true, walks: None };
        }
        let walks = self.walks_from_site(station);
        let onward = |to| {
            let direct =
                today.homes.access_to_site(to, station, &today.distances).map_or(f64::INFINITY, |access| access.cost);
            walks.as_ref().map_or(direct, |walks| direct.min(walks.to_places[to]))
        };
        CostRow { onward: self.places().map(onward).collect(), journeys, is_on_network: false, walks }
    }

    fn approaches(&self, terminus: StationId) -> Vec<Approach> {
        let costs = rides_onto_extension(self.today, terminus);
        let from_terminus = costs[terminus];
        let reached = costs.into_iter_enumerated().filter(|(_, cost)| cost.is_finite());
        reached.map(|(station, cost)| Approach { station, extra_cost: cost - from_terminus }).collect()
    }
}

/// From each station, the cost of a ride onto an extension from `terminus`, without its minutes on new track.
/// Infinite where no extended service calls.
pub fn rides_onto_extension(today: &Today, terminus: StationId) -> ByStation<f64> {
    // The services are run on to one more station, at the terminus itself.
    let beyond = StationId::new(today.is_served.len());
    let stage = today.city.network.next_stage();
    let running_times = vec![RunningTime::Built { stage, speed: None }];
    let stub = Service { running_times, ..Service::new(vec![terminus, beyond], vec![0.0]) };
    let mut lines = today.city.network.lines().raw.to_vec();
    for service in lines.iter_mut().flat_map(|line| &mut line.services).filter(|service| service.ends_at(terminus)) {
        *service = service.extended_by(&stub);
    }
    let rides = Rides::new(&lines, beyond.index() + 1, &today.timetable, today.rides.boarding, stage);
    let mut costs: ByStation<f64> = vec![f64::INFINITY; beyond.index()].into();
    for ride in rides.pool(&rides.offers_from(beyond)) {
        costs[ride.to] = ride.cost - today.timetable.formula_minutes(0.0, None);
    }
    costs
}
