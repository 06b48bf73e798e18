//! Routes between stations: the cheapest chains of rides and walks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rides::{Ride, Rides};
use super::street::Street;
use crate::city::{ByStation, Distances, StationId};

/// Routes whose felt minutes differ by less than this are equal. Sums of the same minutes in another order differ by
/// far less.
pub const TIE_MINUTES: f64 = 1e-9;

/// Rides and walks, by the station where they start.
pub struct Graph(ByStation<Vec<Edge>>);

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: StationId,
    pub step: Step,
    pub felt_minutes: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Walk,
    Ride { stage: u32 },
}

/// The best routes from one station.
pub struct RouteTree {
    pub labels: ByStation<Label>,
    /// The stations reached, each after the one before it on its route.
    pub order: Vec<StationId>,
}

#[derive(Clone, Copy)]
pub struct Label {
    /// The cost of the route, which is infinite where there is none.
    pub felt_minutes: f64,
    pub rides: u32,
    /// The latest stage of the track that the route uses.
    pub stage: u32,
    /// Where the route's last step starts, and what it is. The origin has none.
    pub last: Option<(StationId, Step)>,
}

impl Graph {
    /// Makes a graph of all rides, and of the walks between served stations.
    pub fn new(rides: &Rides, is_served: &ByStation<bool>, distances: &Distances, street: Street) -> Self {
        let served = || is_served.keys().filter(|&station| is_served[station]);
        let mut edges: ByStation<Vec<Edge>> = vec![Vec::new(); is_served.len()].into();
        for from in served() {
            let offers = rides.offers_from(from);
            let edge = |ride: Ride| Edge {
                to: ride.to,
                step: Step::Ride { stage: ride.stage },
                felt_minutes: ride.felt_minutes,
            };
            edges[from] = rides.pool(&offers).map(edge).chain(walks_from(from, distances, street, served())).collect();
        }
        Self(edges)
    }

    pub fn edges_from(&self, station: StationId) -> &[Edge] {
        &self.0[station]
    }
}

/// Returns the walks from a station to those of `others` that are near enough.
pub fn walks_from(
    from: StationId,
    distances: &Distances,
    street: Street,
    others: impl Iterator<Item = StationId>,
) -> impl Iterator<Item = Edge> {
    others.filter_map(move |to| {
        let km = distances.straight_km(from, to);
        (to != from && km <= street.max_walk_km).then(|| Edge { to, step: Step::Walk, felt_minutes: street.walk(km) })
    })
}

impl RouteTree {
    /// Runs Dijkstra's algorithm from stations that each have a first cost.
    /// Of equal routes it keeps the one on older track, and then the one with fewer rides.
    pub fn new(graph: &Graph, sources: impl IntoIterator<Item = (StationId, f64)>) -> Self {
        let stations = graph.0.len();
        let unreached = Label { felt_minutes: f64::INFINITY, rides: 0, stage: 0, last: None };
        let mut tree = Self { labels: vec![unreached; stations].into(), order: Vec::new() };
        let mut is_settled: ByStation<bool> = vec![false; stations].into();
        // The bits of a float that is not negative sort as it does.
        let mut queue = BinaryHeap::new();
        for (station, cost) in sources {
            tree.labels[station].felt_minutes = cost;
            queue.push(Reverse((cost.to_bits(), station)));
        }
        while let Some(Reverse((_, from))) = queue.pop() {
            if std::mem::replace(&mut is_settled[from], true) {
                continue;
            }
            tree.order.push(from);
            let here = tree.labels[from];
            for edge in graph.edges_from(from) {
                let (cost, known) = (here.felt_minutes + edge.felt_minutes, &mut tree.labels[edge.to]);
                if cost > known.felt_minutes + TIE_MINUTES || is_settled[edge.to] {
                    continue;
                }
                let (rides, stage) = match edge.step {
                    Step::Walk => (here.rides, here.stage),
                    Step::Ride { stage } => (here.rides + 1, here.stage.max(stage)),
                };
                if cost < known.felt_minutes - TIE_MINUTES || (stage, rides) < (known.stage, known.rides) {
                    *known = Label { felt_minutes: cost, rides, stage, last: Some((from, edge.step)) };
                    queue.push(Reverse((cost.to_bits(), edge.to)));
                }
            }
        }
        tree
    }
}
