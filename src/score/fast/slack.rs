//! Bounds that show which tiles cannot gain through a stop.
//!
//! A pair `(i, j)` gains through stop `b` only if its arrival's advantage, `reference(i, b) - arrival(i, b)`, is above
//! its slack, `reference(i, b) + today(b, j) - today(i, j)`. A tile's least slack does not depend on the line, so it is
//! kept.

use wide::f32x8;

use super::tables::{NO_ROUTE, StopCosts, Tables};

/// The most memory that the bounds may take. Those of all stops grow with the cube of the stations, so a large city
/// keeps only some.
const MAX_BYTES: usize = 48 << 20;

/// The upper half of an `f32`, rounded down. A bound that is a little too low prunes less, and changes no result.
#[derive(Clone, Copy)]
pub struct Bound(u16);

impl Bound {
    fn at_most(value: f32) -> Self {
        Self((value.to_bits() >> 16) as u16 + u16::from(value < 0.0))
    }

    #[inline(always)]
    pub fn value(self) -> f32 {
        f32::from_bits(u32::from(self.0) << 16)
    }
}

/// A cache of each stop's bounds, which evicts the least recently used.
pub struct Slack {
    /// The bounds by [`StopCosts::index`]. A stop that is not cached has none.
    bounds: Vec<Vec<Bound>>,
    /// The value of `clock` at each stop's last use.
    last_used: Vec<u64>,
    /// The number of changes that have been scored.
    clock: u64,
    /// How many more stops fit before one must be evicted.
    room: usize,
}

impl Slack {
    pub fn new(tables: &Tables) -> Self {
        let stops = tables.stop_count();
        let room = MAX_BYTES / (tables.tile_count() * size_of::<Bound>());
        Self { bounds: vec![Vec::new(); stops], last_used: vec![0; stops], clock: 0, room }
    }

    /// Makes sure that the bounds of these stops are cached.
    pub fn prepare(&mut self, tables: &Tables, stops: &[&StopCosts]) {
        self.clock += 1;
        for &stop in stops {
            self.last_used[stop.index] = self.clock;
        }
        for &stop in stops {
            if self.bounds[stop.index].is_empty() {
                self.make_room();
                self.bounds[stop.index] = least_slacks(tables, stop);
            }
        }
    }

    fn make_room(&mut self) {
        if self.room > 0 {
            self.room -= 1;
            return;
        }
        let idle = (0..self.bounds.len()).filter(|&it| !self.bounds[it].is_empty() && self.last_used[it] < self.clock);
        if let Some(oldest) = idle.min_by_key(|&stop| self.last_used[stop]) {
            self.bounds[oldest] = Vec::new();
        }
    }

    /// Returns the least slack of each tile, row after row. The stop is one that was prepared.
    pub fn of(&self, stop: &StopCosts) -> &[Bound] {
        &self.bounds[stop.index]
    }
}

fn least_slacks(tables: &Tables, stop: &StopCosts) -> Vec<Bound> {
    let (never, today) = (f32x8::splat(NO_ROUTE), &stop.onward);
    let mut bounds = Vec::with_capacity(tables.tile_count());
    for block in 0..tables.blocks {
        let reference = stop.reference(block).to_array().map(f32x8::splat);
        bounds.extend(tables.row_of_tiles(block).iter().zip(&today[block..]).map(|(tile, &onward)| {
            let mut slack = never;
            for ((&reference, &today), weight) in reference.iter().zip(&tile.today).zip(&tile.weight) {
                slack = slack.fast_min(weight.simd_gt(f32x8::ZERO).select(reference - today, never));
            }
            let lanes = (slack + onward).to_array().into_iter();
            Bound::at_most(lanes.fold(NO_ROUTE, |least, next| if next < least { next } else { least }))
        }));
    }
    bounds
}
