//! Journeys between places: to a station on the street, a route, and from another station on the street.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;
use typed_index_collections::TiSlice;

use super::access::Access;
use super::graph::{Graph, RouteTree, Step, TIE};
use super::rides::{Rides, wait_minutes};
use super::today::Today;
use crate::city::{ByPlace, ByStation, Change, Colour, PlaceId, StationId, StationPair};
use crate::model::{Journey, JourneyPlanner, Journeys, Leg, Loads, Mode, RiddenLine};

pub struct Planner<'a> {
    today: &'a Today,
    built: Option<Built>,
    /// The stations that each place may use, its home first.
    accesses: ByPlace<Vec<Access>>,
    /// Kept for each station that more than one place uses.
    trees: BTreeMap<StationId, OnceCell<Rc<RouteTree>>>,
    assigned: RefCell<Assigned>,
}

/// What a change adds to today's network.
struct Built {
    stage: u32,
    rides: Rides,
    graph: Graph,
}

/// Riders are added up by ride first, since finding a ride's links takes longer.
#[derive(Default)]
struct Assigned {
    /// By the station of boarding, then by the station of alighting and the ride's stage.
    riders: BTreeMap<StationId, HashMap<(StationId, u32), f64>>,
    entries: HashMap<StationId, f64>,
    new_riders: f64,
}

impl<'a> Planner<'a> {
    pub fn new(today: &'a Today, change: Option<&Change>) -> Self {
        let (network, distances) = (&today.city.network, &today.distances);
        let mut accesses: ByPlace<Vec<Access>> =
            PlaceId::range(network.station_count()).map(|place| today.homes.of(place).into_iter().collect()).collect();
        let built = change.map(|change| {
            let (stage, lines) =
                (network.next_stage(), change.lines_after(network, today.operation, "", Colour([0; 3])));
            let rides = Rides::new(&lines, network.station_count(), &today.timetable, today.rides.boarding, stage);
            let mut is_served = today.is_served.clone();
            let mut new_sites = Vec::new();
            for &stop in lines.iter().flat_map(|line| &line.services).flat_map(|service| &service.stations) {
                if !std::mem::replace(&mut is_served[stop], true) {
                    new_sites.push(stop);
                }
            }
            new_sites.sort_by_key(|&site| network.text_rank(site));
            for (place, accesses) in accesses.iter_mut_enumerated() {
                accesses
                    .extend(new_sites.iter().filter_map(|&site| today.homes.access_to_site(place, site, distances)));
            }
            Built { graph: Graph::new(&rides, stage, &new_sites, &is_served, distances, today.street), stage, rides }
        });
        let mut trees = BTreeMap::new();
        for (place, accesses) in accesses.iter_enumerated() {
            let others = accesses.iter().filter(|access| access.station != place.station());
            trees.extend(others.map(|access| (access.station, OnceCell::new())));
        }
        Self { today, built, accesses, trees, assigned: RefCell::default() }
    }

    fn tree_from(&self, station: StationId) -> Rc<RouteTree> {
        let grow = || {
            let graphs: Vec<&Graph> =
                [&self.today.graph].into_iter().chain(self.built.as_ref().map(|built| &built.graph)).collect();
            Rc::new(RouteTree::new(&graphs, [(station, 0.0)]))
        };
        match self.trees.get(&station) {
            Some(kept) => kept.get_or_init(grow).clone(),
            None => grow(),
        }
    }

    fn is_new(&self, stage: u32) -> bool {
        self.built.as_ref().is_some_and(|built| built.stage == stage)
    }

    fn rides_of(&self, stage: u32) -> &Rides {
        match &self.built {
            Some(built) if built.stage == stage => &built.rides,
            _ => &self.today.rides,
        }
    }

    /// Reaching the platform, waiting and riding.
    fn ride_legs(&self, from: StationId, to: StationId, stage: u32, is_first: bool) -> [Leg; 3] {
        let rides = self.rides_of(stage);
        let offers = rides.offers_from(from);
        let ride =
            rides.pool(&offers).find(|ride| (ride.to, ride.stage) == (to, stage)).expect("the route took this ride");
        let mut lines = Vec::new();
        for offer in ride.offers {
            let is_existing = offer.line.index() < self.today.city.network.lines().len();
            let line = if is_existing { RiddenLine::Existing(offer.line) } else { RiddenLine::New };
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        let wait = wait_minutes(ride.frequency);
        [
            Leg::new(
                if is_first { Mode::ToPlatform } else { Mode::Change },
                vec![from],
                rides.boarding.transfer_minutes,
            ),
            Leg { mode: Mode::Wait, stations: vec![from], minutes: wait, cost: rides.boarding.wait_weight * wait },
            Leg::new(Mode::Ride { lines }, rides.stations(&ride.offers[0]).to_vec(), ride.running_minutes),
        ]
    }

    /// Shares the riders from one station among the offers of their rides, by frequency.
    fn add_link_loads(
        &self,
        from: StationId,
        riders: &HashMap<(StationId, u32), f64>,
        rides: &Rides,
        are_new: bool,
        loads: &mut Loads,
    ) {
        let offers = rides.offers_from(from);
        for ride in rides.pool(&offers).filter(|ride| self.is_new(ride.stage) == are_new) {
            let Some(&riders) = riders.get(&(ride.to, ride.stage)) else { continue };
            if are_new {
                *loads.new_boardings.entry(from).or_default() += riders;
            }
            for offer in ride.offers {
                for (link, &stage) in StationPair::along(rides.stations(offer)).zip(rides.stages(offer)) {
                    let links = if self.is_new(stage) { &mut loads.on_new_links } else { &mut loads.on_existing_links };
                    *links.entry(link).or_default() += riders * offer.frequency / ride.frequency;
                }
            }
        }
    }
}

impl JourneyPlanner for Planner<'_> {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_> {
        let trees = self.accesses[origin].iter().map(|access| self.tree_from(access.station)).collect();
        Box::new(JourneysFrom { planner: self, origin, trees })
    }

    fn loads(&self) -> Loads {
        let assigned = self.assigned.borrow();
        let mut loads =
            Loads { entries: assigned.entries.clone(), new_riders: assigned.new_riders, ..Loads::default() };
        for (&from, riders) in &assigned.riders {
            self.add_link_loads(from, riders, &self.today.rides, false, &mut loads);
            if let Some(built) = &self.built {
                self.add_link_loads(from, riders, &built.rides, true, &mut loads);
            }
        }
        loads
    }
}

