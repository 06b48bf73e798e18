//! Bounds that show which tiles cannot gain through a stop.
//!
//! A pair `(i, j)` gains through stop `b` only if its arrival's advantage, `reference(i, b) - arrival(i, b)`, is above its
//! slack, `reference(i, b) + today(b, j) - today(i, j)`. A tile's least slack does not depend on the line, so it is kept.

use wide::f32x8;

use super::set_bits;
use super::tables::{LANES, NO_ROUTE, Tables};

/// The bounds of all stops grow with the cube of the stations, so a large city keeps only some.
const MOST_BYTES: usize = 96 << 20;

pub struct Slack {
    /// Where each block's row starts within a stop's bounds, then where the last ends.
    row_starts: Vec<usize>,
    /// By stop. Empty until it is first used.
    bounds: Vec<Vec<f32x8>>,
    /// By stop, the count of lines at its last use.
    last_used: Vec<u64>,
    lines: u64,
    room: usize,
}

impl Slack {
    pub fn new(tables: &Tables) -> Self {
        let mut row_starts = vec![0];
        for block in 0..tables.blocks {
            row_starts.push(row_starts[block] + (tables.blocks - block).div_ceil(LANES));
        }
        let (stops, room) = (tables.slot_of.len(), MOST_BYTES / (row_starts[tables.blocks] * size_of::<f32x8>()));
        Self { row_starts, bounds: vec![Vec::new(); stops], last_used: vec![0; stops], lines: 0, room }
    }

    pub fn prepare(&mut self, tables: &Tables, stops: &[usize]) {
        self.lines += 1;
        stops.iter().for_each(|&stop| self.last_used[stop] = self.lines);
        for &stop in stops {
            if self.bounds[stop].is_empty() {
                self.make_room();
                self.bounds[stop] = least_slacks(tables, stop);
            }
        }
    }

    fn make_room(&mut self) {
        if self.room > 0 {
            self.room -= 1;
            return;
        }
        let idle =
            (0..self.bounds.len()).filter(|&stop| !self.bounds[stop].is_empty() && self.last_used[stop] < self.lines);
        if let Some(stalest) = idle.min_by_key(|&stop| self.last_used[stop]) {
            self.bounds[stalest] = Vec::new();
        }
    }

    /// Sets `bit` for each tile in the row of `block` that may gain through `stop`.
    #[inline(always)]
    pub fn mark_tiles(&self, stop: usize, block: usize, advantage: f32, tiles: &mut [u64], bit: u64) {
        let row = &self.bounds[stop][self.row_starts[block]..self.row_starts[block + 1]];
        for (slacks, tiles) in row.iter().zip(tiles.as_chunks_mut::<LANES>().0) {
            for lane in set_bits(slacks.simd_lt(f32x8::splat(advantage)).to_bitmask().into()) {
                tiles[lane % LANES] |= bit;
            }
        }
    }
}

fn least_slacks(tables: &Tables, stop: usize) -> Vec<f32x8> {
    let never = f32x8::splat(NO_ROUTE);
    let mut bounds = Vec::new();
    for block in 0..tables.blocks {
        let reference = tables.reference(stop, block).to_array().map(f32x8::splat);
        let onward = tables.costs_from(stop)[block..].chunks(LANES);
        for (tiles, onward) in tables.row_of_tiles(block).chunks(LANES).zip(onward) {
            let mut least = [NO_ROUTE; LANES];
            for ((least, tile), &onward) in least.iter_mut().zip(tiles).zip(onward) {
                let mut slack = never;
                for ((&reference, &today), weight) in reference.iter().zip(&tile.today).zip(&tile.weight) {
                    slack = slack.fast_min(weight.simd_gt(f32x8::ZERO).select(reference - today, never));
                }
                *least = (slack + onward)
                    .to_array()
                    .into_iter()
                    .fold(NO_ROUTE, |least, next| if next < least { next } else { least });
            }
            bounds.push(f32x8::from_array(least));
        }
    }
    bounds
}
