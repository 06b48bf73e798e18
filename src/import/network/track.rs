//! Joins pieces of track, in any order and direction, into one graph, and snaps stations to it.

use foldhash::HashMap;
use geo::{Closest, ClosestPoint, Line};
use petgraph::unionfind::UnionFind;

use super::geometry::{FlatPoint, distance, project, to_position, unproject};
use super::point_index::{Nearby, PointIndex};
use crate::city::Position;
use crate::import::files::{Feature, Shape};

/// Nodes are added between vertices at this spacing, so that any point of the track is near a node.
const NODE_SPACING_KM: f64 = 0.04;
/// On very long track the spacing grows, so that no more nodes than this are added.
const MAX_ADDED_NODES: f64 = 100_000.0;
/// Positions in the same square of this size are one node.
const SAME_NODE_KM: f64 = 0.003;
/// A dead end this near to other track is connected to it.
const CONNECT_KM: f64 = 0.06;
/// Two dead ends this near are one track with a piece missing, if nothing else connects them.
const MAX_GAP_KM: f64 = 1.0;
/// A station further away than this is not on the track.
const MAX_OFFSET_KM: f64 = 0.5;

pub struct Node {
    pub position: Position,
    pub point: FlatPoint,
    /// Whether the file has this vertex. An added node is never a bend.
    pub is_vertex: bool,
    pub neighbours: Vec<usize>,
}

/// The point of the track that is nearest to a station.
#[derive(Clone, Copy)]
pub struct SnappedPoint {
    pub position: Position,
    pub point: FlatPoint,
    /// The distance from the station.
    pub offset_km: f64,
}

pub struct Track {
    pub nodes: Vec<Node>,
    pub node_index: PointIndex,
    pub spacing_km: f64,
    centre: Position,
}

impl Track {
    pub fn from_features(features: &[&Feature]) -> Self {
        let mut pieces: Vec<Vec<Position>> = Vec::new();
        for feature in features {
            if let Shape::Track(own) = &feature.shape {
                pieces.extend(own.iter().map(|piece| piece.iter().copied().map(to_position).collect()));
            }
        }
        Self::new(&pieces)
    }

    pub fn new(pieces: &[Vec<Position>]) -> Self {
        let centre = pieces.iter().flatten().next().copied().unwrap_or(Position { lon: 0.0, lat: 0.0 });
        let segments = pieces.iter().flat_map(|piece| piece.windows(2));
        let length_km: f64 = segments.map(|ends| distance(project(ends[0], centre), project(ends[1], centre))).sum();
        let spacing_km = NODE_SPACING_KM.max(length_km / MAX_ADDED_NODES);
        let mut track = Self { nodes: Vec::new(), node_index: PointIndex::default(), spacing_km, centre };
        let mut node_by_square = HashMap::default();
        for piece in pieces {
            track.add_piece(piece, &mut node_by_square);
        }
        track.node_index = PointIndex::new(track.nodes.iter().map(|node| node.point).enumerate());
        let dead_ends: Vec<usize> =
            (0..track.nodes.len()).filter(|&node| track.nodes[node].neighbours.len() == 1).collect();
        for &end in &dead_ends {
            track.connect_to_nearby_track(end);
        }
        track.close_gaps(&dead_ends);
        track
    }

    fn add_piece(&mut self, piece: &[Position], node_by_square: &mut HashMap<[i32; 2], usize>) {
        let Some((&first, rest)) = piece.split_first() else { return };
        let mut previous = self.node_at(first, true, node_by_square);
        let mut start = project(first, self.centre);
        for &vertex in rest {
            let end = project(vertex, self.centre);
            let steps = (distance(start, end) / self.spacing_km).ceil();
            for step in 1..steps as usize {
                let between = unproject(start + (end - start) * step as f64 / steps, self.centre);
                let node = self.node_at(between, false, node_by_square);
                self.connect(previous, node);
                previous = node;
            }
            let node = self.node_at(vertex, true, node_by_square);
            self.connect(previous, node);
            previous = node;
            start = end;
        }
    }

