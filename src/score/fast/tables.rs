//! Today's costs between all pairs, laid out for vectors.

use wide::f32x8;

use crate::city::Order;
use crate::params::Routing;
use crate::routing::{Router, Weights};
use crate::score::{Measure, Study};

pub const LANES: usize = 8;
/// The cost of no route. It is finite, so that sums and differences stay numbers.
pub const NO_ROUTE: f32 = 1e30;

/// Eight origins by eight destinations.
#[derive(Clone, Copy, Default)]
pub struct Tile {
    /// What the pair pays today, with the fallback if it is unserved.
    pub today: [f32x8; LANES],
    /// The pair's trips, both ways, scaled so that savings come out as a share of today's total.
    pub weight: [f32x8; LANES],
}

/// Stations go by their slot here, and costs include [`Weights::overcharge`], so that they add up along a route.
pub struct Tables {
    pub measure: Measure,
    pub weights: Weights,
    pub overcharge: f32,
    /// Today's total efficiency, or rider hours.
    pub total: f64,
    pub blocks: usize,
    pub slot_of: Vec<usize>,
    costs: Vec<f32x8>,
    /// Each block's tiles, from the diagonal on.
    tiles: Vec<Vec<Tile>>,
}

impl Tables {
    pub fn new(study: &Study) -> Self {
        let (stations, measure) = (study.stations(), Measure::of(study.parameters.objective));
        let weights = measure.weights(&study.parameters);
        let router = Router::new(stations, study.city.network.services(), weights, Routing::Matched);
        let (station_in, blocks) = (cluster(study), stations.div_ceil(LANES));
        let mut slot_of = vec![0; stations];
        station_in.iter().enumerate().for_each(|(slot, &station)| slot_of[station] = slot);
        let mut costs = Vec::with_capacity(stations * blocks);
        let mut tiles: Vec<Vec<Tile>> = (0..blocks).map(|block| vec![Tile::default(); blocks - block]).collect();
        let total = total(study, &router, measure);
        for (slot, &origin) in station_in.iter().enumerate() {
            let routes = router.routes_from(origin);
            let charged = |cost: f64| ((cost + weights.overcharge()) as f32).min(NO_ROUTE);
            let paid = |to: usize| study.journey(measure, &routes, origin, to).cost;
            let lanes = |block: usize, padding: f32, value: &dyn Fn(usize) -> f32| {
                f32x8::from_array(std::array::from_fn(|lane| {
                    station_in.get(block * LANES + lane).map_or(padding, |&to| value(to))
                }))
            };
            let cost = |to: usize| if to == origin { 0.0 } else { charged(routes.cost(to)) };
            costs.extend((0..blocks).map(|block| lanes(block, NO_ROUTE, &cost)));
            let weight = |to: usize| {
                // Minutes are saved one by one, and efficiency as a share of the pair's own.
                let unit = study.burden(measure, if measure == Measure::Minutes { 1.0 } else { paid(to) }, origin, to);
                if slot_of[to] > slot && total > 0.0 {
                    (study.city.demand.both_ways(origin, to) * unit / total) as f32
                } else {
                    0.0
                }
            };
            for (tile, block) in tiles[slot / LANES].iter_mut().zip(slot / LANES..) {
                tile.today[slot % LANES] = lanes(block, 0.0, &|to| charged(paid(to)));
                tile.weight[slot % LANES] = lanes(block, 0.0, &weight);
            }
        }
        Self { measure, weights, overcharge: weights.overcharge() as f32, total, blocks, slot_of, costs, tiles }
    }

    /// Today's cost from a slot to every block, or back.
    #[inline(always)]
    pub fn costs_from(&self, slot: usize) -> &[f32x8] {
        &self.costs[slot * self.blocks..][..self.blocks]
    }

    pub fn cost(&self, from: usize, to: usize) -> f32 {
        self.costs_from(from)[to / LANES].as_array()[to % LANES]
    }

    pub fn row_of_tiles(&self, block: usize) -> &[Tile] {
        &self.tiles[block]
    }

    pub fn tiles(&self) -> usize {
        self.blocks * (self.blocks + 1) / 2
    }

    /// What arrivals at a stop are compared with. Any finite cost would be right, and today's prunes best.
    #[inline(always)]
    pub fn reference(today: f32x8) -> f32x8 {
        today.simd_lt(f32x8::splat(NO_ROUTE)).select(today, f32x8::ZERO)
    }
}

fn total(study: &Study, router: &Router, measure: Measure) -> f64 {
    if study.parameters.routing == Routing::Matched {
        study.totals_today(measure).sum
    } else {
        study.totals_on(router, measure).sum
    }
}

/// Orders the stations so that each eight lie together on the network, since those gain or not together.
/// It peels the network from its far ends inwards.
fn cluster(study: &Study) -> Vec<usize> {
    let network = &study.city.network;
    let by_track =
        Router::new(network.len(), network.services(), Weights { transfer: 1.0, stop: 0.5, km: 1.0 }, Routing::Matched);
    let remoteness = |a: usize| (0..network.len()).map(|b| study.distances.crow_km(a, b)).sum::<f64>();
    let mut left: Vec<(usize, f64)> = (0..network.len()).map(|station| (station, remoteness(station))).collect();
    let mut order = Vec::new();
    while let Some(&(seed, _)) = left.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        let routes = by_track.routes_from(seed);
        let distance = |to: usize| routes.cost(to).min(1e6) + study.distances.crow_km(seed, to);
        left.order_by_number(|station| distance(station.0));
        order.extend(left.drain(..LANES.min(left.len())).map(|station| station.0));
    }
    order
}
