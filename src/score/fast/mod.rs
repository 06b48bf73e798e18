//! The fast scorer: scores one change without routing the city again, in `f32` vectors. Riders take the least cost.
//!
//! A journey that uses the new line leaves it for the last time at one of its stops. So for each block of eight
//! origins, [`arrivals`] finds the cost of reaching each stop by the line, and the pairs are then relaxed through those
//! stops: `cost(i, j) = min(today(i, j), arrival(i, b) + today(b, j))`. Pairs come in tiles of eight by eight, of which
//! only the upper triangle is kept. A tile is relaxed only through stops where its destinations would board the line in
//! the other direction, and whose [`slack`] leaves room for a gain.
//!
//! An extension is scored as a line whose first stop stands for all the stations where its services call today.
//!
//! Only exactly rounded operations are used, in a fixed order, so every machine gets the same bits.

mod arrivals;
mod growth;
mod power;
mod slack;
mod stop_matrix;
mod tables;

use std::sync::Arc;

use wide::f32x8;

use super::evaluator::Built;
use super::{Evaluator, Gain, Measure};
use crate::city::Change;
use arrivals::{Arrivals, StopSet};
use growth::Growth;
use power::Power;
use slack::{Bound, Slack};
use tables::{LANES, Tables, Tile};

/// The least share of today's total that a change is taken to leave. Below it, `f32` rounding decides what is left.
const MIN_SHARE_LEFT: f64 = 1e-7;

/// The least sensitivity that counts. Below it, new trips are too few for `f32`, and change no gain.
const MIN_SENSITIVITY: f64 = 1e-12;

/// Four rows of a tile.
type Rows = [f32x8; 4];

pub struct FastScorer {
    evaluator: Arc<Evaluator>,
    tables: Tables,
    arrivals: Arrivals,
    slack: Slack,
}

impl FastScorer {
    pub fn new(evaluator: Arc<Evaluator>) -> Self {
        let tables = Tables::new(&evaluator);
        Self { evaluator, slack: Slack::new(&tables), tables, arrivals: Arrivals::default() }
    }

    /// Returns the gain of `change`, which has two or more distinct stops.
    pub fn gain(&mut self, change: &Change) -> Gain {
        let (offset, least) = (f32x8::splat(self.tables.offset), f32x8::splat(f32::MIN_POSITIVE));
        let ratio = |today: f32x8, now: f32x8| (now - offset).fast_max(least) / (today - offset).fast_max(least);
        let square = |base: f32x8| base * base;
        let sensitivity = self.evaluator.model(self.tables.measure).sensitivity();
        let share = match (self.tables.measure, self.evaluator.parameters.power) {
            (Measure::Minutes, _) if sensitivity > MIN_SENSITIVITY => {
                let growth = Growth::new(sensitivity, self.tables.max_cost);
                self.share_saved(change, |today, now| growth.of(each(|today, now| today - now)(today, now)))
                    / sensitivity
            }
            (Measure::Minutes, _) => self.share_saved(change, each(|today, now| today - now)),
            (Measure::Complexity, 4.0) => {
                self.share_saved(change, each(|today, now| f32x8::ONE - square(square(ratio(today, now)))))
            }
            (Measure::Complexity, power) => {
                let power = Power::new(power);
                self.share_saved(change, each(|today, now| f32x8::ONE - power.of(ratio(today, now))))
            }
        };
        // With new trips, the gain may exceed today's total.
        let share_left = if sensitivity > 0.0 { 1.0 - share } else { (1.0 - share).max(MIN_SHARE_LEFT) };
        let before = self.tables.total;
        let track_km = self.evaluator.distances.length_km(&change.stops);
        let route_km = self.evaluator.efficiency.route_km_today + self.tables.lines_on(change) * track_km;
        self.evaluator.gain_between(before, before * share_left, Built { track_km, route_km })
    }

