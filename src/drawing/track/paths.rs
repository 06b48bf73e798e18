//! Reduces a line's services, which mostly repeat each other, to a few paths that draw the whole line.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::graph::{DirectedEdge, Track};
use crate::city::{Line, Service};

/// Returns paths that cover every edge of `line`, and every turn that it makes from one edge to another. Those of its
/// longest service come first.
pub fn covering_paths(track: &Track, line: &Line) -> Vec<Vec<DirectedEdge>> {
    let mut routes: Vec<Vec<DirectedEdge>> = line.services.iter().map(|service| route(track, service)).collect();
    routes.sort_by_key(|route| Reverse(route.len()));

    // Each unbroken series of turns that are not yet covered becomes a path.
    let mut paths: Vec<Vec<DirectedEdge>> = Vec::new();
    let mut covered_turns = BTreeSet::new();
    for route in &routes {
        let mut previous_was_new = false;
        for pair in route.windows(2) {
            // As two edges that leave the node, in sorted order, a turn is the same in both directions of travel.
            let (back, onward) = (pair[0].reversed(), pair[1]);
            let is_reversal = back == onward;
            let is_new = !is_reversal && covered_turns.insert((back.min(onward), back.max(onward)));
            if is_new {
                match paths.last_mut() {
                    Some(path) if previous_was_new => path.push(onward),
                    _ => paths.push(pair.to_vec()),
                }
            }
            previous_was_new = is_new;
        }
    }

    // An edge that is part of no turn, such as a shuttle's only one, is a path of its own.
    let mut covered_edges: BTreeSet<_> = paths.iter().flatten().map(|edge| edge.id).collect();
    for &edge in routes.iter().flatten() {
        if covered_edges.insert(edge.id) {
            paths.push(vec![edge]);
        }
    }
    paths
}

fn route(track: &Track, service: &Service) -> Vec<DirectedEdge> {
    let mut edges: Vec<DirectedEdge> =
        service.stations.windows(2).flat_map(|link| track.link_edges(link[0], link[1])).collect();
    // Repeating the first edge closes a ring with a turn like any other.
    if service.is_ring()
        && let Some(&first) = edges.first()
    {
        edges.push(first);
    }
    edges
}
