//! Routes an express link over the local track that it runs beside, so that neither hides the other.

use std::cell::Cell;

use geo::Coord;
use petgraph::algo::astar;
use petgraph::graph::{EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::graph::{DirectedEdge, Edge, Track};
use crate::city::{ByStation, StationPair};
use crate::drawing::geometry::{self, distance, distance_to_segment, segments};

/// The local track may be this many times as long as the link.
const MAX_DETOUR: f64 = 1.04;
/// How far a skipped station may be from a link that has bends.
const CORRIDOR_KM: f64 = 0.12;
/// The most stations that one search visits, which bounds it in a dense network.
const MAX_STATIONS_VISITED: usize = 64;

/// Returns the shortest path over `track` between the link's stations, if it keeps close to the link's `shape`. The
/// track must have no junctions yet.
pub fn local_path(
    track: &Track,
    station_points: &ByStation<Coord>,
    link: StationPair,
    shape: &[Coord],
) -> Option<Vec<DirectedEdge>> {
    let point_of = |node| station_points[track.station_at(node).expect("there are no junctions yet")];
    let [start, goal] = link.ends().map(|station| track.node_of(station));
    let straight_km_to_goal = |node| distance(point_of(node), point_of(goal));
    let limit_km = geometry::length(shape) * MAX_DETOUR;
    let is_near_link = |node: NodeIndex| {
        let point = point_of(node);
        let is_small_detour = distance(point_of(start), point) + straight_km_to_goal(node) < limit_km;
        let is_straight = shape.len() == 2;
        is_small_detour && (is_straight || segments(shape).any(|part| distance_to_segment(point, part) < CORRIDOR_KM))
    };
    // Most links are not express, and this spares them the search.
    if !track.graph.neighbors(start).any(is_near_link) {
        return None;
    }

    let visited_count = Cell::new(0);
    let is_goal = |node| {
        visited_count.set(visited_count.get() + 1);
        node == goal
    };
    let nearby_track = EdgeFiltered::from_fn(&track.graph, |edge: EdgeReference<Edge>| {
        visited_count.get() < MAX_STATIONS_VISITED && is_near_link(edge.target())
    });
    let (km, nodes) = astar(&nearby_track, start, is_goal, |edge| edge.weight().length_km, straight_km_to_goal)?;
    if km >= limit_km {
        return None;
    }
    let mut path = Vec::new();
    for pair in nodes.windows(2) {
        path.push(track.leaving(pair[0], track.graph.find_edge(pair[0], pair[1])?));
    }
    Some(path)
}
