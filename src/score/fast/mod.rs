//! Scores one added line without routing the city again, under `matched` routing, in `f32` vectors.
//!
//! A route that uses the new line leaves it for the last time at one of its stops. So for each block of eight origins,
//! [`arrivals`] finds the cost of reaching each stop by the line, and the pairs are then relaxed through those stops:
//! `cost(i, j) = min(today(i, j), arrival(i, b) + today(b, j))`. Pairs come in tiles of eight by eight, of which only the
//! upper triangle is kept. A tile is relaxed only through stops where its destinations would board the line in the other
//! direction, and whose [`slack`] leaves room for a gain.
//!
//! Only exactly rounded operations are used, in a fixed order, so every machine gets the same bits.

mod arrivals;
mod slack;
mod tables;

use std::sync::Arc;

use wide::f32x8;

use super::{Measure, Study};
use arrivals::{Arrivals, Places};
use slack::{Bound, Slack};
use tables::{LANES, Tables, Tile};

pub struct FastScorer {
    study: Arc<Study>,
    tables: Tables,
    arrivals: Arrivals,
    slack: Slack,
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
        Self { study, slack: Slack::new(&tables), tables, arrivals: Arrivals::default() }
    }

    /// `line` has two or more distinct stations.
    pub fn estimate(&mut self, line: &[usize]) -> Estimate {
        let (overcharge, least) = (f32x8::splat(self.tables.overcharge), f32x8::splat(f32::MIN_POSITIVE));
        let ratio =
            |today: f32x8, now: f32x8| (now - overcharge).fast_max(least) / (today - overcharge).fast_max(least);
        let square = |base: f32x8| base * base;
        let share = match (self.tables.measure, self.study.parameters.power) {
            (Measure::Minutes, _) => self.share_saved(line, |today, now| today - now),
            (Measure::Complexity, 4.0) => {
                self.share_saved(line, |today, now| f32x8::ONE - square(square(ratio(today, now))))
            }
            (Measure::Complexity, power) => {
                let power = Power::new(power);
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
        let Self { study, tables, arrivals, slack } = self;
        arrivals.set_line(study, tables, line);
        slack.prepare(tables, &arrivals.stops);
        let stops: Vec<(&[f32x8], &[Bound])> =
            arrivals.stops.iter().map(|&stop| (tables.costs_from(stop), slack.of(stop))).collect();
        let mut ways: Vec<Way> = vec![(&[0.0; LANES], &f32x8::ZERO); line.len()];
        let (mut share, mut first_tile) = (0.0, 0);
        for (block, from) in arrivals.uses.iter().enumerate() {
            let (tiles, arriving) = (tables.row_of_tiles(block), arrivals.of_block(block));
            let mut saved = f32x8::ZERO;
            for (offset, (tile, to)) in tiles.iter().zip(&arrivals.uses[block..]).enumerate() {
                // A route read backwards is a route too: one end leaves the line where the other would board it.
                let mut exits = if from.entries & to.exits == 0 { 0 } else { from.exits & to.entries };
                let mut count = 0;
                while exits != 0 {
                    let mut place = exits.trailing_zeros() as usize;
                    exits &= exits - 1;
                    while let (Some((onward, slack)), Some(arrival)) = (stops.get(place), arriving.get(place)) {
                        // Written either way and kept by the count, since a branch here cannot be predicted.
                        ways[count] = (arrival.costs.as_array(), &onward[block + offset]);
                        count += usize::from(slack[first_tile + offset].value() < arrival.advantage);
                        place += Places::BITS as usize;
                    }
                }
                if count > 0 {
                    saved += half_saving::<0>(tile, &ways[..count], &saving)
                        + half_saving::<4>(tile, &ways[..count], &saving);
                }
            }
            first_tile += tiles.len();
            share += saved.to_array().into_iter().map(f64::from).sum::<f64>();
        }
        share
    }
}

/// Through one stop: what eight origins pay to arrive there, and what it costs from there to eight destinations.
type Way<'a> = (&'a [f32; LANES], &'a f32x8);

/// What four rows of a tile save. Four fit in the registers, and eight do not.
#[inline(always)]
fn half_saving<const FIRST: usize>(tile: &Tile, ways: &[Way], saving: &impl Fn(f32x8, f32x8) -> f32x8) -> f32x8 {
    let Tile { today, weight } = tile;
    let [mut a, mut b, mut c, mut d] = [today[FIRST], today[FIRST + 1], today[FIRST + 2], today[FIRST + 3]];
    for &(arrival, &onward) in ways {
        a = a.fast_min(f32x8::splat(arrival[FIRST]) + onward);
        b = b.fast_min(f32x8::splat(arrival[FIRST + 1]) + onward);
        c = c.fast_min(f32x8::splat(arrival[FIRST + 2]) + onward);
        d = d.fast_min(f32x8::splat(arrival[FIRST + 3]) + onward);
    }
    (weight[FIRST] * saving(today[FIRST], a) + weight[FIRST + 1] * saving(today[FIRST + 1], b))
        + (weight[FIRST + 2] * saving(today[FIRST + 2], c) + weight[FIRST + 3] * saving(today[FIRST + 3], d))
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
