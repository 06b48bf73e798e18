//! Scores one added line without routing the city again, under `matched` routing, in `f32` vectors.
//!
//! A route that uses the new line leaves it for the last time at one of its stops. So for each block of eight origins,
//! [`arrivals`] finds the cost of reaching each stop by the line, and the pairs are then relaxed through those stops:
//! `cost(i, j) = min(today(i, j), arrival(i, b) + today(b, j))`. Pairs come in tiles of eight by eight, of which only the
//! upper triangle is kept, and a tile is passed over for a stop whose [`slack`] shows that it cannot gain.
//!
//! Only exactly rounded operations are used, in a fixed order, so every machine gets the same bits.

mod arrivals;
mod slack;
mod tables;

use std::sync::Arc;

use wide::f32x8;

use super::{Measure, Study};
use arrivals::Arrivals;
use slack::Slack;
use tables::{LANES, Tables, Tile};

pub struct FastScorer {
    study: Arc<Study>,
    tables: Tables,
    arrivals: Arrivals,
    slack: Slack,
    /// For each tile of a row, the stops through which it may gain, one bit each.
    gaining: Vec<u64>,
}

/// What a line is worth by the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub gain: f64,
    /// The part of the gain that comes from better routes, before construction is paid for.
    pub benefit: f64,
}

impl FastScorer {
    pub fn new(study: Arc<Study>) -> Self {
        let tables = Tables::new(&study);
        let (slack, gaining) = (Slack::new(&tables), vec![0; tables.blocks + LANES]);
        Self { study, tables, arrivals: Arrivals::default(), slack, gaining }
    }

    /// `line` has two or more distinct stations.
    pub fn estimate(&mut self, line: &[usize]) -> Estimate {
        let share = match self.tables.measure {
            Measure::Minutes => self.share_saved(line, |today, now| today - now),
            Measure::Complexity => {
                let (overcharge, power) =
                    (f32x8::splat(self.tables.overcharge), Power::new(self.study.parameters.power));
                let least = f32x8::splat(f32::MIN_POSITIVE);
                let ratio = |today: f32x8, now: f32x8| {
                    (now - overcharge).fast_max(least) / (today - overcharge).fast_max(least)
                };
                self.share_saved(line, |today, now| f32x8::ONE - power.of(ratio(today, now)))
            }
        };
        // Past this, what is left is lost in the rounding of what is saved.
        let (before, left) = (self.tables.total, (1.0 - share).max(1e-7));
        let km = self.study.distances.length_km(line);
        let gain = self.study.gain_between(before, before * left, km);
        Estimate { gain, benefit: (gain - self.study.gain_between(before, before, km)).abs() }
    }

    /// The share of today's total that the line saves, given what one pair saves per unit of its weight.
    fn share_saved(&mut self, line: &[usize], saving: impl Fn(f32x8, f32x8) -> f32x8) -> f64 {
        let Self { study, tables, arrivals, slack, gaining } = self;
        arrivals.set_line(study, tables, line);
        slack.prepare(tables, arrivals.stops());
        let mut share = 0.0;
        for block in 0..tables.blocks {
            let exits = arrivals.exits_from(tables, block);
            let tiles = tables.row_of_tiles(block);
            let gaining = &mut gaining[..tiles.len().next_multiple_of(LANES)];
            gaining.fill(0);
            // Past 64 exits the bits are shared, which prunes less and changes no result.
            for (index, exit) in exits.iter().enumerate() {
                slack.mark_tiles(exit.stop, block, exit.advantage, gaining, 1 << (index % 64));
            }
            let mut saved = f32x8::ZERO;
            for ((tile, &bits), column) in tiles.iter().zip(&*gaining).zip(block..).filter(|tile| *tile.0.1 != 0) {
                let mut now = tile.today;
                for bit in set_bits(bits) {
                    for exit in exits[bit..].iter().step_by(64) {
                        let onward = tables.costs_from(exit.stop)[column];
                        for (now, arrival) in now.iter_mut().zip(&exit.arrival) {
                            *now = now.fast_min(*arrival + onward);
                        }
                    }
                }
                saved += tile_saving(tile, &now, &saving);
            }
            share += saved.to_array().into_iter().map(f64::from).sum::<f64>();
        }
        share
    }
}

#[inline(always)]
fn tile_saving(tile: &Tile, now: &[f32x8; LANES], saving: impl Fn(f32x8, f32x8) -> f32x8) -> f32x8 {
    let mut saved = f32x8::ZERO;
    for ((&weight, &today), &now) in tile.weight.iter().zip(&tile.today).zip(now) {
        saved += weight * saving(today, now);
    }
    saved
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Raises to a power by squares and square roots alone, since those round alike everywhere.
#[derive(Clone, Copy)]
struct Power {
    whole: u32,
    /// The binary digits after the point, highest first.
    fraction: u16,
}

impl Power {
    fn new(exponent: f64) -> Self {
        let fixed = (exponent * 65536.0).round() as u32;
        Self { whole: fixed >> 16, fraction: fixed as u16 }
    }

    #[inline(always)]
    fn of(self, base: f32x8) -> f32x8 {
        if (self.whole, self.fraction) == (4, 0) {
            return (base * base) * (base * base);
        }
        let (mut result, mut square, mut root) = (f32x8::ONE, base, base);
        let Self { mut whole, mut fraction } = self;
        while whole != 0 {
            result *= if whole & 1 == 1 { square } else { f32x8::ONE };
            (square, whole) = (square * square, whole >> 1);
        }
        while fraction != 0 {
            root = root.sqrt();
            result *= if fraction & 0x8000 != 0 { root } else { f32x8::ONE };
            fraction <<= 1;
        }
        result
    }
}
