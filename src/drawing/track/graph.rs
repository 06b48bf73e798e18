//! The graph of the track. A link between two stations runs over one edge or several, which other links may share.

use std::collections::BTreeMap;

use geo::Coord;
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use crate::city::{StationId, StationPair};
use crate::drawing::geometry;

pub struct Track {
    /// The nodes and the edges. The stations come first, in their own order, and then the junctions.
    pub(super) graph: UnGraph<Node, Edge>,
    /// The edges of each link, from its lower station to its higher.
    pub(super) links: BTreeMap<StationPair, Vec<DirectedEdge>>,
}

pub(super) enum Node {
    Station(StationId),
    /// Where the track branches between stations.
    Junction,
}

pub(super) struct Edge {
    /// The edge's polyline in km, with both ends included.
    shape: Vec<Coord>,
    pub length_km: f64,
    /// The two edges that replace this one, if it was split at a junction. This edge is kept so that indices stay
    /// valid.
    pub split_into: Option<[DirectedEdge; 2]>,
}

/// An edge, and the direction in which it is travelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DirectedEdge {
    pub(super) id: EdgeIndex,
    /// Whether the edge is travelled in the direction of its shape.
    pub(super) is_forward: bool,
}

impl DirectedEdge {
    pub(super) fn reversed(self) -> Self {
        Self { is_forward: !self.is_forward, ..self }
    }
}

impl Track {
    /// Returns a track of `count` stations, with no edges yet.
    pub(super) fn with_stations(count: usize) -> Self {
        let mut graph = UnGraph::default();
        for station in StationId::range(count) {
            graph.add_node(Node::Station(station));
        }
        Self { graph, links: BTreeMap::new() }
    }

    pub(super) fn add_edge(&mut self, start: NodeIndex, end: NodeIndex, shape: Vec<Coord>) -> DirectedEdge {
        let edge = Edge { length_km: geometry::length(&shape), shape, split_into: None };
        DirectedEdge { id: self.graph.add_edge(start, end, edge), is_forward: true }
    }

    pub(super) fn node_of(&self, station: StationId) -> NodeIndex {
        NodeIndex::new(station.index())
    }

    /// Returns the station at `node`, or `None` for a junction.
    pub fn station_at(&self, node: NodeIndex) -> Option<StationId> {
        match self.graph[node] {
            Node::Station(station) => Some(station),
            Node::Junction => None,
        }
    }

    pub fn start(&self, edge: DirectedEdge) -> NodeIndex {
        let stored = &self.graph.raw_edges()[edge.id.index()];
        if edge.is_forward { stored.source() } else { stored.target() }
    }

    pub fn end(&self, edge: DirectedEdge) -> NodeIndex {
        self.start(edge.reversed())
    }

    /// Returns the start of a path of one edge or more, and then the end of each edge.
    pub fn nodes_along(&self, path: &[DirectedEdge]) -> impl Iterator<Item = NodeIndex> {
        std::iter::once(self.start(path[0])).chain(path.iter().map(|&edge| self.end(edge)))
    }

    /// Returns the edge `id`, travelled away from `node`.
    pub(super) fn leaving(&self, node: NodeIndex, id: EdgeIndex) -> DirectedEdge {
        let forward = DirectedEdge { id, is_forward: true };
        if self.start(forward) == node { forward } else { forward.reversed() }
    }

    /// Returns the edges that leave `node`, in the order in which they were added.
    pub(super) fn edges_from(&self, node: NodeIndex) -> Vec<DirectedEdge> {
        let in_use = self.graph.edges(node).filter(|edge| edge.weight().split_into.is_none());
        let mut edges: Vec<DirectedEdge> = in_use.map(|edge| self.leaving(node, edge.id())).collect();
        edges.sort();
        edges
    }

    /// Returns the edges from one station to the next. There are none if no line links them.
    pub fn link_edges(&self, from: StationId, to: StationId) -> Vec<DirectedEdge> {
        match self.links.get(&StationPair::new(from, to)) {
            Some(edges) if from < to => edges.clone(),
            Some(edges) => edges.iter().rev().map(|edge| edge.reversed()).collect(),
            None => Vec::new(),
        }
    }

    /// Returns the edge's shape, in the direction of travel.
    pub fn shape(&self, edge: DirectedEdge) -> Vec<Coord> {
        let mut shape = self.graph[edge.id].shape.clone();
        if !edge.is_forward {
            shape.reverse();
        }
        shape
    }

    /// Returns the vertices of all shapes.
    pub fn points(&self) -> impl Iterator<Item = Coord> {
        self.graph.edge_weights().flat_map(|edge| edge.shape.iter().copied())
    }

    /// Returns the median length of the links, or `None` if there is no link.
    pub fn median_link_km(&self) -> Option<f64> {
        let length = |edges: &Vec<DirectedEdge>| edges.iter().map(|edge| self.graph[edge.id].length_km).sum();
        let mut lengths: Vec<f64> = self.links.values().map(length).collect();
        lengths.sort_by(f64::total_cmp);
        lengths.get(lengths.len() / 2).copied()
    }
}
