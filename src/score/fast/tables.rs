//! Today's costs between all places, laid out for vectors.

use std::collections::BTreeMap;

use wide::f32x8;

use crate::city::{ByPlace, ByStation, Change, ChangeKind, PlaceId, StationId};
use crate::model::{AdditiveCosts, Approach};
use crate::params::Routing;
use crate::routing::{Router, Weights};
use crate::score::{Evaluator, Measure};

pub const LANES: usize = 8;
/// The cost of no route. It is finite, so that sums and differences stay numbers.
pub const NO_ROUTE: f32 = 1e30;

/// The pairs of eight origins and eight destinations.
#[derive(Clone, Copy, Default)]
pub struct Tile {
    /// The cost that each pair pays today.
    pub today: [f32x8; LANES],
    /// Each pair's trips, both ways, scaled so that savings come out as a share of today's total.
    pub weight: [f32x8; LANES],
}

/// Today's costs between one stop of a change and every block of places, which are the same both ways.
pub struct StopCosts {
    /// The number by which caches know the stop.
    pub index: usize,
    pub station: StationId,
    pub onward: Box<[f32x8]>,
    pub kind: StopKind,
}

pub enum StopKind {
    /// A stop that today's journeys can go by way of, so an arrival there matters only if it is cheaper than `onward`.
    OnNetwork,
    Site {
        /// The costs of today's journeys to the site's place.
        journeys: Box<[f32x8]>,
        walks: Option<Walks>,
    },
    /// The first stop of an extension, where riders stay on board.
    Terminus {
        /// The costs from here to the sites that have walks.
        to_sites: ByStation<f32>,
        /// How many lines run on from here.
        lines: usize,
    },
}

/// The costs of the journeys that begin with a walk from a site. See [`SiteWalks`](crate::model::SiteWalks).
pub struct Walks {
    pub to_blocks: Box<[f32x8]>,
    pub to_stations: ByStation<f32>,
}

impl StopCosts {
    /// Returns what arrivals are compared with. Any finite cost would be right, and today's prunes best.
    #[inline(always)]
    pub fn reference(&self, block: usize) -> f32x8 {
        let today = if let StopKind::Site { journeys, .. } = &self.kind { journeys[block] } else { self.onward[block] };
        today.simd_lt(f32x8::splat(NO_ROUTE)).select(today, f32x8::ZERO)
    }

    /// Returns what an arrival must be below to matter.
    #[inline(always)]
    pub fn threshold(&self, block: usize) -> f32x8 {
        if matches!(self.kind, StopKind::OnNetwork) { self.onward[block] } else { f32x8::splat(NO_ROUTE) }
    }

    pub fn is_site(&self) -> bool {
        matches!(self.kind, StopKind::Site { .. })
    }

    pub fn walks(&self) -> Option<&Walks> {
        if let StopKind::Site { walks, .. } = &self.kind { walks.as_ref() } else { None }
    }
}

/// Today's costs and trips. Places are grouped in blocks of eight, one to a lane of a vector. All costs are additive
/// costs.
pub struct Tables {
    pub measure: Measure,
    /// The amount by which an additive cost exceeds a journey's cost. See [`AdditiveCosts::offset`].
    pub offset: f32,
    /// Today's total efficiency, or rider hours.
    pub total: f64,
    pub blocks: usize,
    /// Each place's block × [`LANES`] + its lane.
    slot_of: ByPlace<usize>,
    /// The most that any pair with trips pays today.
    pub max_cost: f64,
    stations: ByStation<StopCosts>,
    /// The costs of each terminus as the first stop of an extension, where riders stay on board.
    termini: BTreeMap<StationId, StopCosts>,
    /// Each block's tiles, from the diagonal on.
    tiles: Vec<Vec<Tile>>,
}

