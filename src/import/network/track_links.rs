//! Chooses which paths along the track are the links of a line.

use foldhash::HashSet;
use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use super::geometry::SHARPEST_TURN;
use super::link::{Link, service_over};
use super::track::Track;
use super::track_paths::{self, TrackPath};
use crate::city::{Position, Service};

/// A path only bypasses stations if the way through them is at most this many times as long.
const BYPASS_RATIO: f64 = 1.25;
/// With more stops than this out of its reach, the track belongs to another service.
const MAX_TURNS_BACK: usize = 6;
/// Cosines that divide paths into classes by their sharpest turn: about 45°, 70° and 100°.
const TURN_CLASSES: [f64; 3] = [0.7, 0.3, SHARPEST_TURN];

/// Returns the links that trains run among `stations`, whose order is not known. A station off the track gets none.
///
/// This is Kruskal's spanning tree, with gentle turns and then short paths first. A path that closes a cycle is kept
/// too if it is part of a ring.
pub fn links_along(track: &Track, stations: &[Position]) -> Vec<Link> {
    let turn_class = |path: &TrackPath| TURN_CLASSES.iter().filter(|&&bound| path.sharpest_turn < bound).count();
    let mut paths = track_paths::between_stations(track, stations);
    paths.sort_by(|a, b| turn_class(a).cmp(&turn_class(b)).then(a.link.km.total_cmp(&b.link.km)));

    let mut links = Vec::new();
    let mut components = UnionFind::new(stations.len());
    let mut used_nodes = HashSet::default();
    let mut graph = UnGraph::default();
    let graph_nodes: Vec<NodeIndex> = stations.iter().map(|_| graph.add_node(())).collect();
    for path in paths {
        let Link { from, to, km, .. } = path.link;
        let is_needed = components.union(from, to)
            || (is_separate_track(&path, &used_nodes)
                && shortest_km(&graph, graph_nodes[from], graph_nodes[to]) > km * BYPASS_RATIO);
        if is_needed {
            graph.add_edge(graph_nodes[from], graph_nodes[to], km);
            used_nodes.extend(path.nodes);
            links.push(path.link);
        }
    }
    links
}

/// Returns whether a path is track of its own. At a fork, a path also leads from one branch into the other, which no
/// train runs. Such a path turns sharply, or lies mostly on track that other links use.
fn is_separate_track(path: &TrackPath, used_nodes: &HashSet<usize>) -> bool {
    let unused = path.nodes.iter().filter(|node| !used_nodes.contains(*node)).count();
    path.sharpest_turn > SHARPEST_TURN && 3 * unused > path.nodes.len()
}

fn shortest_km(graph: &UnGraph<(), f64>, from: NodeIndex, to: NodeIndex) -> f64 {
    dijkstra(graph, from, Some(to), |edge| *edge.weight()).get(&to).copied().unwrap_or(f64::INFINITY)
}

/// Returns a service whose order is known, with lengths and bends from the track wherever it leads from one stop to the
/// next.
pub fn service_along(track: &Track, stops: Vec<usize>, positions: &[Position]) -> Service {
    let mut distinct_stops = stops.clone();
    distinct_stops.sort();
    distinct_stops.dedup();
    let stations: Vec<Position> = distinct_stops.iter().map(|&stop| positions[stop]).collect();
    let mut links = plausible_links(track, &distinct_stops, &stations);
    // Where a train turns back, the way to its next stop passes an earlier one, which the search above does not.
    let is_linked =
        |links: &[Link], pair: &[usize]| links.iter().any(|link| pair.contains(&link.from) && pair.contains(&link.to));
    let unlinked: Vec<&[usize]> =
        stops.windows(2).filter(|pair| pair[0] != pair[1] && !is_linked(&links, pair)).collect();
    if unlinked.len() <= MAX_TURNS_BACK {
        for pair in unlinked {
            links.extend(plausible_links(track, pair, &[positions[pair[0]], positions[pair[1]]]));
        }
    }
    service_over(stops, &links, positions)
}

/// Returns the links along the track among `stops`, which are at `stations`.
fn plausible_links(track: &Track, stops: &[usize], stations: &[Position]) -> Vec<Link> {
    let mut links = Vec::new();
    for TrackPath { link, .. } in track_paths::between_stations(track, stations) {
        // A far longer path is the wrong way round a loop.
        if link.km <= 4.0 * stations[link.from].straight_km(stations[link.to]) + 1.0 {
            links.push(Link { from: stops[link.from], to: stops[link.to], ..link });
        }
    }
    links
}
