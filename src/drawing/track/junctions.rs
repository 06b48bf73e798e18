//! Merges edges that leave a node on the same alignment into one trunk, as far as the junction where they part.

use geo::Coord;
use petgraph::graph::NodeIndex;

use super::graph::{DirectedEdge, Node, Track};
use crate::drawing::geometry::{self, distance, point_along};

/// Tracks closer than this are on the same alignment.
const SAME_ALIGNMENT_KM: f64 = 0.05;
/// Less shared track than this is not worth a junction.
const MIN_SHARED_KM: f64 = 0.25;
/// Two edges are compared at this many intervals along the shorter.
const SAMPLE_COUNT: u32 = 50;

/// An edge that leaves a node, with its shape in that direction.
struct Branch {
    edge: DirectedEdge,
    shape: Vec<Coord>,
    length_km: f64,
}

impl Branch {
    fn new(track: &Track, edge: DirectedEdge) -> Self {
        let shape = track.shape(edge);
        Self { edge, length_km: geometry::length(&shape), shape }
    }
}

pub fn merge_shared_track(track: &mut Track) {
    // New junctions are appended and visited too, since three branches may part one after another.
    let mut index = 0;
    while index < track.graph.node_count() {
        merge_at(track, NodeIndex::new(index));
        index += 1;
    }
    let mut links = std::mem::take(&mut track.links);
    for edges in links.values_mut() {
        *edges = with_splits_applied(track, edges);
    }
    track.links = links;
}

fn merge_at(track: &mut Track, node: NodeIndex) {
    // No two of these branches share track.
    let mut distinct: Vec<Branch> = Vec::new();
    'edges: for edge in track.edges_from(node) {
        let branch = Branch::new(track, edge);
        for other in &mut distinct {
            if let Some(km) = shared_km(other, &branch) {
                let trunk = add_junction(track, [other, &branch], km);
                *other = Branch::new(track, trunk);
                continue 'edges;
            }
        }
        distinct.push(branch);
    }
}

/// Returns how far two branches from one node run together, if that is worth a junction.
fn shared_km(a: &Branch, b: &Branch) -> Option<f64> {
    let shorter_km = a.length_km.min(b.length_km);
    let mut shared_km = 0.0;
    for sample in 1..SAMPLE_COUNT {
        let km = shorter_km * f64::from(sample) / f64::from(SAMPLE_COUNT);
        if distance(point_along(&a.shape, km).point, point_along(&b.shape, km).point) >= SAME_ALIGNMENT_KM {
            break;
        }
        shared_km = km;
    }
    if shared_km >= MIN_SHARED_KM { Some(shared_km) } else { None }
}

/// Replaces the first `km` of both branches with one trunk, which it returns. The trunk has the first one's shape.
fn add_junction(track: &mut Track, branches: [&Branch; 2], km: f64) -> DirectedEdge {
    let junction = track.graph.add_node(Node::Junction);
    let first = branches[0];
    let cut = point_along(&first.shape, km);
    let trunk_shape = [&first.shape[..cut.next_vertex], &[cut.point]].concat();
    let trunk = track.add_edge(track.start(first.edge), junction, trunk_shape);
    for Branch { edge, shape, .. } in branches {
        let rest_shape = [&[cut.point], &shape[point_along(shape, km).next_vertex..]].concat();
        let rest = track.add_edge(junction, track.end(*edge), rest_shape);
        let parts = if edge.is_forward { [trunk, rest] } else { [rest.reversed(), trunk.reversed()] };
        track.graph[edge.id].split_into = Some(parts);
    }
    trunk
}

/// Returns `path`, with each edge that was split replaced by its parts, which may have been split in turn.
fn with_splits_applied(track: &Track, path: &[DirectedEdge]) -> Vec<DirectedEdge> {
    let mut result = Vec::new();
    // This is a stack, with the next edge on top.
    let mut remaining: Vec<DirectedEdge> = path.iter().rev().copied().collect();
    while let Some(edge) = remaining.pop() {
        match track.graph[edge.id].split_into {
            Some([first, second]) if edge.is_forward => remaining.extend([second, first]),
            Some([first, second]) => remaining.extend([first.reversed(), second.reversed()]),
            None => result.push(edge),
        }
    }
    result
}
