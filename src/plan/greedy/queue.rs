//! Steps 2 and 3: the pairs, worst first, brought up to date only as they come to the top (`updateEfficiencies`).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::modified_demand::ModifiedDemand;
use crate::city::Service;
use crate::plan::Limits;
use crate::routing::Router;
use crate::score::{Measure, Study};

/// Path efficiency × modified demand, then the lower ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    badness: u64,
    pair: Reverse<(u32, u32)>,
}

impl Entry {
    fn new(badness: f64, a: usize, b: usize) -> Self {
        // The bits of a positive float sort as it does. The last are rounding, which must not break a tie.
        Self { badness: (badness.to_bits() + (1 << 11)) >> 12, pair: Reverse((a as u32, b as u32)) }
    }
}

pub struct Queue {
    heap: BinaryHeap<Entry>,
    pairs: usize,
    demand: ModifiedDemand,
    stations: usize,
    covered: Vec<bool>,
    /// Over today's lines and the candidates, with the path efficiencies found on it by origin, until they change.
    routed: Option<(Router, HashMap<usize, Vec<f64>>)>,
}

impl Queue {
    pub fn new(study: &Study, limits: &Limits, demand: ModifiedDemand) -> Self {
        let (router, open) = (study.router(Measure::Complexity, &[]), limits.open_stations());
        // No allowed line joins a pair that is farther apart, so taking it up would change nothing.
        let reach_km = limits.max_km / study.distances.least_stretch() * (1.0 + 1e-9);
        let mut entries = Vec::new();
        for &a in &open {
            let routes = router.routes_from(a);
            let pulls =
                |&&b: &&usize| b != a && demand.between(a, b) > 0.0 && study.distances.crow_km(a, b) <= reach_km;
            let entry = |&b: &usize| Entry::new(study.path_efficiency(&routes, a, b) * demand.between(a, b), a, b);
            entries.extend(open.iter().filter(pulls).map(entry));
        }
        let stations = study.stations();
        Self {
            pairs: entries.len(),
            heap: entries.into(),
            demand,
            stations,
            covered: vec![false; stations * stations],
            routed: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    pub fn share_done(&self) -> f64 {
        1.0 - self.heap.len() as f64 / self.pairs.max(1) as f64
    }

    /// The worst pair that is not covered, if it is still the worst over today's lines and the candidates.
    /// If it is not, it goes back with its new value.
    pub fn take_worst<'a>(
        &mut self,
        study: &'a Study,
        candidates: impl Iterator<Item = &'a Service>,
    ) -> Option<(usize, usize)> {
        let mut pairs =
            std::iter::from_fn(|| self.heap.pop()).map(|Entry { pair: Reverse((a, b)), .. }| (a as usize, b as usize));
        let (a, b) = pairs.find(|(a, b)| !self.covered[a * self.stations + b])?;
        let (router, by_origin) =
            self.routed.get_or_insert_with(|| (study.router_with(Measure::Complexity, candidates), HashMap::default()));
        let efficiencies = by_origin.entry(a).or_insert_with(|| {
            let routes = router.routes_from(a);
            (0..study.stations()).map(|to| study.path_efficiency(&routes, a, to)).collect()
        });
        let entry = Entry::new(efficiencies[b] * self.demand.between(a, b), a, b);
        if self.heap.peek().is_some_and(|next| *next > entry) {
            self.heap.push(entry);
            return None;
        }
        Some((a, b))
    }

    /// Step 6: every two stations of a line just made are covered, both ways and for good.
    pub fn cover(&mut self, line: &[usize]) {
        for a in line {
            line.iter().for_each(|b| self.covered[a * self.stations + b] = true);
        }
        self.routed = None;
    }
}
