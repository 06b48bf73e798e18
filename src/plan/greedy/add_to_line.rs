//! `addToLine`: puts a station on a candidate, where that lengthens it least.

use super::Candidate;
use super::construct_line::Corridors;
use crate::params::Circuity;
use crate::plan::{Limits, canonical};
use crate::score::Study;

/// Lengths that differ by less are equal.
const TIE_KM: f64 = 1e-9;

pub struct Insertions<'a> {
    study: &'a Study,
    limits: &'a Limits,
    corridors: &'a mut Corridors,
    stretch: f64,
}

/// A line with a station added, and how much longer that made it.
#[derive(Clone)]
pub struct Grown {
    pub line: Vec<usize>,
    pub km: f64,
    pub growth_km: f64,
}

impl Grown {
    /// Candidates that end at one station grow alike from there. The shorter takes the pair, as it has more room left.
    fn beats(&self, best: Option<&Self>) -> bool {
        best.is_none_or(|best| {
            let more =
                [self.growth_km - best.growth_km, self.km - best.km].into_iter().find(|more| more.abs() > TIE_KM);
            more.map_or_else(|| canonical(self.line.clone()) < canonical(best.line.clone()), |more| more < 0.0)
        })
    }
}

impl<'a> Insertions<'a> {
    pub fn new(study: &'a Study, limits: &'a Limits, corridors: &'a mut Corridors) -> Self {
        Self { study, limits, corridors, stretch: study.distances.least_stretch() }
    }

    /// Of the candidates that can come to hold both `a` and `b`, the one that grows least, and what it becomes.
    pub fn least_growth(
        &mut self,
        candidates: &[Candidate],
        a: usize,
        b: usize,
        pairs_too: bool,
    ) -> Option<(usize, Vec<usize>)> {
        let mut best: Option<(usize, Grown)> = None;
        for (index, Candidate { service, km, .. }) in candidates.iter().enumerate() {
            let (line, at_most) = (&service.stations, best.as_ref().map_or(f64::INFINITY, |best| best.1.growth_km));
            let grown = match (line.contains(&a), line.contains(&b)) {
                (true, false) => self.add_to_line(b, line, *km, at_most),
                (false, true) => self.add_to_line(a, line, *km, at_most),
                (false, false) if pairs_too => self.add_pair(a, b, line, *km),
                _ => None,
            };
            if let Some(grown) = grown.filter(|grown| grown.beats(best.as_ref().map(|best| &best.1))) {
                best = Some((index, grown));
            }
        }
        best.map(|(index, grown)| (index, grown.line))
    }

    /// The shortest allowed line that `station` makes of `line`. Those that grow by more than `at_most` may be missed.
    pub fn add_to_line(&mut self, station: usize, line: &[usize], km: f64, at_most: f64) -> Option<Grown> {
        let mut best: Option<Grown> = None;
        for at in 0..=line.len() {
            let at_most = best.as_ref().map_or(at_most, |best| best.growth_km.min(at_most));
            if !self.may_do(station, line, km, at, at_most) {
                continue;
            }
            let longer = self.insert(station, line, at);
            let grown = self.limits.allowed_km(&self.study.distances, &longer).map(|now| Grown {
                line: longer,
                km: now,
                growth_km: now - km,
            });
            best = grown.filter(|grown| grown.beats(best.as_ref())).or(best);
        }
        best
    }

    /// The paper's note on pair insertion: one end, then the other, in whichever order is shorter.
    fn add_pair(&mut self, a: usize, b: usize, line: &[usize], km: f64) -> Option<Grown> {
        let mut in_order = |first, second| {
            let half = self.add_to_line(first, line, km, f64::INFINITY)?;
            if half.line.contains(&second) {
                return Some(half);
            }
            let whole = self.add_to_line(second, &half.line, half.km, f64::INFINITY)?;
            Some(Grown { growth_km: half.growth_km + whole.growth_km, ..whole })
        };
        let (forward, backward) = (in_order(a, b), in_order(b, a));
        backward.filter(|grown| grown.beats(forward.as_ref())).or(forward)
    }

    /// Rules a position out by the least that its hops could measure, before any corridor is looked at.
    fn may_do(&self, station: usize, line: &[usize], km: f64, at: usize, at_most: f64) -> bool {
        let distances = &self.study.distances;
        let (before, after) = (at.checked_sub(1).map(|at| line[at]), line.get(at).copied());
        let detour = self.stretch
            * before.iter().chain(&after).map(|&next| distances.crow_km(station, next)).sum::<f64>()
            - TIE_KM;
        let growth = detour - before.zip(after).map_or(0.0, |(before, after)| distances.hop_km(before, after));
        let ends = (before.map_or(station, |_| line[0]), after.map_or(station, |_| line[line.len() - 1]));
        let is_direct = |km: f64, (a, b)| km < self.limits.max_circuity * distances.divisor_km(a, b);
        growth <= at_most
            && km + growth <= self.limits.max_km
            && is_direct(km + growth, ends)
            && (self.limits.circuity == Circuity::Terminals
                || before.zip(after).is_none_or(|gap| is_direct(detour, gap)))
    }

    /// Connects `station` to its neighbours at position `at`, over stations that are not yet on the line.
    fn insert(&mut self, station: usize, line: &[usize], at: usize) -> Vec<usize> {
        let (head, tail) = line.split_at(at);
        let mut longer = head.to_vec();
        match head.last() {
            Some(&before) => longer.extend(&self.corridors.construct_line(before, station, line)[1..]),
            None => longer.push(station),
        }
        if let Some(&after) = tail.first() {
            let onward = self.corridors.construct_line(station, after, &[&longer, tail].concat());
            longer.extend(onward[1..].iter().chain(&tail[1..]));
        }
        longer
    }
}