impl Tables {
    pub fn new(evaluator: &Evaluator) -> Self {
        let measure = evaluator.objective_measure();
        let (demand, costs) = (evaluator.model(measure).demand(), evaluator.model(measure).additive_costs());
        let (total, max_cost) = total_and_max_today(evaluator, &*costs);
        let place_in_slot = cluster_places(evaluator);
        let blocks = place_in_slot.len().div_ceil(LANES);
        let mut slot_of: ByPlace<usize> = vec![0; place_in_slot.len()].into();
        for (slot, &place) in place_in_slot.iter().enumerate() {
            slot_of[place] = slot;
        }
        let vector = |block: usize, padding: f32, value: &dyn Fn(PlaceId) -> f64| {
            f32x8::from_array(std::array::from_fn(|lane| match place_in_slot.get(block * LANES + lane) {
                Some(&place) => narrowed(value(place)),
                None => padding,
            }))
        };
        let vectors =
            |costs: &ByPlace<f64>| (0..blocks).map(|block| vector(block, NO_ROUTE, &|to| costs[to])).collect();
        let mut stations = ByStation::new();
        let mut tiles: Vec<Vec<Tile>> = (0..blocks).map(|block| vec![Tile::default(); blocks - block]).collect();
        for (origin, &slot) in slot_of.iter_enumerated() {
            let row = costs.row(origin.station());
            let walks = row.walks.as_ref().map(|walks| Walks {
                to_blocks: vectors(&walks.minutes_to_places),
                to_stations: walks.to_stations.iter().copied().map(narrowed).collect(),
            });
            let kind = if row.is_on_network {
                StopKind::OnNetwork
            } else {
                StopKind::Site { journeys: vectors(&row.journeys), walks }
            };
            stations.push(StopCosts {
                index: origin.index(),
                station: origin.station(),
                onward: vectors(&row.onward),
                kind,
            });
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
        let mut termini = BTreeMap::new();
        if evaluator.parameters.build == ChangeKind::Extension {
            let network = &evaluator.city.network;
            for (terminus, index) in network.termini().into_iter().zip(stations.len()..) {
                let lines = Change { kind: ChangeKind::Extension, stops: vec![terminus] }.extended_lines(network).len();
                let approaches = costs.approaches(terminus);
                termini.insert(terminus, through_running(index, terminus, lines, &stations, &approaches));
            }
        }
        Self { measure, offset: costs.offset() as f32, total, max_cost, blocks, slot_of, stations, termini, tiles }
    }

    /// Returns one more than the greatest [`StopCosts::index`].
    pub fn stop_count(&self) -> usize {
        self.stations.len() + self.termini.len()
    }

    /// Returns the costs of each stop of a change. An extension needs `build=extension`, and starts at a terminus.
    pub fn stops(&self, change: &Change) -> Vec<&StopCosts> {
        let mut stops: Vec<&StopCosts> = change.stops.iter().map(|&stop| &self.stations[stop]).collect();
        if change.kind == ChangeKind::Extension {
            stops[0] = &self.termini[&change.stops[0]];
        }
        stops
    }

    /// Returns how many lines run on the new track of a change.
    pub fn lines_on(&self, change: &Change) -> f64 {
        match self.termini.get(&change.stops[0]).map(|first| &first.kind) {
            Some(&StopKind::Terminus { lines, .. }) if change.kind == ChangeKind::Extension => lines as f64,
            _ => 1.0,
        }
    }

    /// Returns the cost from one stop of a change to a later one, without its trains.
    #[inline]
    pub fn between(&self, from: &StopCosts, to: &StopCosts) -> f32 {
        let by_walks = |site: &StopCosts, other: &StopCosts| {
            site.walks().map_or(NO_ROUTE, |walks| walks.to_stations[other.station])
        };
        match (&from.kind, &to.kind) {
            (StopKind::Terminus { to_sites, .. }, StopKind::Site { .. }) => to_sites[to.station],
            (StopKind::Site { .. }, _) => by_walks(from, to),
            (_, StopKind::Site { .. }) => by_walks(to, from),
            _ => {
                let slot = self.slot_of[to.station.place()];
                from.onward[slot / LANES].as_array()[slot % LANES]
            }
        }
    }

    pub fn row_of_tiles(&self, block: usize) -> &[Tile] {
        &self.tiles[block]
    }

    pub fn tile_count(&self) -> usize {
        self.blocks * (self.blocks + 1) / 2
    }
}

fn narrowed(cost: f64) -> f32 {
    (cost as f32).min(NO_ROUTE)
}

/// Returns the costs of `terminus` as the first stop of an extension. An extension is scored as a line from its
/// terminus, which each place reaches by its best approach.
fn through_running(
    index: usize,
    terminus: StationId,
    lines: usize,
    stations: &ByStation<StopCosts>,
    approaches: &[Approach],
) -> StopCosts {
    let mut onward: Box<[f32x8]> = vec![f32x8::splat(NO_ROUTE); stations.raw[0].onward.len()].into();
    let mut to_sites: ByStation<f32> = vec![NO_ROUTE; stations.len()].into();
    for approach in approaches {
        let extra_cost = approach.extra_cost as f32;
        for (least, &cost) in onward.iter_mut().zip(&stations[approach.station].onward) {
            *least = least.fast_min(cost + f32x8::splat(extra_cost));
        }
        for (least, site) in to_sites.iter_mut().zip(stations) {
            if let Some(walks) = site.walks() {
                *least = least.min(walks.to_stations[approach.station] + extra_cost);
            }
        }
    }
    StopCosts { index, station: terminus, onward, kind: StopKind::Terminus { to_sites, lines } }
}

/// Returns the objective's total when all riders take the least cost, and the greatest such cost.
fn total_and_max_today(evaluator: &Evaluator, costs: &dyn AdditiveCosts) -> (f64, f64) {
    let measure = evaluator.objective_measure();
    let demand = evaluator.model(measure).demand();
    let (mut total, mut max_cost) = (0.0, 0.0_f64);
    for origin in demand.places() {
        let journeys = costs.row(origin.station()).journeys;
        for flow in demand.flows_from(origin) {
            total += flow.trips * evaluator.trip_total(measure, journeys[flow.destination], origin, flow.destination);
            max_cost = max_cost.max(journeys[flow.destination]);
        }
    }
    (total, max_cost)
}

/// Orders the places so that each eight lie together on the network, since those gain or not together.
/// Each block is the most remote place that is left, with the seven nearest to it.
fn cluster_places(evaluator: &Evaluator) -> Vec<PlaceId> {
    /// Any plausible weights would do: they only say which stations are near each other by track.
    const BY_TRACK: Weights = Weights { transfer: 1.0, stop: 0.5, per_km: 1.0 };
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
