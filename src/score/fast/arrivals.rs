//! What it costs eight origins to arrive at each stop by the new line.

use wide::f32x8;

use super::tables::{LANES, NO_ROUTE, Tables};
use crate::score::Study;

/// An arrival must beat today's cost by more than `f32` rounding does.
const CLEARLY_LESS: f32 = 1.0 - 1e-6;

/// A stop that some origin of the block reaches more cheaply by the line.
pub struct Exit {
    pub stop: usize,
    /// Each origin's cost, spread over a vector.
    pub arrival: [f32x8; LANES],
    /// The most that any origin's arrival is below [`Tables::reference`].
    pub advantage: f32,
}

#[derive(Default)]
pub struct Arrivals {
    /// The line's stations, as slots.
    stops: Vec<usize>,
    hops: Vec<f32>,
    /// Two places on the line, with today's cost between them, where it pays to get off and on again.
    shortcuts: Vec<(usize, usize, f32)>,
    on_platform: Vec<f32x8>,
    by_line: Vec<f32x8>,
    exits: Vec<Exit>,
}

impl Arrivals {
    pub fn stops(&self) -> &[usize] {
        &self.stops
    }

    pub fn set_line(&mut self, study: &Study, tables: &Tables, line: &[usize]) {
        self.stops.clear();
        self.stops.extend(line.iter().map(|&station| tables.slot_of[station]));
        self.hops.clear();
        self.hops.extend(line.windows(2).map(|hop| tables.weights.link(study.distances.hop_km(hop[0], hop[1])) as f32));
        self.shortcuts.clear();
        for a in 0..line.len() {
            let mut ride = 0.0;
            for b in a + 1..line.len() {
                ride += self.hops[b - 1];
                let today = tables.cost(self.stops[a], self.stops[b]);
                if today + (tables.weights.transfer as f32) < ride * CLEARLY_LESS {
                    self.shortcuts.extend([(a, b, today), (b, a, today)]);
                }
            }
        }
    }

    pub fn exits_from(&mut self, tables: &Tables, block: usize) -> &[Exit] {
        self.on_platform.clear();
        self.on_platform.extend(self.stops.iter().map(|&stop| tables.costs_from(stop)[block]));
        self.by_line.resize(self.stops.len(), f32x8::ZERO);
        self.ride(f32x8::splat(tables.weights.transfer as f32));
        while self.take_shortcuts() {
            self.ride(f32x8::splat(tables.weights.transfer as f32));
        }
        self.exits.clear();
        for (&stop, &arrival) in self.stops.iter().zip(&self.by_line) {
            let gains = arrival.simd_lt(tables.costs_from(stop)[block] * f32x8::splat(CLEARLY_LESS));
            if gains.any() {
                let advantages = gains.select(tables.reference(stop, block) - arrival, f32x8::splat(-NO_ROUTE));
                let advantage = advantages
                    .to_array()
                    .into_iter()
                    .fold(-NO_ROUTE, |most, next| if next > most { next } else { most });
                self.exits.push(Exit { stop, arrival: arrival.to_array().map(f32x8::splat), advantage });
            }
        }
        &self.exits
    }

    /// One sweep each way, boarding wherever that beats staying on board.
    fn ride(&mut self, boarding: f32x8) {
        let mut aboard = f32x8::splat(NO_ROUTE);
        self.by_line[0] = aboard;
        for ((arrival, &platform), &hop) in self.by_line[1..].iter_mut().zip(&self.on_platform).zip(&self.hops) {
            aboard = aboard.fast_min(platform + boarding) + f32x8::splat(hop);
            *arrival = aboard;
        }
        aboard = f32x8::splat(NO_ROUTE);
        for ((arrival, &platform), &hop) in self.by_line.iter_mut().zip(&self.on_platform[1..]).zip(&self.hops).rev() {
            aboard = aboard.fast_min(platform + boarding) + f32x8::splat(hop);
            *arrival = arrival.fast_min(aboard);
        }
    }

    /// Whether leaving the line and coming back to it got any origin to a platform more cheaply.
    fn take_shortcuts(&mut self) -> bool {
        let mut improved = f32x8::ZERO;
        for &(from, to, cost) in &self.shortcuts {
            let round = self.by_line[from] + f32x8::splat(cost);
            improved |= round.simd_lt(self.on_platform[to] * f32x8::splat(CLEARLY_LESS));
            self.on_platform[to] = self.on_platform[to].fast_min(round);
        }
        improved.any()
    }
}
