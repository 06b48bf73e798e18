//! What it costs each origin to arrive at each stop by the new line, eight origins at a time.

use wide::{f32x4, f32x8};

use super::stop_matrix::StopMatrix;
use super::tables::{NO_ROUTE, StopCosts, Tables};
use crate::city::Change;
use crate::model::CostModel;

/// The factor by which an arrival must be below today's cost, so that `f32` rounding does not count as a gain.
const CLEARLY_LESS: f32 = 1.0 - 1e-6;
const FORWARD: usize = 0;
const BACK: usize = 1;

/// A set of positions on the line, with a bit each. Past 64 they share bits, which prunes less and changes no result.
pub type StopSet = u64;

/// Where a block of origins boards and leaves the line.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The stops that the block reaches more cheaply than today.
    pub exits: StopSet,
    /// The stops where the block boards to get to its exits.
    pub entries: StopSet,
}

#[derive(Clone, Copy)]
pub struct Arrival {
    pub costs: f32x8,
    /// The most that any of the costs is below [`StopCosts::reference`].
    pub advantage: f32,
}

/// The costs of one block of origins at one stop.
#[derive(Clone, Copy, Default)]
struct AtStop {
    /// The cost that an arrival must be below to matter. See [`StopCosts::threshold`].
    threshold: f32x8,
    /// The cost of being ready to board: today's, or less by leaving the line earlier and coming back.
    waiting: f32x8,
    /// The cost of arriving on board, by the direction of travel.
    arriving: [f32x8; 2],
}

/// Two positions on the line between which today's network beats staying on board.
struct Shortcut {
    from: usize,
    to: usize,
    cost: f32,
}

/// The arrivals of one change. It keeps its buffers from one change to the next.
#[derive(Default)]
pub struct Arrivals {
    /// The usage of each block.
    pub usage: Vec<Usage>,
    /// The arrivals by block, then by position on the line.
    arrivals: Vec<Arrival>,
    hop_costs: Vec<f32>,
    shortcuts: Vec<Shortcut>,
    /// The costs of the block being worked on, by position on the line.
    stops: Vec<AtStop>,
}

impl Arrivals {
    #[inline(always)]
    pub fn of_block(&self, block: usize) -> &[Arrival] {
        &self.arrivals[block * self.stops.len()..][..self.stops.len()]
    }

    pub fn compute(&mut self, model: &dyn CostModel, tables: &Tables, change: &Change, stops: &[&StopCosts]) {
        self.hop_costs.clear();
        self.hop_costs.extend(change.stops.windows(2).map(|hop| model.hop_cost(hop[0], hop[1]) as f32));
        let boarding = model.boarding_cost(change) as f32;
        self.find_shortcuts(tables, stops, boarding);
        self.stops.resize(stops.len(), AtStop::default());
        self.usage.clear();
        self.arrivals.clear();
        // A scan knows no journey that only walks through a site, and by a shortcut it could return to its first site.
        if stops.iter().any(|stop| stop.walks().is_some() || stop.is_site() && !self.shortcuts.is_empty()) {
            return self.compute_by_matrix(tables, stops, boarding);
        }
        let boarding = f32x8::splat(boarding);
        for block in 0..tables.blocks {
            for (at_stop, stop) in self.stops.iter_mut().zip(stops) {
                at_stop.threshold = stop.threshold(block);
                at_stop.waiting = stop.onward[block];
            }
            self.ride(boarding);
            while self.take_shortcuts() {
                self.ride(boarding);
            }
            let exits = self.record_arrivals(stops, block);
            self.usage.push(Usage { exits, entries: if exits == 0 { 0 } else { self.entries(boarding) } });
        }
    }

    /// Tries every way from every stop, which is slower than a scan and rules out no entry.
    fn compute_by_matrix(&mut self, tables: &Tables, stops: &[&StopCosts], boarding: f32) {
        let matrix = StopMatrix::new(tables, stops, &self.hop_costs, boarding);
        for block in 0..tables.blocks {
            let mut entries = 0;
            for (position, (at_stop, stop)) in self.stops.iter_mut().zip(stops).enumerate() {
                at_stop.threshold = stop.threshold(block);
                at_stop.arriving = [matrix.arrival(stops, position, block); 2];
                entries |= StopSet::from(stop.onward[block].simd_lt(f32x8::splat(NO_ROUTE)).any()) << (position % 64);
            }
            let exits = self.record_arrivals(stops, block);
            self.usage.push(Usage { exits, entries });
        }
    }

