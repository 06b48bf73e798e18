//! The least costs between the stops of one change once it is built, by any chain of its rides and today's routes.

use wide::f32x8;

use super::tables::{NO_ROUTE, StopCosts, StopKind, Tables};

/// The costs between stops, by their positions on the line, both ways.
pub struct StopMatrix(Vec<Vec<f32>>);

impl StopMatrix {
    pub fn new(tables: &Tables, stops: &[&StopCosts], hop_costs: &[f32], boarding: f32) -> Self {
        let count = stops.len();
        let ride = |a: usize, b: usize| boarding + hop_costs[a.min(b)..a.max(b)].iter().sum::<f32>();
        // A terminus stands for being on board, so a journey cannot pass it without riding the extension on one side.
        let is_extension = matches!(stops[0].kind, StopKind::Terminus { .. });
        let first = usize::from(is_extension);
        let by_terminus = |a: usize, b: usize| tables.between(stops[0], stops[a]) + ride(0, b);
        let mut costs = vec![vec![0.0; count]; count];
        for a in first..count {
            for b in a + 1..count {
                let mut cost = ride(a, b).min(tables.between(stops[a], stops[b]));
                if is_extension {
                    cost = cost.min(by_terminus(a, b)).min(by_terminus(b, a));
                }
                (costs[a][b], costs[b][a]) = (cost, cost);
            }
        }
        // This is the Floyd-Warshall algorithm.
        for via in first..count {
            let from_via = costs[via].clone();
            for row in &mut costs[first..] {
                let to_via = row[via];
                for (cost, onward) in row.iter_mut().zip(&from_via).skip(first) {
                    *cost = cost.min(to_via + onward);
                }
            }
        }
        if is_extension {
            let onward =
                |b: usize| (1..count).map(|alight| ride(0, alight) + costs[alight][b]).fold(NO_ROUTE, f32::min);
            for (b, cost) in (1..count).map(|b| (b, onward(b))).collect::<Vec<_>>() {
                (costs[0][b], costs[b][0]) = (cost, cost);
            }
        }
        Self(costs)
    }

    /// Returns what a block of origins pays to get to one stop from another, or for a site also by a walk from today's
    /// network.
    pub fn arrival(&self, stops: &[&StopCosts], position: usize, block: usize) -> f32x8 {
        let mut least = stops[position].walks().map_or(f32x8::splat(NO_ROUTE), |walks| walks.to_blocks[block]);
        for (other, (stop, &cost)) in stops.iter().zip(&self.0[position]).enumerate() {
            if other != position {
                least = least.fast_min(stop.onward[block] + f32x8::splat(cost));
            }
        }
        least
    }
}