struct JourneysFrom<'a> {
    planner: &'a Planner<'a>,
    origin: PlaceId,
    /// For each station that the origin may use.
    trees: Vec<Rc<RouteTree>>,
}

#[derive(Clone, Copy)]
struct Choice {
    cost: f64,
    /// None if the whole journey is on the street.
    route: Option<Route>,
}

#[derive(Clone, Copy)]
struct Route {
    /// An index into the origin's accesses.
    entry: usize,
    exit: Access,
}

impl JourneysFrom<'_> {
    /// Riders go from home to home, as they do today, unless another pair of stations is cheaper.
    fn choose(&self, destination: PlaceId) -> Choice {
        let Planner { today, accesses, .. } = self.planner;
        let (entries, exits) = (&accesses[self.origin], &accesses[destination]);
        let by = |entry: usize, exit: Access| Choice {
            cost: entries[entry].cost + self.trees[entry].labels[exit.station].cost + exit.cost,
            route: Some(Route { entry, exit }),
        };
        let mut best = match today.connects(self.origin, destination) {
            true => by(0, exits[0]),
            false => Choice { cost: today.street_cost(self.origin, destination), route: None },
        };
        for (entry, access) in entries.iter().enumerate() {
            for &exit in exits.iter().filter(|exit| exit.station != access.station) {
                let other = by(entry, exit);
                if other.cost < best.cost - TIE {
                    best = other;
                }
            }
        }
        best
    }
}

impl Journeys for JourneysFrom<'_> {
    fn to(&self, destination: PlaceId) -> Journey {
        let Choice { cost, route } = self.choose(destination);
        let rides = route.map_or(0, |route| self.trees[route.entry].labels[route.exit.station].rides);
        Journey { cost, transfers: rides.saturating_sub(1) }
    }

    fn legs(&self, destination: PlaceId) -> Vec<Leg> {
        let Today { street, distances, .. } = self.planner.today;
        let (origin, end) = (self.origin.station(), destination.station());
        let on_street =
            |from, to| (from != to).then(|| street.surface_leg([from, to], distances.straight_km(from, to)));
        let Some(Route { entry, exit }) = self.choose(destination).route else {
            return on_street(origin, end).into_iter().collect();
        };
        // From the destination back.
        let mut legs: Vec<Leg> = on_street(exit.station, end).into_iter().collect();
        let (labels, mut to) = (&self.trees[entry].labels, exit.station);
        while let Some((from, step)) = labels[to].last {
            match step {
                Step::Walk => legs.push(street.walk_leg([from, to], distances.straight_km(from, to))),
                Step::Ride { stage } => {
                    legs.extend(self.planner.ride_legs(from, to, stage, labels[to].rides == 1).into_iter().rev())
                }
            }
            to = from;
        }
        legs.extend(on_street(origin, to));
        legs.reverse();
        legs
    }

    fn assign(&self, trips: &TiSlice<PlaceId, f64>) {
        let (planner, assigned) = (self.planner, &mut *self.planner.assigned.borrow_mut());
        let entries = &planner.accesses[self.origin];
        // For each tree, the riders whose route ends at a station, and then also those who go on from it.
        let mut reaching: Vec<ByStation<f64>> = vec![vec![0.0; trips.len()].into(); self.trees.len()];
        let mut entering = vec![0.0; entries.len()];
        for (destination, &trips) in trips.iter_enumerated().filter(|(_, trips)| **trips > 0.0) {
            match self.choose(destination).route {
                Some(Route { entry, exit }) => {
                    entering[entry] += trips;
                    reaching[entry][exit.station] += trips;
                    if planner.is_new(self.trees[entry].labels[exit.station].stage) {
                        assigned.new_riders += trips;
                    }
                }
                // So that a station's entries today are those of the demand.
                None if planner.today.homes.of(self.origin).is_some() => entering[0] += trips,
                None => {}
            }
        }
        for (access, trips) in entries.iter().zip(entering) {
            *assigned.entries.entry(access.station).or_default() += trips;
        }
        for (tree, reaching) in self.trees.iter().zip(&mut reaching) {
            for &to in tree.order.iter().rev() {
                let riders = reaching[to];
                let Some((from, step)) = tree.labels[to].last.filter(|_| riders > 0.0) else { continue };
                reaching[from] += riders;
                if let Step::Ride { stage } = step {
                    *assigned.riders.entry(from).or_default().entry((to, stage)).or_default() += riders;
                }
            }
        }
    }
}
