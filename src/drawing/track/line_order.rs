//! Orders the lines on each edge from left to right, so that few cross.
//!
//! A port is where a line meets a node: an edge, and a position across it. A line that passes through a node joins two
//! ports, and two lines cross there if their ports alternate round the node. Each line in turn takes the positions in
//! which it crosses the others least, found by dynamic programming along its path.

use ordered_float::OrderedFloat;

use super::graph::{DirectedEdge, Track};
use crate::drawing::geometry::{angle, point_along};

/// The number of rounds. After the first, each line chooses again with all the others in place.
const ROUNDS: usize = 3;
/// On an edge with this many lines, a further one goes on the outside. Trying every gap would be slow.
const MAX_LINES_ORDERED: usize = 12;
/// At a busy node, crossings are counted with only this many other turns.
const MAX_TURNS_COMPARED: usize = 32;
/// An edge's bearing from a node is measured this far along it.
const BEARING_KM: f64 = 0.3;
/// The cost of two lines crossing. Lines that must cross should do so where they meet or part, rather than swap sides
/// while they run together.
const CROSSING_COST: u32 = 2;
const SWAP_COST: u32 = 3;

pub struct LineOrder {
    /// For each edge, its lines from left to right when it is travelled forward.
    lines_on: Vec<Vec<usize>>,
}

impl LineOrder {
    pub fn new(track: &Track, paths_by_line: &[&[Vec<DirectedEdge>]]) -> Self {
        let mut solver = Solver::new(track, paths_by_line);
        for _ in 0..ROUNDS {
            for (line, paths) in paths_by_line.iter().enumerate() {
                for edge in paths.iter().flatten() {
                    solver.order.lines_on[edge.id.index()].retain(|&other| other != line);
                }
                for path in *paths {
                    solver.insert(line, path);
                }
            }
        }
        solver.order
    }

    pub fn line_count(&self, edge: DirectedEdge) -> usize {
        self.lines_on[edge.id.index()].len()
    }

    /// Returns how far to the right of the centreline `line` runs in the direction of `edge`, in line spacings.
    pub fn offset(&self, edge: DirectedEdge, line: usize) -> f64 {
        let from_left = self.index_from_left(edge, line).unwrap_or(0);
        let offset = from_left as f64 - (self.line_count(edge) as f64 - 1.0) / 2.0;
        if edge.is_forward { offset } else { -offset }
    }

    fn index_from_left(&self, edge: DirectedEdge, line: usize) -> Option<usize> {
        self.lines_on[edge.id.index()].iter().position(|&other| other == line)
    }
}

/// A position across an edge, from the left. Odd numbers are the lines on it, and even ones the gaps beside them.
type Slot = isize;

/// A place where a line meets a node. Ports sort clockwise round their node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Port {
    /// The rank of the edge among those at the node, by bearing.
    edge_rank: usize,
    /// The position across the edge. It increases to the right, looking away from the node.
    across: isize,
}

/// A line's passage through a node.
#[derive(Clone)]
struct Turn {
    line: usize,
    /// The turn's two edges, which both lead away from the node.
    edges: [DirectedEdge; 2],
}

/// An edge's rank by bearing among the edges at each of its nodes.
#[derive(Clone, Default)]
struct EdgeRanks {
    at_start: usize,
    at_end: usize,
}

/// An entry in the dynamic programme's table: the cheapest way along the path to one slot of one edge.
#[derive(Clone, Copy)]
struct Choice {
    slot: Slot,
    cost: u32,
    /// The index of the choice on the previous edge.
    previous: usize,
}

struct Solver<'a> {
    track: &'a Track,
    order: LineOrder,
    /// The ranks of each edge.
    ranks: Vec<EdgeRanks>,
    /// The turns at each node.
    turns: Vec<Vec<Turn>>,
}

impl<'a> Solver<'a> {
    fn new(track: &'a Track, paths_by_line: &[&[Vec<DirectedEdge>]]) -> Self {
        let mut turns = vec![Vec::new(); track.graph.node_count()];
        for (line, paths) in paths_by_line.iter().enumerate() {
            for pair in paths.iter().flat_map(|path| path.windows(2)) {
                turns[track.start(pair[1]).index()].push(Turn { line, edges: [pair[0].reversed(), pair[1]] });
            }
        }
        let order = LineOrder { lines_on: vec![Vec::new(); track.graph.edge_count()] };
        Self { track, order, ranks: ranks_by_bearing(track), turns }
    }