    /// Finds the node at `position`, or adds one.
    fn node_at(&mut self, position: Position, is_vertex: bool, node_by_square: &mut HashMap<[i32; 2], usize>) -> usize {
        let point = project(position, self.centre);
        let square = [(point.x / SAME_NODE_KM).round() as i32, (point.y / SAME_NODE_KM).round() as i32];
        let node = *node_by_square.entry(square).or_insert_with(|| {
            self.nodes.push(Node { position, point, is_vertex, neighbours: Vec::new() });
            self.nodes.len() - 1
        });
        self.nodes[node].is_vertex |= is_vertex;
        node
    }

    fn connect(&mut self, a: usize, b: usize) {
        if a != b && !self.nodes[a].neighbours.contains(&b) {
            self.nodes[a].neighbours.push(b);
            self.nodes[b].neighbours.push(a);
        }
    }

    /// Connects a dead end to the nearest node that is not on the track leading up to it.
    fn connect_to_nearby_track(&mut self, end: usize) {
        let nearby = self.node_index.within(self.nodes[end].point, CONNECT_KM);
        let mut own_track = vec![end];
        let mut last = end;
        while let Some(next) = nearby
            .iter()
            .take(64)
            .find(|node| self.nodes[last].neighbours.contains(&node.id) && !own_track.contains(&node.id))
        {
            own_track.push(next.id);
            last = next.id;
        }
        if let Some(other) = nearby.iter().find(|node| !own_track.contains(&node.id)) {
            self.connect(end, other.id);
        }
    }

    /// Bridges gaps between the connected components, shortest first.
    fn close_gaps(&mut self, dead_ends: &[usize]) {
        let mut components = UnionFind::new(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            for &neighbour in &node.neighbours {
                components.union(index, neighbour);
            }
        }
        let end_index = PointIndex::new(dead_ends.iter().map(|&end| (end, self.nodes[end].point)));
        let mut gaps: Vec<(usize, Nearby)> = Vec::new();
        for &end in dead_ends.iter().take(5000) {
            let point = self.nodes[end].point;
            // A gap to the middle of other track must be shorter than one to another dead end.
            for nearby in [end_index.within(point, MAX_GAP_KM), self.node_index.within(point, MAX_GAP_KM / 4.0)] {
                let disconnected = nearby.into_iter().filter(|other| !components.equiv(other.id, end));
                gaps.extend(disconnected.take(4).map(|other| (end, other)));
            }
        }
        gaps.sort_by(|(_, a), (_, b)| a.km.total_cmp(&b.km));
        for (end, other) in gaps {
            if components.union(end, other.id) {
                self.connect(end, other.id);
            }
        }
    }

    /// Returns the point of the track that is nearest to `station`, or `None` if the track does not come near it.
    pub fn snap(&self, station: Position) -> Option<SnappedPoint> {
        let target = project(station, self.centre);
        // The nearest segment has an end at most one spacing further away than the nearest node.
        let search_km = self.node_index.nearest_km(target)?.min(MAX_OFFSET_KM) + self.spacing_km;
        let mut candidates = Vec::new();
        for node in self.node_index.within(target, search_km) {
            let Node { point, neighbours, .. } = &self.nodes[node.id];
            for &neighbour in neighbours {
                match Line::new(*point, self.nodes[neighbour].point).closest_point(&target.into()) {
                    Closest::Intersection(closest) | Closest::SinglePoint(closest) => candidates.push(closest.into()),
                    Closest::Indeterminate => {}
                }
            }
        }
        let point = candidates.into_iter().min_by(|&a, &b| distance(target, a).total_cmp(&distance(target, b)))?;
        let offset_km = distance(target, point);
        (offset_km <= MAX_OFFSET_KM).then(|| SnappedPoint { position: unproject(point, self.centre), point, offset_km })
    }
}
