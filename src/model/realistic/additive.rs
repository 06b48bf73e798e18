//! Today's costs in the form that the fast scorer takes.

use super::access::Access;
use super::graph::{RouteTree, walks_from};
use super::journeys::Planner;
use super::rides::Rides;
use super::supply::{Assumptions, Supply};
use super::today::Today;
use crate::city::{ByPlace, ByStation, PlaceId, RunningTime, Service, StationId};
use crate::model::{AdditiveCosts, Approach, CostRow, JourneyPlanner, SiteWalks};

pub struct Costs<'a> {
    today: &'a Today,
    planner: Planner<'a>,
}

impl<'a> Costs<'a> {
    pub fn new(today: &'a Today) -> Self {
        Self { today, planner: Planner::new(today, today.supply()) }
    }

    /// Returns the least cost to each place, from where `tree` starts.
    fn minutes_to_places(&self, tree: &RouteTree) -> ByPlace<f64> {
        let by = |access: &Access| tree.labels[access.station].felt_minutes + access.felt_minutes;
        let accesses = self.planner.supply.accesses.iter();
        accesses.map(|accesses| accesses.iter().map(by).fold(f64::INFINITY, f64::min)).collect()
    }

    /// Returns the costs of the journeys that begin with a walk from `site`, or `None` if no other station or site is
    /// within a walk.
    fn walks_from_site(&self, site: StationId) -> Option<SiteWalks> {
        let (distances, street) = (&self.today.distances, self.today.assumptions.street);
        let Supply { is_served, graph, .. } = &self.planner.supply;
        let walks: Vec<_> = walks_from(site, distances, street, is_served.keys()).collect();
        if walks.is_empty() {
            return None;
        }
        let to_served = walks.iter().filter(|walk| is_served[walk.to]).map(|walk| (walk.to, walk.felt_minutes));
        let tree = RouteTree::new(graph, to_served);
        let to_station = |station: StationId| {
            if is_served[station] {
                return tree.labels[station].felt_minutes;
            }
            // Another site is reached by a last walk: from this one, or from a served station.
            let before = |from: StationId| if from == site { 0.0 } else { tree.labels[from].felt_minutes };
            let last_walks = walks_from(station, distances, street, is_served.keys());
            last_walks.map(|walk| before(walk.to) + walk.felt_minutes).fold(f64::INFINITY, f64::min)
        };
        Some(SiteWalks {
            minutes_to_places: self.minutes_to_places(&tree),
            to_stations: is_served.keys().map(to_station).collect(),
        })
    }
}

impl AdditiveCosts for Costs<'_> {
    fn offset(&self) -> f64 {
        0.0
    }

    fn row(&self, station: StationId) -> CostRow {
        let (supply, from) = (&self.planner.supply, self.planner.journeys_from(station.place()));
        let journeys: ByPlace<f64> = supply.accesses.keys().map(|to| from.to(to).cost).collect();
        if supply.is_served[station] {
            let onward = self.minutes_to_places(&self.planner.tree_from(station));
            return CostRow { onward, journeys, is_on_network: true, walks: None };
        }
        let walks = self.walks_from_site(station);
        let onward = |to: PlaceId| {
            let access = self.today.assumptions.homes.access_to_site(to, station, &self.today.distances);
            let direct = access.map_or(f64::INFINITY, |access| access.felt_minutes);
            walks.as_ref().map_or(direct, |walks| direct.min(walks.minutes_to_places[to]))
        };
        CostRow { onward: supply.accesses.keys().map(onward).collect(), journeys, is_on_network: false, walks }
    }

    fn approaches(&self, terminus: StationId) -> Vec<Approach> {
        let costs = minutes_onto_extension(self.today, terminus);
        let from_terminus = costs[terminus];
        let reached = costs.into_iter_enumerated().filter(|(_, cost)| cost.is_finite());
        reached.map(|(station, cost)| Approach { station, extra_cost: cost - from_terminus }).collect()
    }
}

/// Returns the cost of a ride from each station onto an extension from `terminus`, without its minutes on new track.
/// It is infinite where no extended service calls.
pub fn minutes_onto_extension(today: &Today, terminus: StationId) -> ByStation<f64> {
    // The services are run on to one more station, at the terminus itself.
    let Assumptions { timetable, boarding, .. } = &today.assumptions;
    let beyond = StationId::new(today.city.network.station_count());
    let stage = today.city.network.next_stage();
    let running_times = vec![RunningTime::Built { stage, speed_kmh: None }];
    let stub = Service { running_times, ..Service::new(vec![terminus, beyond], vec![0.0]) };
    let mut lines = today.city.network.lines().raw.to_vec();
    for service in lines.iter_mut().flat_map(|line| &mut line.services).filter(|service| service.ends_at(terminus)) {
        *service = service.extended_by(&stub);
    }
    let rides = Rides::new(&lines, beyond.index() + 1, timetable, *boarding, stage);
    let mut costs: ByStation<f64> = vec![f64::INFINITY; beyond.index()].into();
    for ride in rides.pool(&rides.offers_from(beyond)) {
        costs[ride.to] = ride.felt_minutes - timetable.formula_minutes(0.0, None);
    }
    costs
}