    /// Puts `line` on each edge of `path`, in the slots that cost least in all.
    fn insert(&mut self, line: usize, path: &[DirectedEdge]) {
        let first_slots = self.open_slots(line, path[0]);
        let mut table: Vec<Vec<Choice>> =
            vec![first_slots.into_iter().map(|slot| Choice { slot, cost: 0, previous: 0 }).collect()];
        for (index, pair) in path.windows(2).enumerate() {
            table.push(self.next_choices(line, pair[0], pair[1], &table[index]));
        }

        let last_choices = &table[path.len() - 1];
        let mut chosen = (0..last_choices.len()).min_by_key(|&index| last_choices[index].cost).unwrap_or(0);
        for (edge, choices) in path.iter().zip(&table).rev() {
            let Choice { slot, previous, .. } = choices[chosen];
            let lines = &mut self.order.lines_on[edge.id.index()];
            if !lines.contains(&line) {
                lines.insert(slot as usize / 2, line);
            }
            chosen = previous;
        }
    }

    /// Returns the cheapest choice for each open slot of `outgoing`, given the `choices` for `incoming`.
    fn next_choices(
        &self,
        line: usize,
        incoming: DirectedEdge,
        outgoing: DirectedEdge,
        choices: &[Choice],
    ) -> Vec<Choice> {
        let other_turns = self.ports_of_other_turns(line, outgoing);
        let mut next_choices = Vec::new();
        for slot in self.open_slots(line, outgoing) {
            let mut best = Choice { slot, cost: u32::MAX, previous: 0 };
            for (previous, choice) in choices.iter().enumerate() {
                let turn = [self.port(incoming.reversed(), choice.slot), self.port(outgoing, slot)];
                let mut cost = choice.cost;
                for &other in &other_turns {
                    cost += crossing_cost(turn, other);
                }
                if cost < best.cost {
                    best = Choice { slot, cost, previous };
                }
            }
            next_choices.push(best);
        }
        next_choices
    }

    fn slot_of(&self, line: usize, edge: DirectedEdge) -> Option<Slot> {
        Some(2 * self.order.index_from_left(edge, line)? as Slot + 1)
    }

    /// Returns the slots that `line` may take. If another of its paths has put it on `edge`, it stays there.
    fn open_slots(&self, line: usize, edge: DirectedEdge) -> Vec<Slot> {
        let line_count = self.order.line_count(edge);
        match self.slot_of(line, edge) {
            Some(slot) => vec![slot],
            None if line_count >= MAX_LINES_ORDERED => vec![0, 2 * line_count as Slot],
            None => (0..line_count + 1).map(|gap| 2 * gap as Slot).collect(),
        }
    }

    /// Returns the port of `slot` at the node where `edge` starts.
    fn port(&self, edge: DirectedEdge, slot: Slot) -> Port {
        let ranks = &self.ranks[edge.id.index()];
        if edge.is_forward {
            Port { edge_rank: ranks.at_start, across: slot }
        } else {
            Port { edge_rank: ranks.at_end, across: -slot }
        }
    }

    /// Returns the ports of the other lines that pass through the node where `edge` starts, if they have been placed.
    fn ports_of_other_turns(&self, line: usize, edge: DirectedEdge) -> Vec<[Port; 2]> {
        let other_turns = self.turns[self.track.start(edge).index()].iter().filter(|turn| turn.line != line);
        let mut ports = Vec::new();
        for &Turn { line: other, edges: [a, b] } in other_turns.take(MAX_TURNS_COMPARED) {
            if let (Some(slot_a), Some(slot_b)) = (self.slot_of(other, a), self.slot_of(other, b)) {
                ports.push([self.port(a, slot_a), self.port(b, slot_b)]);
            }
        }
        ports
    }
}

fn ranks_by_bearing(track: &Track) -> Vec<EdgeRanks> {
    let mut ranks = vec![EdgeRanks::default(); track.graph.edge_count()];
    for node in track.graph.node_indices() {
        let mut bearings = Vec::new();
        for edge in track.edges_from(node) {
            let shape = track.shape(edge);
            bearings.push((angle(point_along(&shape, BEARING_KM).point - shape[0]), edge));
        }
        bearings.sort_by_key(|&(bearing, _)| OrderedFloat(bearing));
        for (rank, (_, edge)) in bearings.into_iter().enumerate() {
            if edge.is_forward {
                ranks[edge.id.index()].at_start = rank;
            } else {
                ranks[edge.id.index()].at_end = rank;
            }
        }
    }
    ranks
}

/// Returns the cost of two turns at one node.
fn crossing_cost([a, b]: [Port; 2], [other_a, other_b]: [Port; 2]) -> u32 {
    let is_between = |port: Port| a.min(b) < port && port < a.max(b);
    let is_on_same_edge = |port: Port| port.edge_rank == a.edge_rank || port.edge_rank == b.edge_rank;
    if is_between(other_a) == is_between(other_b) {
        0
    } else if is_on_same_edge(other_a) && is_on_same_edge(other_b) {
        SWAP_COST
    } else {
        CROSSING_COST
    }
}
