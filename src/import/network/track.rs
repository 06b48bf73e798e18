//! Pieces of track, in any order and direction, as one graph.

use foldhash::HashMap;

use super::crs::position;
use super::grid::{Grid, Point, distance};
use super::groups::Groups;
use crate::city::Position;
use crate::import::files::{Feature, Shape};
use crate::import::ranking::ranked;

/// Nodes stand at most this far apart, so that nearness to a node is nearness to the track.
const STEP_KM: f64 = 0.04;
/// The step grows rather than make more nodes than this.
const MAX_ADDED_NODES: f64 = 100_000.0;
/// A loose end this near to other track meets it.
const SNAP_KM: f64 = 0.06;
/// Two loose ends this near are one track with a piece missing, if nothing else connects them.
const GAP_KM: f64 = 1.0;
/// A station further off than this is not on the track.
const REACH_KM: f64 = 0.5;

pub struct Node {
    pub position: Position,
    pub point: Point,
    /// Whether the file has this vertex, which may be a bend.
    pub is_vertex: bool,
    pub neighbours: Vec<usize>,
}

/// The point of the track that is nearest to a station.
#[derive(Clone, Copy)]
pub struct Foot {
    pub position: Position,
    pub point: Point,
    pub offset_km: f64,
}

pub struct Track {
    pub nodes: Vec<Node>,
    pub grid: Grid,
    pub step_km: f64,
    centre: Position,
}

impl Track {
    pub fn of(features: &[&Feature]) -> Self {
        let pieces = features.iter().flat_map(|feature| match &feature.shape {
            Shape::Track(pieces) => pieces.as_slice(),
            Shape::Point(_) => &[],
        });
        let pieces: Vec<Vec<Position>> = pieces.map(|piece| piece.iter().copied().map(position).collect()).collect();
        Self::new(&pieces.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    pub fn new(pieces: &[&[Position]]) -> Self {
        let centre = pieces.iter().find_map(|piece| piece.first().copied()).unwrap_or(Position { lon: 0.0, lat: 0.0 });
        let hops = pieces.iter().flat_map(|piece| piece.windows(2));
        let length: f64 = hops.map(|hop| distance(hop[0].flat_km(centre), hop[1].flat_km(centre))).sum();
        let step_km = STEP_KM.max(length / MAX_ADDED_NODES);
        let mut track = Self { nodes: Vec::new(), grid: Grid::new(5.0 * step_km, []), step_km, centre };
        let mut known = HashMap::default();
        for piece in pieces {
            let mut last: Option<(usize, Point)> = None;
            for &position in *piece {
                let end = position.flat_km(centre);
                if let Some((_, start)) = last {
                    let steps = (distance(start, end) / step_km).ceil();
                    for step in 1..steps as usize {
                        let point = [0, 1].map(|axis| start[axis] + (end[axis] - start[axis]) * step as f64 / steps);
                        last = Some((track.extend(last, centre.moved_km(point), false, &mut known), point));
                    }
                }
                last = Some((track.extend(last, position, true, &mut known), end));
            }
        }
        track.close_gaps();
        track
    }

    /// Leads the track on to `position`. Positions within a few metres are one node.
    fn extend(
        &mut self,
        last: Option<(usize, Point)>,
        position: Position,
        is_vertex: bool,
        known: &mut HashMap<[i32; 2], usize>,
    ) -> usize {
        let point = position.flat_km(self.centre);
        let node = *known.entry(point.map(|km| (km / 0.003).round() as i32)).or_insert_with(|| {
            self.grid.insert(self.nodes.len(), point);
            self.nodes.push(Node { position, point, is_vertex, neighbours: Vec::new() });
            self.nodes.len() - 1
        });
        self.nodes[node].is_vertex |= is_vertex;
        if let Some((last, _)) = last {
            self.connect(last, node);
        }
        node
    }

    fn connect(&mut self, a: usize, b: usize) {
        if a != b && !self.nodes[a].neighbours.contains(&b) {
            self.nodes[a].neighbours.push(b);
            self.nodes[b].neighbours.push(a);
        }
    }

    fn close_gaps(&mut self) {
        let ends: Vec<usize> = (0..self.nodes.len()).filter(|&node| self.nodes[node].neighbours.len() == 1).collect();
        for &end in &ends {
            let near = self.grid.near(self.nodes[end].point, SNAP_KM);
            let mut behind = vec![end];
            while let Some(&(next, _)) = behind.last().and_then(|&last| {
                near.iter().take(64).find(|(it, _)| self.nodes[last].neighbours.contains(it) && !behind.contains(it))
            }) {
                behind.push(next);
            }
            if let Some(&(other, _)) = near.iter().find(|(node, _)| !behind.contains(node)) {
                self.connect(end, other);
            }
        }
        let mut pieces = Groups::new(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            for &neighbour in &node.neighbours {
                pieces.unite(index, neighbour);
            }
        }
        let loose = Grid::new(GAP_KM, ends.iter().map(|&end| (end, self.nodes[end].point)));
        let mut gaps = Vec::new();
        for &end in ends.iter().take(5000) {
            let point = self.nodes[end].point;
            for near in [loose.near(point, GAP_KM), self.grid.near(point, GAP_KM / 4.0)] {
                let apart = near.into_iter().filter(|&(other, _)| pieces.of(other) != pieces.of(end));
                gaps.extend(apart.take(4).map(|(other, km)| (km, end, other)));
            }
        }
        for (_, end, other) in ranked(gaps, |gap| gap.0) {
            if pieces.unite(end, other) {
                self.connect(end, other);
            }
        }
    }

    /// None if the track does not come near.
    pub fn foot(&self, station: Position) -> Option<Foot> {
        let at = station.flat_km(self.centre);
        let near = self.grid.near(at, REACH_KM + self.step_km);
        let candidates =
            near.iter().take_while(|(_, km)| *km <= near[0].1 + self.step_km).map(|&(it, _)| &self.nodes[it]);
        let segments = candidates.flat_map(|node| node.neighbours.iter().map(|&it| (node.point, self.nodes[it].point)));
        let feet = segments.map(|(a, b)| {
            let along = |axis: usize| (at[axis] - a[axis]) * (b[axis] - a[axis]);
            let share = ((along(0) + along(1)) / (distance(a, b) * distance(a, b))).clamp(0.0, 1.0);
            [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
        });
        let point = feet.min_by(|a, b| distance(at, *a).total_cmp(&distance(at, *b)))?;
        let offset_km = distance(at, point);
        (offset_km <= REACH_KM).then(|| Foot { position: self.centre.moved_km(point), point, offset_km })
    }
}
