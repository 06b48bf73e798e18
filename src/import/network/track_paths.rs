//! Finds the shortest path along the track from each station to each one that it reaches without passing another.

use std::collections::BTreeSet;

use petgraph::algo::dijkstra::with_dynamic_goal;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::geometry::{FlatPoint, distance, turn_cosine};
use super::link::Link;
use super::point_index::Nearby;
use super::track::{SnappedPoint, Track};
use crate::city::Position;

/// A station's platform is all track this near to it, so that it covers both tracks of a pair.
const PLATFORM_KM: f64 = 0.08;
/// A turn is measured over this much track each way, which smooths the kinks where pieces meet.
const TURN_KM: f64 = 0.07;
/// A map cannot show bends that are closer together than this.
const MIN_BEND_SPACING_KM: f64 = 0.025;
/// The nodes that the searches of one line may visit, shared equally among its stations.
const MAX_VISITED_NODES: usize = 10_000_000;

pub struct TrackPath {
    pub link: Link,
    pub nodes: Vec<usize>,
    /// The cosine of the path's sharpest turn at a junction, or 1 if it has no junction.
    pub sharpest_turn: f64,
}

/// A station that is on the track.
struct Stop {
    station: usize,
    snapped: SnappedPoint,
}

/// A node of the track that is part of a stop's platform.
#[derive(Clone, Copy)]
struct Platform {
    stop: usize,
    /// The distance from the stop's snapped point to the node.
    km: f64,
}

struct PathFinder<'a> {
    track: &'a Track,
    stops: Vec<Stop>,
    /// The platform that each node of the track is part of, if any.
    platforms: Vec<Option<Platform>>,
    /// The nodes of the track, then a source for each stop, with edges to its platform. Weights are kilometres.
    graph: DiGraph<(), f64>,
}

/// Returns the paths between stations. Each leads from a lower index of `stations` to a higher one. A station off the
/// track gets none.
pub fn between_stations(track: &Track, stations: &[Position]) -> Vec<TrackPath> {
    let finder = PathFinder::new(track, stations);
    (0..finder.stops.len()).flat_map(|stop| finder.paths_from(stop)).collect()
}

impl<'a> PathFinder<'a> {
    fn new(track: &'a Track, stations: &[Position]) -> Self {
        let mut stops = Vec::new();
        let mut platforms: Vec<Option<Platform>> = vec![None; track.nodes.len()];
        for (station, &position) in stations.iter().enumerate() {
            let Some(snapped) = track.snap(position) else { continue };
            for Nearby { id: node, km } in track.node_index.within(snapped.point, PLATFORM_KM.max(track.spacing_km)) {
                if platforms[node].is_none_or(|other| km < other.km) {
                    platforms[node] = Some(Platform { stop: stops.len(), km });
                }
            }
            stops.push(Stop { station, snapped });
        }

        let mut graph = DiGraph::new();
        for _ in 0..track.nodes.len() + stops.len() {
            graph.add_node(());
        }
        for (index, node) in track.nodes.iter().enumerate() {
            for &neighbour in &node.neighbours {
                let km = distance(node.point, track.nodes[neighbour].point);
                graph.add_edge(NodeIndex::new(index), NodeIndex::new(neighbour), km);
            }
            if let Some(Platform { stop, km }) = platforms[index] {
                graph.add_edge(NodeIndex::new(track.nodes.len() + stop), NodeIndex::new(index), km);
            }
        }
        Self { track, stops, platforms, graph }
    }

    /// Returns the stop other than `stop` whose platform includes `node`. A search from `stop` does not go past such a
    /// node.
    fn other_stop_at(&self, node: usize, stop: usize) -> Option<usize> {
        match self.platforms.get(node) {
            Some(Some(platform)) if platform.stop != stop => Some(platform.stop),
            _ => None,
        }
    }

