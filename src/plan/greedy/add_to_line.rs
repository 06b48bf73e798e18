//! `addToLine`: puts a station on a candidate, where that lengthens it least.

use super::candidate::{Candidate, tie_break_key};
use super::construct_line::LineConstructor;
use super::queue::Pair;
use crate::city::{Network, StationId};
use crate::params::Circuity;
use crate::plan::Limits;
use crate::score::Evaluator;

/// Lengths that differ by less are equal.
const TIE_KM: f64 = 1e-9;

pub struct Insertions<'a> {
    evaluator: &'a Evaluator,
    limits: &'a Limits,
    constructor: &'a mut LineConstructor,
    min_detour_ratio: f64,
}

/// A line with a station added, and how much longer that made it.
#[derive(Clone)]
pub struct Grown {
    pub line: Vec<StationId>,
    pub km: f64,
    pub growth_km: f64,
}

impl Grown {
    /// Returns whether this line grew less than `best`. Candidates that end at one station grow alike from there, and
    /// the shorter then takes the pair, as it has more room left.
    fn beats(&self, best: Option<&Self>, network: &Network) -> bool {
        let Some(best) = best else { return true };
        if (self.growth_km - best.growth_km).abs() > TIE_KM {
            self.growth_km < best.growth_km
        } else if (self.km - best.km).abs() > TIE_KM {
            self.km < best.km
        } else {
            tie_break_key(network, &self.line) < tie_break_key(network, &best.line)
        }
    }
}

impl<'a> Insertions<'a> {
    pub fn new(evaluator: &'a Evaluator, limits: &'a Limits, constructor: &'a mut LineConstructor) -> Self {
        Self { evaluator, limits, constructor, min_detour_ratio: evaluator.distances.min_detour_ratio() }
    }

    /// Returns the index of the candidate that grows least to hold both ends of the pair, and the line that it becomes.
    /// With `both_ends`, a candidate that holds neither end may take both.
    pub fn least_growth(
        &mut self,
        candidates: &[Candidate],
        pair: Pair,
        both_ends: bool,
    ) -> Option<(usize, Vec<StationId>)> {
        let network = &self.evaluator.city.network;
        let (mut best, mut best_index): (Option<Grown>, usize) = (None, 0);
        for (index, candidate) in candidates.iter().enumerate() {
            let line = candidate.stops();
            let max_growth = best.as_ref().map_or(f64::INFINITY, |best| best.growth_km);
            let grown = match (line.contains(&pair.from), line.contains(&pair.to)) {
                (true, false) => self.add_to_line(pair.to, line, candidate.km, max_growth),
                (false, true) => self.add_to_line(pair.from, line, candidate.km, max_growth),
                (false, false) if both_ends => self.add_pair(pair, line, candidate.km),
                _ => None,
            };
            if grown.as_ref().is_some_and(|grown| grown.beats(best.as_ref(), network)) {
                (best, best_index) = (grown, index);
            }
        }
        best.map(|best| (best_index, best.line))
    }

    /// Returns the shortest allowed line that `station` makes of `line`. Lines that grow by more than `max_growth` km
    /// may be missed.
    fn add_to_line(&mut self, station: StationId, line: &[StationId], km: f64, max_growth: f64) -> Option<Grown> {
        let mut best: Option<Grown> = None;
        for at in 0..=line.len() {
            let max_growth = best.as_ref().map_or(max_growth, |best| best.growth_km.min(max_growth));
            if !self.may_be_allowed(station, line, km, at, max_growth) {
                continue;
            }
            let longer = self.insert(station, line, at);
            if let Some(longer_km) = self.limits.allowed_km(&self.evaluator.distances, &longer) {
                let grown = Grown { line: longer, km: longer_km, growth_km: longer_km - km };
                if grown.beats(best.as_ref(), &self.evaluator.city.network) {
                    best = Some(grown);
                }
            }
        }
        best
    }

    /// Adds one end of the pair and then the other, in whichever order is shorter, as in the paper's note on pair
    /// insertion.
    fn add_pair(&mut self, pair: Pair, line: &[StationId], km: f64) -> Option<Grown> {
        let mut in_order = |first, second| {
            let half = self.add_to_line(first, line, km, f64::INFINITY)?;
            if half.line.contains(&second) {
                return Some(half);
            }
            let whole = self.add_to_line(second, &half.line, half.km, f64::INFINITY)?;
            Some(Grown { growth_km: half.growth_km + whole.growth_km, ..whole })
        };
        let (forward, backward) = (in_order(pair.from, pair.to), in_order(pair.to, pair.from));
        match backward {
            Some(backward) if backward.beats(forward.as_ref(), &self.evaluator.city.network) => Some(backward),
            _ => forward,
        }
    }

    /// Rules a position out by the least that its hops could measure, before any corridor is looked at.
    fn may_be_allowed(&self, station: StationId, line: &[StationId], km: f64, at: usize, max_growth: f64) -> bool {
        let distances = &self.evaluator.distances;
        let least_km = |straight_km: f64| self.min_detour_ratio * straight_km - TIE_KM;
        let is_direct = |km: f64, a, b| km < self.limits.max_circuity * distances.divisor_km(a, b);
        let (mut first, mut last) = (line[0], line[line.len() - 1]);
        let growth = if at == 0 {
            least_km(distances.straight_km(station, std::mem::replace(&mut first, station)))
        } else if at == line.len() {
            least_km(distances.straight_km(station, std::mem::replace(&mut last, station)))
        } else {
            let (before, after) = (line[at - 1], line[at]);
            let detour = least_km(distances.straight_km(station, before) + distances.straight_km(station, after));
            if self.limits.circuity == Circuity::AllPairs && !is_direct(detour, before, after) {
                return false;
            }
            detour - distances.hop_km(before, after)
        };
        growth <= max_growth && km + growth <= self.limits.max_km && is_direct(km + growth, first, last)
    }

    /// Connects `station` to its neighbours at position `at`, over stations that are not yet on the line.
    fn insert(&mut self, station: StationId, line: &[StationId], at: usize) -> Vec<StationId> {
        let (head, tail) = line.split_at(at);
        let mut longer = head.to_vec();
        match head.last() {
            Some(&before) => longer.extend(&self.constructor.construct_line(before, station, line)[1..]),
            None => longer.push(station),
        }
        if let Some(&after) = tail.first() {
            let onward = self.constructor.construct_line(station, after, &[&longer, tail].concat());
            longer.extend(onward[1..].iter().chain(&tail[1..]));
        }
        longer
    }
}
