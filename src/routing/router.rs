//! Finds best routes by scanning along services until no station improves, as RAPTOR does (Delling et al., 2012).

use super::Weights;
use super::label::{Label, Rank};
use crate::city::{ByStation, Service, ServiceId, StationId};
use crate::params::Routing;

pub struct Router {
    directions: Vec<Direction>,
    /// For each station, the indices of the directions that call there.
    directions_at: ByStation<Vec<usize>>,
    weights: Weights,
    routing: Routing,
}

/// A service in one direction.
struct Direction {
    service: ServiceId,
    stations: Vec<StationId>,
    lengths_km: Vec<f64>,
    /// The rank that each link adds to a label.
    link_ranks: Vec<Rank>,
    calls_twice: bool,
}

/// The best routes from one origin.
pub struct Routes<'a> {
    router: &'a Router,
    origin: StationId,
    labels: ByStation<Label>,
}

/// The part of a route that is ridden on one service.
#[derive(Clone, Copy, Debug)]
pub struct Ride<'a> {
    /// The index of the service among those that the router was given.
    pub service: ServiceId,
    /// The stations from boarding to alighting.
    pub stations: &'a [StationId],
    pub lengths_km: &'a [f64],
}

impl Router {
    pub fn new<'a>(
        stations: usize,
        services: impl IntoIterator<Item = &'a Service>,
        weights: Weights,
        routing: Routing,
    ) -> Self {
        let directions_at = vec![Vec::new(); stations].into();
        let mut router = Self { directions: Vec::new(), directions_at, weights, routing };
        let mut directions = Vec::new();
        for (index, service) in services.into_iter().enumerate() {
            let stage = service.opening_stage();
            directions.extend(router.both_directions(service, ServiceId::new(index)).map(|it| (stage, it)));
        }
        // Of two equal routes the first found is kept. That must be the older, whatever the order in a file.
        directions.sort_by(|(stage, a), (other_stage, b)| (stage, &a.stations).cmp(&(other_stage, &b.stations)));
        for (_, direction) in directions {
            router.add_direction(direction);
        }
        router
    }

    fn both_directions(&self, service: &Service, id: ServiceId) -> [Direction; 2] {
        let (mut stations, mut lengths_km) = (service.stations.clone(), service.lengths_km.clone());
        if service.is_ring() {
            // A ring goes round twice, so that a ride can pass through its first station.
            stations.extend_from_within(1..);
            lengths_km.extend_from_within(..);
        }
        let direction = |stations, lengths_km: Vec<f64>| {
            let link_ranks = lengths_km.iter().map(|&km| self.rank(self.weights.link(km), km, 0.0)).collect();
            Direction { service: id, stations, lengths_km, link_ranks, calls_twice: false }
        };
        let back = direction(stations.iter().rev().copied().collect(), lengths_km.iter().rev().copied().collect());
        [direction(stations, lengths_km), back]
    }

    fn add_direction(&mut self, mut direction: Direction) {
        let index = self.directions.len();
        for &station in &direction.stations {
            direction.calls_twice |= self.directions_at[station].last() == Some(&index);
            self.directions_at[station].push(index);
        }
        self.directions.push(direction);
    }

    fn rank(&self, cost: f64, km: f64, boardings: f64) -> Rank {
        match self.routing {
            Routing::Matched => Rank { primary: cost, tie_break: boardings },
            Routing::Shortest => Rank { primary: km, tie_break: cost },
            Routing::FewestTransfers => Rank { primary: boardings, tie_break: cost },
        }
    }

    pub fn routes_from(&self, origin: StationId) -> Routes<'_> {
        let mut labels: ByStation<Label> = vec![Label::UNREACHED; self.directions_at.len()].into();
        labels[origin] = Label::ORIGIN;
        let mut needs_scan = vec![false; self.directions.len()];
        for &direction in &self.directions_at[origin] {
            needs_scan[direction] = true;
        }
        while needs_scan.contains(&true) {
            for direction in 0..self.directions.len() {
                if std::mem::take(&mut needs_scan[direction]) {
                    self.scan(direction, &mut labels, &mut needs_scan);
                    // Boarding the direction that was just left gains nothing, unless it calls at a station twice.
                    needs_scan[direction] &= self.directions[direction].calls_twice;
                }
            }
        }
        Routes { router: self, origin, labels }
    }

    /// Rides one direction from end to end: alights where that improves a station, and boards where that beats staying
    /// on.
    fn scan(&self, index: usize, labels: &mut ByStation<Label>, needs_scan: &mut [bool]) {
        let direction = &self.directions[index];
        let boarding = self.rank(self.weights.transfer, 0.0, 1.0);
        let mut aboard = Label::UNREACHED;
        for (position, &station) in direction.stations.iter().enumerate() {
            let here = &mut labels[station];
            if aboard.beats(here) {
                *here = Label { alight: position as u32, ..aboard };
                for &other in &self.directions_at[station] {
                    needs_scan[other] = true;
                }
            } else {
                let boarded = Label {
                    rank: here.rank + boarding,
                    boardings: here.boardings + 1,
                    direction: index as u32,
                    board: position as u32,
                    alight: 0,
                };
                if boarded.beats(&aboard) {
                    aboard = boarded;
                }
            }
            if let Some(&link) = direction.link_ranks.get(position) {
                aboard.rank = aboard.rank + link;
            }
        }
    }
}

impl<'a> Routes<'a> {
    /// Returns the cost of the route to `destination`, which is infinite where there is no route.
    #[inline]
    pub fn cost(&self, destination: StationId) -> f64 {
        let rank = self.labels[destination].rank;
        let charged = if self.router.routing == Routing::Matched { rank.primary } else { rank.tie_break };
        (charged - self.router.weights.offset()).max(0.0)
    }

    pub fn transfers(&self, destination: StationId) -> u32 {
        self.labels[destination].boardings.saturating_sub(1)
    }

    /// Returns the ride by which the route arrives at `station`, or `None` at the origin and where there is no route.
    pub fn last_ride(&self, station: StationId) -> Option<Ride<'a>> {
        let label = self.labels[station];
        if station == self.origin || label.rank.primary.is_infinite() {
            return None;
        }
        let direction = &self.router.directions[label.direction as usize];
        let (board, alight) = (label.board as usize, label.alight as usize);
        Some(Ride {
            service: direction.service,
            stations: &direction.stations[board..=alight],
            lengths_km: &direction.lengths_km[board..alight],
        })
    }

    /// Returns the route's rides, from the destination back to the origin.
    pub fn rides_back(&self, destination: StationId) -> impl Iterator<Item = Ride<'a>> {
        std::iter::successors(self.last_ride(destination), |ride| self.last_ride(ride.boards_at()))
    }
}

impl Ride<'_> {
    pub fn boards_at(&self) -> StationId {
        self.stations[0]
    }

    pub fn alights_at(&self) -> StationId {
        self.stations[self.stations.len() - 1]
    }
}
