//! The best routes from one origin.

use super::Router;
use crate::params::Routing;

/// Sums of the same lengths in another order differ by far less, and must count as a tie.
const TIE: f64 = 1e-9;

/// The best route to a station so far.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub rank: [f64; 2],
    pub boardings: u32,
    pub ride: Ride,
}

/// A route's last ride: a run, and two places along it.
#[derive(Clone, Copy)]
pub(super) struct Ride {
    pub run: u32,
    pub board: u32,
    pub alight: u32,
}

impl Label {
    pub const UNREACHED: Self =
        Self { rank: [f64::INFINITY; 2], boardings: 0, ride: Ride { run: 0, board: 0, alight: 0 } };

    #[inline]
    pub fn beats(&self, other: &Self) -> bool {
        // Between two unreached labels these are NaN, and every comparison fails.
        let [first, second] = [self.rank[0] - other.rank[0], self.rank[1] - other.rank[1]];
        first < -TIE || first <= TIE && (second < -TIE || second <= TIE && self.boardings < other.boardings)
    }
}

pub struct Routes<'a> {
    pub(super) router: &'a Router,
    pub(super) origin: usize,
    pub(super) labels: Vec<Label>,
}

/// The part of a route that is ridden on one service.
#[derive(Clone, Copy, Debug)]
pub struct Leg<'a> {
    /// Its index among the services that the router was given.
    pub service: usize,
    pub stations: &'a [usize],
    pub lengths_km: &'a [f64],
}

impl Leg<'_> {
    /// Where the riders alight.
    pub fn last(&self) -> usize {
        self.stations[self.stations.len() - 1]
    }
}

impl<'a> Routes<'a> {
    /// Infinite where there is no route.
    pub fn cost(&self, destination: usize) -> f64 {
        let [first, second] = self.labels[destination].rank;
        let charged = if self.router.routing == Routing::Matched { first } else { second };
        (charged - self.router.weights.overcharge()).max(0.0)
    }

    pub fn transfers(&self, destination: usize) -> u32 {
        self.labels[destination].boardings.saturating_sub(1)
    }

    /// The route's legs, from the destination back to the origin. None where there is no route.
    pub fn legs_back(&self, destination: usize) -> impl Iterator<Item = Leg<'a>> {
        let leg_to = move |station: usize| {
            let Label { rank, ride, .. } = self.labels[station];
            (station != self.origin && rank[0].is_finite()).then(|| {
                let (run, board, alight) =
                    (&self.router.runs[ride.run as usize], ride.board as usize, ride.alight as usize);
                Leg {
                    service: run.service,
                    stations: &run.stations[board..=alight],
                    lengths_km: &run.lengths_km[board..alight],
                }
            })
        };
        std::iter::successors(leg_to(destination), move |leg| leg_to(leg.stations[0]))
    }

    /// The route's legs in the order ridden.
    pub fn legs(&self, destination: usize) -> Vec<Leg<'a>> {
        let mut legs: Vec<Leg> = self.legs_back(destination).collect();
        legs.reverse();
        legs
    }
}
