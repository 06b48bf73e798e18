//! Routes between stations: the cheapest chains of rides and walks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rides::Rides;
use super::street::Street;
use crate::city::{ByStation, Distances, StationId};

/// Sums of the same minutes in another order differ by far less.
pub const TIE: f64 = 1e-9;

/// Rides and walks, by the station where they start.
pub struct Graph(ByStation<Vec<Edge>>);

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: StationId,
    pub step: Step,
    pub cost: f64,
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
    /// Infinite where there is no route.
    pub cost: f64,
    pub rides: u32,
    /// The latest stage of the track that the route uses.
    pub stage: u32,
    /// Where the route's last step starts, and what it is. None at the origin.
    pub last: Option<(StationId, Step)>,
}

impl Graph {
    /// The rides of `first_stage` and later, and the walks from each of `added` to every station that `is_served`.
    /// Those must include `added`.
    pub fn new(
        rides: &Rides,
        first_stage: u32,
        added: &[StationId],
        is_served: &ByStation<bool>,
        distances: &Distances,
        street: Street,
    ) -> Self {
        let mut edges: ByStation<Vec<Edge>> = vec![Vec::new(); is_served.len()].into();
        for from in is_served.keys() {
            let offers = rides.offers_from(from);
            for ride in rides.pool(&offers).filter(|ride| ride.stage >= first_stage) {
                edges[from].push(Edge { to: ride.to, step: Step::Ride { stage: ride.stage }, cost: ride.cost });
            }
        }
        let mut is_added: ByStation<bool> = vec![false; is_served.len()].into();
        for &station in added {
            is_added[station] = true;
        }
        for &from in added {
            for walk in walks_from(from, distances, street, is_served.keys().filter(|&to| is_served[to])) {
                edges[from].push(walk);
                if !is_added[walk.to] {
                    edges[walk.to].push(Edge { to: from, ..walk });
                }
            }
        }
        Self(edges)
    }

    pub fn edges_from(&self, station: StationId) -> &[Edge] {
        &self.0[station]
    }
}

/// The walks from a station to those of `others` that are near enough.
pub fn walks_from(
    from: StationId,
    distances: &Distances,
    street: Street,
    others: impl Iterator<Item = StationId>,
) -> impl Iterator<Item = Edge> {
    others.filter_map(move |to| {
        let km = distances.straight_km(from, to);
        (to != from && km <= street.max_walk_km).then(|| Edge { to, step: Step::Walk, cost: street.walk(km) })
    })
}

impl RouteTree {
    /// Dijkstra's algorithm over all of `graphs`, from stations that each have a first cost.
    /// Of equal routes it keeps the one on older track, and then the one with fewer rides.
    pub fn new(graphs: &[&Graph], sources: impl IntoIterator<Item = (StationId, f64)>) -> Self {
        let stations = graphs[0].0.len();
        let unreached = Label { cost: f64::INFINITY, rides: 0, stage: 0, last: None };
        let mut tree = Self { labels: vec![unreached; stations].into(), order: Vec::new() };
        let mut is_settled: ByStation<bool> = vec![false; stations].into();
        // The bits of a float that is not negative sort as it does.
        let mut queue = BinaryHeap::new();
        for (station, cost) in sources {
            tree.labels[station].cost = cost;
            queue.push(Reverse((cost.to_bits(), station)));
        }
        while let Some(Reverse((_, from))) = queue.pop() {
            if std::mem::replace(&mut is_settled[from], true) {
                continue;
            }
            tree.order.push(from);
            let here = tree.labels[from];
            for edge in graphs.iter().flat_map(|graph| graph.edges_from(from)) {
                let (cost, known) = (here.cost + edge.cost, &mut tree.labels[edge.to]);
                if cost > known.cost + TIE || is_settled[edge.to] {
                    continue;
                }
                let (rides, stage) = match edge.step {
                    Step::Walk => (here.rides, here.stage),
                    Step::Ride { stage } => (here.rides + 1, here.stage.max(stage)),
                };
                if cost < known.cost - TIE || (stage, rides) < (known.stage, known.rides) {
                    *known = Label { cost, rides, stage, last: Some((from, edge.step)) };
                    queue.push(Reverse((cost.to_bits(), edge.to)));
                }
            }
        }
        tree
    }
}