    fn find_shortcuts(&mut self, tables: &Tables, stops: &[&StopCosts], boarding: f32) {
        self.shortcuts.clear();
        for from in 0..stops.len() {
            // This is the cheapest way on, on board or by a shortcut already known. Only a better one is needed.
            let mut known = 0.0;
            for to in from + 1..stops.len() {
                known += self.hop_costs[to - 1];
                let cost = tables.between(stops[from], stops[to]);
                if cost + boarding < known * CLEARLY_LESS {
                    self.shortcuts.push(Shortcut { from, to, cost });
                    known = cost + boarding;
                }
            }
        }
    }

    /// Scans the line once each way, boarding wherever that beats staying on board.
    #[inline(always)]
    fn ride(&mut self, boarding: f32x8) {
        let last = self.hop_costs.len();
        let (mut forward, mut back) = (f32x8::splat(NO_ROUTE), f32x8::splat(NO_ROUTE));
        for step in 0..last {
            let ahead = &mut self.stops[step];
            ahead.arriving[FORWARD] = forward;
            forward = forward.fast_min(ahead.waiting + boarding) + f32x8::splat(self.hop_costs[step]);
            let behind = &mut self.stops[last - step];
            behind.arriving[BACK] = back;
            back = back.fast_min(behind.waiting + boarding) + f32x8::splat(self.hop_costs[last - step - 1]);
        }
        self.stops[last].arriving[FORWARD] = forward;
        self.stops[0].arriving[BACK] = back;
    }

    /// Returns whether leaving the line and coming back to it got any origin to a stop more cheaply.
    #[inline(always)]
    fn take_shortcuts(&mut self) -> bool {
        let mut improved = f32x8::ZERO;
        for shortcut in &self.shortcuts {
            for (from, to) in [(shortcut.from, shortcut.to), (shortcut.to, shortcut.from)] {
                let [forward, back] = self.stops[from].arriving;
                let by_shortcut = forward.fast_min(back) + f32x8::splat(shortcut.cost);
                let waiting = &mut self.stops[to].waiting;
                improved |= by_shortcut.simd_lt(*waiting * f32x8::splat(CLEARLY_LESS));
                *waiting = waiting.fast_min(by_shortcut);
            }
        }
        improved.any()
    }

    /// Records the block's arrivals, and returns its exits.
    #[inline(always)]
    fn record_arrivals(&mut self, stops: &[&StopCosts], block: usize) -> StopSet {
        let mut exits = 0;
        for (position, (AtStop { threshold, arriving, .. }, stop)) in self.stops.iter().zip(stops).enumerate() {
            let costs = arriving[FORWARD].fast_min(arriving[BACK]);
            let gains = costs.simd_lt(*threshold * f32x8::splat(CLEARLY_LESS));
            let advantage = greatest_lane(gains.select(stop.reference(block) - costs, f32x8::splat(-NO_ROUTE)));
            self.arrivals.push(Arrival { costs, advantage });
            exits |= StopSet::from(gains.any()) << (position % 64);
        }
        exits
    }

    /// Follows each ride that gains back to where it was boarded.
    #[inline(always)]
    fn entries(&self, boarding: f32x8) -> StopSet {
        let last = self.hop_costs.len();
        let mut entries = 0;
        // These masks hold the origins whose ride is being followed, by direction.
        let mut riding = [f32x8::ZERO; 2];
        for step in 0..=last {
            for (direction, position) in [(FORWARD, last - step), (BACK, step)] {
                let AtStop { threshold, waiting, arriving } = &self.stops[position];
                let boards = (*waiting + boarding).simd_lt(arriving[direction]);
                entries |= StopSet::from((boards & riding[direction]).any()) << (position % 64);
                let gains = arriving[direction].simd_lt(*threshold * f32x8::splat(CLEARLY_LESS));
                riding[direction] = gains | (riding[direction] & !boards);
            }
        }
        entries
    }
}

/// Returns the greatest lane. It compares by hand, since `f32::max` also handles NaN, which is slow in WebAssembly.
#[inline(always)]
fn greatest_lane(vector: f32x8) -> f32 {
    let [a, b, c, d, e, f, g, h] = vector.to_array();
    let [a, b, c, d] = f32x4::from_array([a, b, c, d]).fast_max(f32x4::from_array([e, f, g, h])).to_array();
    let greater = |x: f32, y: f32| if x > y { x } else { y };
    greater(greater(a, b), greater(c, d))
}
