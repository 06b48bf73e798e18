//! Journeys between places: to a station on the street, a route, and from another station on the street.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;
use typed_index_collections::TiSlice;

use super::access::Access;
use super::graph::{RouteTree, Step, TIE_MINUTES};
use super::rides::wait_minutes;
use super::supply::Supply;
use super::today::Today;
use crate::city::{ByStation, PlaceId, StationId, StationPair};
use crate::model::{Journey, JourneyPlanner, Journeys, Leg, Loads, Mode, RiddenLine};

pub struct Planner<'a> {
    today: &'a Today,
    pub supply: Supply,
    /// Track of this stage or a later one is not part of today's network.
    first_new_stage: u32,
    /// The route tree of each station that more than one place uses.
    trees: BTreeMap<StationId, OnceCell<Rc<RouteTree>>>,
    /// The latest of the other trees, which is often asked for twice in a row.
    last_tree: RefCell<Option<Rc<RouteTree>>>,
    assigned: RefCell<Assigned>,
}

/// The riders that have been assigned. They are added up by ride first, since finding a ride's links takes longer.
#[derive(Default)]
struct Assigned {
    /// The riders by the station of boarding, then by the station of alighting and the ride's stage.
    riders: BTreeMap<StationId, HashMap<(StationId, u32), f64>>,
    entries: HashMap<StationId, f64>,
    new_riders: f64,
}

impl<'a> Planner<'a> {
    pub fn new(today: &'a Today, supply: Supply) -> Self {
        let mut trees = BTreeMap::new();
        for (place, accesses) in supply.accesses.iter_enumerated() {
            let others = accesses.iter().filter(|access| access.station != place.station());
            trees.extend(others.map(|access| (access.station, OnceCell::new())));
        }
        let first_new_stage = today.city.network.next_stage();
        Self { today, supply, first_new_stage, trees, last_tree: RefCell::default(), assigned: RefCell::default() }
    }

    pub fn tree_from(&self, station: StationId) -> Rc<RouteTree> {
        let grow = || Rc::new(RouteTree::new(&self.supply.graph, [(station, 0.0)]));
        match self.trees.get(&station) {
            Some(kept) => kept.get_or_init(grow).clone(),
            None => {
                let mut last = self.last_tree.borrow_mut();
                last.take_if(|tree| tree.order[0] != station);
                last.get_or_insert_with(grow).clone()
            }
        }
    }

    fn is_new(&self, stage: u32) -> bool {
        stage >= self.first_new_stage
    }

    /// Returns the legs of one ride: reaching the platform, waiting and riding.
    fn ride_legs(&self, from: StationId, to: StationId, stage: u32, is_first: bool) -> [Leg; 3] {
        let rides = &self.supply.rides;
        let offers = rides.offers_from(from);
        let ride =
            rides.pool(&offers).find(|ride| (ride.to, ride.stage) == (to, stage)).expect("the route took this ride");
        let mut lines = Vec::new();
        for offer in ride.offers {
            let line = RiddenLine::of(offer.line, &self.today.city.network);
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        let wait = wait_minutes(ride.trains_per_minute);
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
    fn add_link_loads(&self, from: StationId, riders: &HashMap<(StationId, u32), f64>, loads: &mut Loads) {
        let rides = &self.supply.rides;
        let offers = rides.offers_from(from);
        for ride in rides.pool(&offers) {
            let Some(&riders) = riders.get(&(ride.to, ride.stage)) else { continue };
            if self.is_new(ride.stage) {
                *loads.new_boardings.entry(from).or_default() += riders;
            }
            for offer in ride.offers {
                for (link, &stage) in StationPair::along(rides.stations(offer)).zip(rides.stages(offer)) {
                    let links = if self.is_new(stage) { &mut loads.on_new_links } else { &mut loads.on_existing_links };
                    *links.entry(link).or_default() += riders * offer.trains_per_minute / ride.trains_per_minute;
                }
            }
        }
    }
}

impl JourneyPlanner for Planner<'_> {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_> {
        let trees = self.supply.accesses[origin].iter().map(|access| self.tree_from(access.station)).collect();
        Box::new(JourneysFrom { planner: self, origin, trees })
    }

    fn loads(&self) -> Loads {
        let assigned = self.assigned.borrow();
        let mut loads =
            Loads { entries: assigned.entries.clone(), new_riders: assigned.new_riders, ..Loads::default() };
        for (&from, riders) in &assigned.riders {
            self.add_link_loads(from, riders, &mut loads);
        }
        loads
    }
}

struct JourneysFrom<'a> {
    planner: &'a Planner<'a>,
    origin: PlaceId,
    /// The routes from each station that the origin may use.
    trees: Vec<Rc<RouteTree>>,
}

#[derive(Clone, Copy)]
struct Choice {
    felt_minutes: f64,
    /// The route between stations. A journey that is all on the street has none.
    route: Option<Route>,
}

#[derive(Clone, Copy)]
struct Route {
    /// An index into the origin's accesses.
    entry: usize,
    exit: Access,
}

impl JourneysFrom<'_> {
    /// Chooses the journey to `destination`. Riders go from home to home, as they did before any change, unless another
    /// pair of stations is cheaper.
    fn choose(&self, destination: PlaceId) -> Choice {
        let Planner { today, supply, .. } = self.planner;
        let (entries, exits) = (&supply.accesses[self.origin], &supply.accesses[destination]);
        let by = |entry: usize, exit: Access| Choice {
            felt_minutes: entries[entry].felt_minutes
                + self.trees[entry].labels[exit.station].felt_minutes
                + exit.felt_minutes,
            route: Some(Route { entry, exit }),
        };
        let mut best = if supply.connects(self.origin, destination) {
            by(0, exits[0])
        } else {
            let km = today.distances.straight_km(self.origin.station(), destination.station());
            Choice { felt_minutes: today.assumptions.street.surface(km), route: None }
        };
        for (entry, access) in entries.iter().enumerate() {
            for &exit in exits.iter().filter(|exit| exit.station != access.station) {
                let other = by(entry, exit);
                if other.felt_minutes < best.felt_minutes - TIE_MINUTES {
                    best = other;
                }
            }
        }
        best
    }
}

impl Journeys for JourneysFrom<'_> {
    fn to(&self, destination: PlaceId) -> Journey {
        let Choice { felt_minutes, route } = self.choose(destination);
        let rides = route.map_or(0, |route| self.trees[route.entry].labels[route.exit.station].rides);
        Journey { cost: felt_minutes, transfers: rides.saturating_sub(1) }
    }

    fn legs(&self, destination: PlaceId) -> Vec<Leg> {
        let (street, distances) = (self.planner.today.assumptions.street, &self.planner.today.distances);
        let (origin, end) = (self.origin.station(), destination.station());
        let on_street =
            |from, to| (from != to).then(|| street.surface_leg([from, to], distances.straight_km(from, to)));
        let Some(Route { entry, exit }) = self.choose(destination).route else {
            return on_street(origin, end).into_iter().collect();
        };
        // The legs are found from the destination back.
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
        let entries = &planner.supply.accesses[self.origin];
        // For each tree, this holds the riders whose route ends at a station, and then also those who go on from it.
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
                // Trips that are all on the street count at their home, so that a station's entries today are those of
                // the demand.
                None if planner.today.assumptions.homes.of(self.origin).is_some() => entering[0] += trips,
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
