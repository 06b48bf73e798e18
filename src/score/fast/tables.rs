//! Today's costs between all places, laid out for vectors.

use wide::f32x8;

use crate::city::{ByPlace, ByStation, PlaceId, StationId};
use crate::model::AdditiveCosts;
use crate::params::Routing;
use crate::routing::{Router, Weights};
use crate::score::{Evaluator, Measure};

pub const LANES: usize = 8;
/// The cost of no route. It is finite, so that sums and differences stay numbers.
pub const NO_ROUTE: f32 = 1e30;

/// Eight origins by eight destinations.
#[derive(Clone, Copy, Default)]
pub struct Tile {
    /// What the pair pays today.
    pub today: [f32x8; LANES],
    /// The pair's trips, both ways, scaled so that savings come out as a share of today's total.
    pub weight: [f32x8; LANES],
}

/// Places are grouped in blocks of eight, one to a lane of a vector. All costs are additive costs.
pub struct Tables {
    pub measure: Measure,
    /// See [`AdditiveCosts::offset`].
    pub offset: f32,
    /// Today's total efficiency, or rider hours.
    pub total: f64,
    pub blocks: usize,
    /// Each place's block × [`LANES`] + its lane.
    slot_of: ByPlace<usize>,
    /// From each station to each block.
    onward: ByStation<Box<[f32x8]>>,
    /// Each block's tiles, from the diagonal on.
    tiles: Vec<Vec<Tile>>,
}

impl Tables {
    pub fn new(evaluator: &Evaluator) -> Self {
        let (demand, measure) = (&evaluator.city.demand, evaluator.objective_measure());
        let costs = evaluator.model(measure).additive_costs();
        let total = total_today(evaluator, &*costs);
        let place_in_slot = cluster_places(evaluator);
        let blocks = place_in_slot.len().div_ceil(LANES);
        let mut slot_of: ByPlace<usize> = vec![0; place_in_slot.len()].into();
        for (slot, &place) in place_in_slot.iter().enumerate() {
            slot_of[place] = slot;
        }
        let vector = |block: usize, padding: f32, value: &dyn Fn(PlaceId) -> f64| {
            f32x8::from_array(std::array::from_fn(|lane| match place_in_slot.get(block * LANES + lane) {
                Some(&place) => (value(place) as f32).min(NO_ROUTE),
                None => padding,
            }))
        };
        let mut onward = ByStation::new();
        let mut tiles: Vec<Vec<Tile>> = (0..blocks).map(|block| vec![Tile::default(); blocks - block]).collect();
        for (origin, &slot) in slot_of.iter_enumerated() {
            let row = costs.row(origin.station());
            onward.push((0..blocks).map(|block| vector(block, NO_ROUTE, &|to| row.onward[to])).collect());
            let weight = |to: PlaceId| {
                if slot_of[to] <= slot || total <= 0.0 {
                    return 0.0;
                }
                // Minutes are saved one by one, and efficiency as a share of the pair's own.
                let unit = if measure == Measure::Minutes { 1.0 } else { row.journeys[to] };
                demand.both_ways(origin, to) * evaluator.trip_total(measure, unit, origin, to) / total
            };
            for (tile, block) in tiles[slot / LANES].iter_mut().zip(slot / LANES..) {
                tile.today[slot % LANES] = vector(block, 0.0, &|to| row.journeys[to] + costs.offset());
                tile.weight[slot % LANES] = vector(block, 0.0, &weight);
            }
        }
        Self { measure, offset: costs.offset() as f32, total, blocks, slot_of, onward, tiles }
    }

    pub fn station_count(&self) -> usize {
        self.onward.len()
    }

    /// Today's cost from a station to every block, or back.
    #[inline(always)]
    pub fn onward(&self, station: StationId) -> &[f32x8] {
        &self.onward[station]
    }

    /// Today's cost between two stations.
    pub fn between(&self, from: StationId, to: StationId) -> f32 {
        let slot = self.slot_of[to.place()];
        self.onward(from)[slot / LANES].as_array()[slot % LANES]
    }

    pub fn row_of_tiles(&self, block: usize) -> &[Tile] {
        &self.tiles[block]
    }

    pub fn tile_count(&self) -> usize {
        self.blocks * (self.blocks + 1) / 2
    }

    /// What arrivals at a stop are compared with. Any finite cost would be right, and today's prunes best.
    #[inline(always)]
    pub fn reference(today: f32x8) -> f32x8 {
        today.simd_lt(f32x8::splat(NO_ROUTE)).select(today, f32x8::ZERO)
    }
}

/// The objective's total when all riders take the least cost.
fn total_today(evaluator: &Evaluator, costs: &dyn AdditiveCosts) -> f64 {
    let (demand, measure) = (&evaluator.city.demand, evaluator.objective_measure());
    let mut total = 0.0;
    for origin in demand.places() {
        let journeys = costs.row(origin.station()).journeys;
        for flow in demand.flows_from(origin) {
            total += flow.trips * evaluator.trip_total(measure, journeys[flow.destination], origin, flow.destination);
        }
    }
    total
}

/// Orders the places so that each eight lie together on the network, since those gain or not together.
/// Each block is the most remote place that is left, with the seven nearest to it.
fn cluster_places(evaluator: &Evaluator) -> Vec<PlaceId> {
    /// Any plausible weights would do: they only say which stations are near each other by track.
    const BY_TRACK: Weights = Weights { transfer: 1.0, stop: 0.5, km: 1.0 };
    const UNCONNECTED: f64 = 1e6;

    let (network, distances) = (&evaluator.city.network, &evaluator.distances);
    let router = Router::new(network.station_count(), network.services(), BY_TRACK, Routing::Matched);
    let distance_to_all = |a| network.text_order().iter().map(|&b| distances.straight_km(a, b)).sum();
    let remoteness: ByStation<f64> = network.station_ids().map(distance_to_all).collect();
    let mut left = network.text_order().to_vec();
    let mut order = Vec::new();
    while let Some(&seed) = left.iter().max_by(|&&a, &&b| remoteness[a].total_cmp(&remoteness[b])) {
        let routes = router.routes_from(seed);
        let distance = |to| routes.cost(to).min(UNCONNECTED) + distances.straight_km(seed, to);
        left.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        order.extend(left.drain(..LANES.min(left.len())).map(StationId::place));
    }
    order
}
