//! The search's moves: random changes to a line. They keep its stations distinct and eligible, and its required
//! stations.
//!
//! `tuning.rs` lists them, with their probabilities.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::tuning::{Move, TUNING};
use crate::city::{Distances, StationId};
use crate::plan::Limits;

/// How much a new end is favoured, per km, for lying farther from the line's other end. It keeps the line direct.
const OUTWARD_BIAS_OF_EXTENDING: f64 = 0.6;
const OUTWARD_BIAS_OF_NEW_TAIL: f64 = 0.3;

pub struct Moves<'a> {
    pub distances: &'a Distances,
    pub limits: &'a Limits,
    random: Pcg32,
}

impl<'a> Moves<'a> {
    pub fn new(distances: &'a Distances, limits: &'a Limits, seed: u64) -> Self {
        Self { distances, limits, random: Pcg32::seed_from_u64(seed) }
    }

    /// Returns a random number below `count`. It is drawn as a `u32`, since `usize` differs between the browser and the
    /// command line.
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.random.random::<u32>()) * count as u64) >> 32) as usize
    }

    /// Returns a random number from 0 up to 1.
    pub fn fraction(&mut self) -> f64 {
        self.random.random()
    }

    /// Makes one move or more. Half of the time, a line that is then too long is shortened from one end.
    pub fn perturb(&mut self, stops: &mut Vec<StationId>) {
        self.make_random_move(stops);
        while self.below(100) < TUNING.further_move_percent {
            self.make_random_move(stops);
        }
        if self.below(2) == 0 {
            while self.distances.length_km(stops) > self.limits.max_km && self.can_remove(stops, 0) {
                stops.remove(0);
            }
        }
    }

    /// Makes one random move. A move that does not apply, such as the removal of a required stop, changes nothing.
    fn make_random_move(&mut self, stops: &mut Vec<StationId>) {
        // Moves that need an end work on the last stop, so the line is turned at random first.
        if self.below(2) == 0 {
            stops.reverse();
        }
        let last = stops.len() - 1;
        let (stop, hop) = (self.below(last + 1), self.below(last));
        match self.draw_move() {
            Move::InsertStop => self.insert(stops, hop + 1),
            Move::ExtendEnd => self.extend(stops),
            Move::RemoveStop => self.remove(stops, stop),
            Move::RemoveEnd => self.remove(stops, last),
            Move::ReplaceStop => _ = self.replace(stops, stop),
            Move::ReplaceEnd => _ = self.replace(stops, last),
            Move::ReplaceTwoStops => {
                if self.replace(stops, hop) {
                    self.replace(stops, hop + 1);
                }
            }
            Move::ReplaceTail => self.replace_tail(stops, hop + 1),
            Move::SwapNeighbours => stops.swap(hop, hop + 1),
            Move::ReverseSegment => stops[hop.min(stop)..=hop.max(stop)].reverse(),
        }
    }

    fn draw_move(&mut self) -> Move {
        let mut drawn = self.below(100);
        for (kind, percent) in TUNING.moves {
            if drawn < percent {
                return kind;
            }
            drawn -= percent;
        }
        unreachable!("the moves' shares add up to 100")
    }

    /// Draws a station by tournament selection: the least by `cost` of some random stations that are not among `stops`.
    /// The size of the tournament is itself random, over all scales, so the winner is mostly near and sometimes far, in
    /// any city.
    fn draw_station(&mut self, stops: &[StationId], cost: impl Fn(StationId) -> f64) -> Option<StationId> {
        let eligible = &self.limits.eligible;
        let halvings = self.below(eligible.len().ilog2().max(2) as usize - 1);
        let (mut winner, mut least_cost) = (None, f64::INFINITY);
        for _ in 0..(eligible.len() >> halvings).div_ceil(2) {
            let station = eligible[self.below(eligible.len())];
            let cost = cost(station);
            if cost < least_cost && !stops.contains(&station) {
                (winner, least_cost) = (Some(station), cost);
            }
        }
        winner
    }

    fn insert(&mut self, stops: &mut Vec<StationId>, position: usize) {
        let (distances, before, after) = (self.distances, stops[position - 1], stops[position]);
        let detour = |station| distances.straight_km(before, station) + distances.straight_km(after, station);
        if let Some(station) = self.draw_station(stops, detour) {
            stops.insert(position, station);
        }
    }

    fn extend(&mut self, stops: &mut Vec<StationId>) {
        let (distances, first, last) = (self.distances, stops[0], stops[stops.len() - 1]);
        let cost = |station| {
            distances.straight_km(last, station) - OUTWARD_BIAS_OF_EXTENDING * distances.straight_km(first, station)
        };
        if let Some(station) = self.draw_station(stops, cost) {
            stops.push(station);
        }
    }

    fn can_remove(&self, stops: &[StationId], position: usize) -> bool {
        stops.len() > 2 && !self.limits.requires(stops[position])
    }

    fn remove(&self, stops: &mut Vec<StationId>, position: usize) {
        if self.can_remove(stops, position) {
            stops.remove(position);
        }
    }

    /// Moves the stop at `position` to a station nearby, and returns whether it did.
    fn replace(&mut self, stops: &mut [StationId], position: usize) -> bool {
        let (distances, old) = (self.distances, stops[position]);
        match self.draw_station(stops, |station| distances.straight_km(old, station)) {
            Some(station) if !self.limits.requires(old) => {
                stops[position] = station;
                true
            }
            _ => false,
        }
    }

    /// Keeps the first `keep` stops, and adds an end at a random distance from them.
    fn replace_tail(&mut self, stops: &mut Vec<StationId>, keep: usize) {
        let (distances, first, cut) = (self.distances, stops[0], stops[keep - 1]);
        let km_left = self.limits.max_km - distances.length_km(&stops[..keep]);
        let wanted_km = km_left.min(2.0 * distances.straight_km(cut, stops[stops.len() - 1])) * self.fraction();
        let cost = |station| {
            (distances.straight_km(cut, station) - wanted_km).abs()
                - OUTWARD_BIAS_OF_NEW_TAIL * distances.straight_km(first, station)
        };
        if let Some(end) = self.draw_station(&stops[..keep], cost)
            && !stops[keep..].iter().any(|&stop| self.limits.requires(stop))
        {
            stops.truncate(keep);
            stops.push(end);
        }
    }
}
