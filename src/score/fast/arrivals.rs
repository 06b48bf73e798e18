//! What it costs each origin to arrive at each stop by the new line, eight origins at a time.

use wide::f32x8;

use super::tables::{NO_ROUTE, Tables};
use crate::score::Study;

/// An arrival must beat today's cost by more than `f32` rounding does.
const CLEARLY_LESS: f32 = 1.0 - 1e-6;

/// Places on the line, a bit each. Past 64 they share bits, which prunes less and changes no result.
pub type Places = u64;

/// How a block of stations uses the line.
#[derive(Clone, Copy, Default)]
pub struct Use {
    /// The stops that it reaches more cheaply than today.
    pub exits: Places,
    /// The stops where it boards to get to those.
    pub entries: Places,
}

#[derive(Clone, Copy)]
pub struct Arrival {
    pub costs: f32x8,
    /// The most that any of them is below [`Tables::reference`].
    pub advantage: f32,
}

#[derive(Clone, Copy, Default)]
struct Platform {
    today: f32x8,
    /// Today's cost, or less by leaving the line earlier and coming back.
    waiting: f32x8,
    /// On board, by the direction of travel.
    arriving: [f32x8; 2],
}

#[derive(Default)]
pub struct Arrivals {
    /// The line's stations, as slots.
    pub stops: Vec<usize>,
    pub uses: Vec<Use>,
    /// By block, then by place.
    arrivals: Vec<Arrival>,
    hops: Vec<f32>,
    /// Two places on the line, with today's cost between them, where it pays to get off and on again.
    shortcuts: Vec<(usize, usize, f32)>,
    platforms: Vec<Platform>,
}

impl Arrivals {
    #[inline(always)]
    pub fn of_block(&self, block: usize) -> &[Arrival] {
        &self.arrivals[block * self.stops.len()..][..self.stops.len()]
    }

    pub fn set_line(&mut self, study: &Study, tables: &Tables, line: &[usize]) {
        self.stops.clear();
        self.stops.extend(line.iter().map(|&station| tables.slot_of[station]));
        self.hops.clear();
        self.hops.extend(line.windows(2).map(|hop| tables.weights.link(study.distances.hop_km(hop[0], hop[1])) as f32));
        self.find_shortcuts(tables);
        self.platforms.resize(line.len(), Platform::default());
        self.uses.clear();
        self.arrivals.clear();
        let boarding = f32x8::splat(tables.weights.transfer as f32);
        for block in 0..tables.blocks {
            for (platform, &stop) in self.platforms.iter_mut().zip(&self.stops) {
                platform.today = tables.costs_from(stop)[block];
                platform.waiting = platform.today;
            }
            self.ride(boarding);
            while self.take_shortcuts() {
                self.ride(boarding);
            }
            let exits = self.keep_arrivals();
            self.uses.push(Use { exits, entries: if exits == 0 { 0 } else { self.entries(boarding) } });
        }
    }

    fn find_shortcuts(&mut self, tables: &Tables) {
        self.shortcuts.clear();
        let boarding = tables.weights.transfer as f32;
        for a in 0..self.stops.len() {
            // The cheapest way on from a, on board or by a shortcut already known. Only a better one is needed.
            let mut known = 0.0;
            for b in a + 1..self.stops.len() {
                known += self.hops[b - 1];
                let today = tables.cost(self.stops[a], self.stops[b]);
                if today + boarding < known * CLEARLY_LESS {
                    self.shortcuts.push((a, b, today));
                    known = today + boarding;
                }
            }
        }
    }

    /// One sweep each way, boarding wherever that beats staying on board.
    #[inline(always)]
    fn ride(&mut self, boarding: f32x8) {
        let (last, never) = (self.hops.len(), f32x8::splat(NO_ROUTE));
        let (mut forward, mut back) = (never, never);
        for step in 0..last {
            let ahead = &mut self.platforms[step];
            ahead.arriving[0] = forward;
            forward = forward.fast_min(ahead.waiting + boarding) + f32x8::splat(self.hops[step]);
            let behind = &mut self.platforms[last - step];
            behind.arriving[1] = back;
            back = back.fast_min(behind.waiting + boarding) + f32x8::splat(self.hops[last - step - 1]);
        }
        (self.platforms[last].arriving[0], self.platforms[0].arriving[1]) = (forward, back);
    }

    /// Whether leaving the line and coming back to it got any origin to a platform more cheaply.
    #[inline(always)]
    fn take_shortcuts(&mut self) -> bool {
        let mut improved = f32x8::ZERO;
        for &(a, b, cost) in &self.shortcuts {
            let mut take = |from: usize, to: usize| {
                let [forward, back] = self.platforms[from].arriving;
                let (round, waiting) = (forward.fast_min(back) + f32x8::splat(cost), &mut self.platforms[to].waiting);
                improved |= round.simd_lt(*waiting * f32x8::splat(CLEARLY_LESS));
                *waiting = waiting.fast_min(round);
            };
            take(a, b);
            take(b, a);
        }
        improved.any()
    }

    /// Gives the block's exits.
    #[inline(always)]
    fn keep_arrivals(&mut self) -> Places {
        let mut exits = 0;
        for (place, Platform { today, arriving, .. }) in self.platforms.iter().enumerate() {
            let costs = arriving[0].fast_min(arriving[1]);
            let gains = costs.simd_lt(*today * f32x8::splat(CLEARLY_LESS));
            let [a, b, c, d, e, f, g, h] =
                gains.select(Tables::reference(*today) - costs, f32x8::splat(-NO_ROUTE)).to_array();
            let halves = wide::f32x4::from_array([a, b, c, d]).fast_max(wide::f32x4::from_array([e, f, g, h]));
            let ([a, b, c, d], most) = (halves.to_array(), |x: f32, y: f32| if x > y { x } else { y });
            self.arrivals.push(Arrival { costs, advantage: most(most(a, b), most(c, d)) });
            exits |= Places::from(gains.any()) << (place % 64);
        }
        exits
    }

    /// Follows each ride that gains back to where it was boarded.
    #[inline(always)]
    fn entries(&self, boarding: f32x8) -> Places {
        let (last, mut entries, mut riding) = (self.hops.len(), 0, [f32x8::ZERO; 2]);
        for step in 0..=last {
            let mut trace = |way: usize, place: usize| {
                let Platform { today, waiting, arriving } = &self.platforms[place];
                let boards = (*waiting + boarding).simd_lt(arriving[way]);
                entries |= Places::from((boards & riding[way]).any()) << (place % 64);
                riding[way] = arriving[way].simd_lt(*today * f32x8::splat(CLEARLY_LESS)) | (riding[way] & !boards);
            };
            trace(0, last - step);
            trace(1, step);
        }
        entries
    }
}