    /// Returns the paths to later stops, shortest first.
    fn paths_from(&self, stop: usize) -> Vec<TrackPath> {
        let passable = EdgeFiltered::from_fn(&self.graph, |edge: EdgeReference<f64>| {
            self.other_stop_at(edge.source().index(), stop).is_none()
        });
        let source = NodeIndex::new(self.track.nodes.len() + stop);
        let mut visited = Vec::new();
        let is_out_of_budget = |node: &NodeIndex| {
            if *node != source {
                visited.push(node.index());
            }
            visited.len() >= MAX_VISITED_NODES / self.stops.len()
        };
        let distances = with_dynamic_goal(&passable, source, is_out_of_budget, |edge| *edge.weight()).scores;
        let km_to = |node: usize| distances.get(&NodeIndex::new(node)).copied().unwrap_or(f64::INFINITY);

        // Ties are broken by index, since the order in which the search visits them is unspecified.
        visited.retain(|&node| self.other_stop_at(node, stop).is_some());
        visited.sort_by(|&a, &b| km_to(a).total_cmp(&km_to(b)).then(b.cmp(&a)));
        let mut reached = BTreeSet::new();
        let mut paths = Vec::new();
        for node in visited {
            if let Some(other) = self.other_stop_at(node, stop)
                && other > stop
                && reached.insert(other)
            {
                let nodes = self.trace_back(node, stop, km_to);
                paths.push(measure(self.track, nodes, &self.stops[stop], &self.stops[other]));
            }
        }
        paths
    }

    /// Returns the nodes of the shortest path from the platform of `stop` to `end`, given the distance to each node. Of
    /// equally short ways into a node, the one from the highest index is taken.
    fn trace_back(&self, end: usize, stop: usize, km_to: impl Fn(usize) -> f64) -> Vec<usize> {
        let nodes = &self.track.nodes;
        let mut path = vec![end];
        let mut node = end;
        loop {
            let km = km_to(node);
            let leads_here = |&before: &usize| {
                self.other_stop_at(before, stop).is_none()
                    && km_to(before) < km
                    && km_to(before) + distance(nodes[before].point, nodes[node].point) == km
            };
            let can_start_here =
                self.platforms[node].is_some_and(|platform| platform.stop == stop && platform.km == km);
            match nodes[node].neighbours.iter().copied().filter(leads_here).max() {
                Some(before) if !can_start_here || before > node => node = before,
                _ => break,
            }
            path.push(node);
        }
        path.reverse();
        path
    }
}

fn measure(track: &Track, nodes: Vec<usize>, from: &Stop, to: &Stop) -> TrackPath {
    let mut positions = vec![from.snapped.position];
    let mut points = vec![from.snapped.point];
    for &node in &nodes {
        positions.push(track.nodes[node].position);
        points.push(track.nodes[node].point);
    }
    positions.push(to.snapped.position);
    points.push(to.snapped.point);

    let mut sharpest_turn: f64 = 1.0;
    for (index, &node) in nodes.iter().enumerate() {
        if track.nodes[node].neighbours.len() > 2 {
            sharpest_turn = sharpest_turn.min(smoothed_turn(&points, index + 1));
        }
    }
    let km: f64 = positions.windows(2).map(|ends| ends[0].straight_km(ends[1])).sum();
    // The length is rounded to the metre, since no track is known better and the written files stay short.
    let km = (km * 1000.0).round() / 1000.0;
    let link = Link { from: from.station, to: to.station, km, bends: bends(track, &nodes, from.snapped.point) };
    TrackPath { link, nodes, sharpest_turn }
}

/// Returns the cosine of the turn at `points[corner]`, between the nearest points that are [`TURN_KM`] away.
fn smoothed_turn(points: &[FlatPoint], corner: usize) -> f64 {
    let is_far_enough = |point: &&FlatPoint| distance(**point, points[corner]) >= TURN_KM;
    let before = points[..corner].iter().rfind(is_far_enough).unwrap_or(&points[0]);
    let after = points[corner..].iter().find(is_far_enough).unwrap_or(&points[points.len() - 1]);
    turn_cosine(*before, points[corner], *after)
}

/// Returns the file's own vertices among `nodes`, without those that are too close to the one before.
fn bends(track: &Track, nodes: &[usize], start: FlatPoint) -> Vec<Position> {
    let mut bends = Vec::new();
    let mut last = start;
    for &node in nodes {
        let node = &track.nodes[node];
        if node.is_vertex && distance(last, node.point) >= MIN_BEND_SPACING_KM {
            bends.push(node.position);
            last = node.point;
        }
    }
    bends
}
