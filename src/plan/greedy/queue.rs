//! Steps 2 and 3: the pairs, worst first, brought up to date only as they come to the top (`updateEfficiencies`).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::candidate::Candidate;
use super::modified_demand::ModifiedDemand;
use crate::city::{ByStation, Network, StationId};
use crate::plan::Limits;
use crate::routing::Router;
use crate::score::Evaluator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub from: StationId,
    pub to: StationId,
}

/// A pair in the queue. Entries are ordered by path efficiency × modified demand, then by the lower text ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    priority: u64,
    text_ranks: Reverse<[u32; 2]>,
}

impl Entry {
    fn new(network: &Network, pair: Pair, priority: f64) -> Self {
        // The bits of a positive float sort as it does. The last twelve are rounding, which must not break a tie.
        let priority = (priority.to_bits() + (1 << 11)) >> 12;
        Self { priority, text_ranks: Reverse([network.text_rank(pair.from), network.text_rank(pair.to)]) }
    }

    fn pair(self, network: &Network) -> Pair {
        let [from, to] = self.text_ranks.0.map(|rank| network.text_order()[rank as usize]);
        Pair { from, to }
    }
}

pub struct Queue {
    heap: BinaryHeap<Entry>,
    first_length: usize,
    demand: ModifiedDemand,
    is_covered: ByStation<ByStation<bool>>,
    /// The routes over today's lines and the candidates, which are kept until the candidates change.
    routing: Option<CandidateRouting>,
}

/// Routes over today's lines and the candidates.
struct CandidateRouting {
    router: Router,
    /// The path efficiencies from each origin that has been routed.
    efficiencies: HashMap<StationId, ByStation<f64>>,
}

impl Queue {
    pub fn new(evaluator: &Evaluator, limits: &Limits, demand: ModifiedDemand) -> Self {
        let Evaluator { city, distances, efficiency, .. } = evaluator;
        let router = efficiency.complexity.router([]);
        // No allowed line joins a pair that is farther apart, so taking it up would change nothing.
        let reach_km = limits.max_km / distances.min_detour_ratio() * (1.0 + 1e-9);
        let mut entries = Vec::new();
        for &from in &limits.eligible {
            let routes = router.routes_from(from);
            for &to in &limits.eligible {
                let trips = demand.between(from, to);
                if to != from && trips > 0.0 && distances.straight_km(from, to) <= reach_km {
                    let priority = efficiency.of_route(&routes, from, to) * trips;
                    entries.push(Entry::new(&city.network, Pair { from, to }, priority));
                }
            }
        }
        let stations = city.network.station_count();
        let is_covered = vec![vec![false; stations].into(); stations].into();
        Self { first_length: entries.len(), heap: entries.into(), demand, is_covered, routing: None }
    }

    pub fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    pub fn share_done(&self) -> f64 {
        1.0 - self.heap.len() as f64 / self.first_length.max(1) as f64
    }

    /// Takes the worst pair that is not covered, if it is still the worst over today's lines and the candidates. If it
    /// is not, it goes back with its new value.
    pub fn take_worst(&mut self, evaluator: &Evaluator, candidates: &[Candidate]) -> Option<Pair> {
        let (network, efficiency) = (&evaluator.city.network, &evaluator.efficiency);
        let mut pair = self.heap.pop()?.pair(network);
        while self.is_covered[pair.from][pair.to] {
            pair = self.heap.pop()?.pair(network);
        }
        let routing = self.routing.get_or_insert_with(|| CandidateRouting {
            router: efficiency.complexity.router(candidates.iter().map(|candidate| &candidate.service)),
            efficiencies: HashMap::default(),
        });
        let efficiencies = routing.efficiencies.entry(pair.from).or_insert_with(|| {
            let routes = routing.router.routes_from(pair.from);
            network.station_ids().map(|to| efficiency.of_route(&routes, pair.from, to)).collect()
        });
        let entry = Entry::new(network, pair, efficiencies[pair.to] * self.demand.between(pair.from, pair.to));
        if self.heap.peek().is_some_and(|next| *next > entry) {
            self.heap.push(entry);
            return None;
        }
        Some(pair)
    }

    /// Marks every two stations of a line just made as covered, both ways and for good. This is step 6.
    pub fn cover(&mut self, stops: &[StationId]) {
        for &a in stops {
            for &b in stops {
                self.is_covered[a][b] = true;
            }
        }
        self.routing = None;
    }
}