    /// Returns the share of today's total that the change saves. `saving` gives what a pair saves per unit of its
    /// weight, from its cost today and its cost now.
    fn share_saved(&mut self, change: &Change, saving: impl Fn(Rows, Rows) -> Rows) -> f64 {
        let Self { evaluator, tables, arrivals, slack } = self;
        let costs = tables.stops(change);
        arrivals.compute(evaluator.model(tables.measure), tables, change, &costs);
        slack.prepare(tables, &costs);
        let stops: Vec<(&[f32x8], &[Bound])> = costs.iter().map(|stop| (&*stop.onward, slack.of(stop))).collect();
        let mut vias = vec![Via { arrival: &[0.0; LANES], onward: &f32x8::ZERO }; 2 * stops.len()];
        // Riders may enter some sites only to walk on. These are the costs to each such site, and on from it.
        let walks: Vec<[&[f32x8]; 2]> =
            costs.iter().filter_map(|stop| Some([&*stop.onward, &stop.walks()?.to_blocks])).collect();
        let (mut share, mut first_tile) = (0.0, 0);
        for (block, origins) in arrivals.usage.iter().enumerate() {
            let (tiles, arriving) = (tables.row_of_tiles(block), arrivals.of_block(block));
            let mut saved = f32x8::ZERO;
            for (column, (tile, destinations)) in tiles.iter().zip(&arrivals.usage[block..]).enumerate() {
                // A journey read backwards is a journey too: one end leaves the line where the other would board it.
                let mut exits =
                    if origins.entries & destinations.exits == 0 { 0 } else { origins.exits & destinations.entries };
                let mut count = 0;
                while exits != 0 {
                    let mut position = exits.trailing_zeros() as usize;
                    exits &= exits - 1;
                    while let (Some((onward, slack)), Some(arrival)) = (stops.get(position), arriving.get(position)) {
                        // The entry is written either way and kept by the count, since a branch here cannot be
                        // predicted.
                        vias[count] = Via { arrival: arrival.costs.as_array(), onward: &onward[block + column] };
                        count += usize::from(slack[first_tile + column].value() < arrival.advantage);
                        position += StopSet::BITS as usize;
                    }
                }
                for [to_site, onward] in &walks {
                    vias[count] = Via { arrival: to_site[block].as_array(), onward: &onward[block + column] };
                    count += usize::from(to_site[block].simd_lt(onward[block]).any());
                }
                if count > 0 {
                    saved += half_tile_saving::<0>(tile, &vias[..count], &saving)
                        + half_tile_saving::<4>(tile, &vias[..count], &saving);
                }
            }
            first_tile += tiles.len();
            share += saved.to_array().into_iter().map(f64::from).sum::<f64>();
        }
        share
    }
}

/// Applies a function of today's cost and the cost now to each of four rows.
#[inline(always)]
fn each(saving: impl Fn(f32x8, f32x8) -> f32x8) -> impl Fn(Rows, Rows) -> Rows {
    move |today, now| {
        [saving(today[0], now[0]), saving(today[1], now[1]), saving(today[2], now[2]), saving(today[3], now[3])]
    }
}

/// The journeys of a tile by way of one stop.
#[derive(Clone, Copy)]
struct Via<'a> {
    /// The costs of the tile's eight origins to arrive at the stop.
    arrival: &'a [f32; LANES],
    /// The costs from the stop to the tile's eight destinations.
    onward: &'a f32x8,
}

/// Returns what four rows of a tile save. Four fit in the registers, and eight do not.
#[inline(always)]
fn half_tile_saving<const FIRST: usize>(tile: &Tile, vias: &[Via], saving: &impl Fn(Rows, Rows) -> Rows) -> f32x8 {
    let Tile { today, weight } = tile;
    let today = [today[FIRST], today[FIRST + 1], today[FIRST + 2], today[FIRST + 3]];
    let [mut a, mut b, mut c, mut d] = today;
    for &Via { arrival, onward: &onward } in vias {
        a = a.fast_min(f32x8::splat(arrival[FIRST]) + onward);
        b = b.fast_min(f32x8::splat(arrival[FIRST + 1]) + onward);
        c = c.fast_min(f32x8::splat(arrival[FIRST + 2]) + onward);
        d = d.fast_min(f32x8::splat(arrival[FIRST + 3]) + onward);
    }
    let [a, b, c, d] = saving(today, [a, b, c, d]);
    (weight[FIRST] * a + weight[FIRST + 1] * b) + (weight[FIRST + 2] * c + weight[FIRST + 3] * d)
}
