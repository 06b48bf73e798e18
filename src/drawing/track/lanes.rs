//! Orders the lines on each edge from left to right, so that few cross.
//!
//! Round a node, each lane of each edge is a port. A line that passes through joins two ports, and two lines cross
//! if their ports alternate. Each line in turn takes the lanes in which it crosses the others least, found by dynamic
//! programming along it.

use super::{Step, Strand, Track};
use crate::city::Order;
use crate::drawing::plane;

/// After the first round, each line chooses again with all the others in place.
const ROUNDS: usize = 3;
/// In a wider bundle nobody follows one line, and choosing would be slow.
const MOST_LANES_ORDERED: usize = 12;
const MOST_TURNS_WEIGHED: usize = 32;
/// An edge's bearing from a node is taken this far along it.
const BEARING_KM: f64 = 0.3;
/// Lines that must cross should do so where they meet or part, not while they run together.
const CROSSING_COST: u32 = 2;
const SWAP_COST: u32 = 3;

/// For each edge, its lines from left to right when it is travelled forward.
pub struct Lanes(Vec<Vec<usize>>);

impl Lanes {
    /// Takes the strands of each line.
    pub fn new(track: &Track, lines: &[&[Strand]]) -> Self {
        let mut ordering = Ordering::new(track, lines);
        for (line, strands) in (0..ROUNDS).flat_map(|_| lines.iter().enumerate()) {
            for step in strands.iter().flatten() {
                ordering.lanes[step.edge].retain(|&other| other != line);
            }
            strands.iter().for_each(|strand| ordering.insert(line, strand));
        }
        Self(ordering.lanes)
    }

    pub fn lines_on(&self, step: Step) -> &[usize] {
        &self.0[step.edge]
    }

    /// How many lanes to the right of the middle of the track `line` runs, in the direction of `step`.
    pub fn offset(&self, step: Step, line: usize) -> f64 {
        let lines = self.lines_on(step);
        let lane = lines.iter().position(|&other| other == line).unwrap_or(0);
        let offset = lane as f64 - (lines.len() as f64 - 1.0) / 2.0;
        if step.forward { offset } else { -offset }
    }
}

/// A place round a node, clockwise: an edge's rank by bearing, then a half-lane across that edge.
type Port = (usize, isize);

struct Ordering<'a> {
    track: &'a Track,
    lanes: Vec<Vec<usize>>,
    /// For each edge, its rank round its last node and round its first.
    ranks: Vec<[usize; 2]>,
    /// For each node, the lines that pass through, each with the two steps that leave the node along it.
    turns: Vec<Vec<(usize, [Step; 2])>>,
}

impl<'a> Ordering<'a> {
    fn new(track: &'a Track, lines: &[&[Strand]]) -> Self {
        let mut ranks = vec![[0; 2]; track.edges.len()];
        for exits in &track.exits {
            let bearing = |&exit: &Step| {
                let shape = track.shape(exit);
                ((plane::along(&shape, BEARING_KM).0 - shape[0]).angle(), exit)
            };
            let mut bearings: Vec<(f64, Step)> = exits.iter().map(bearing).collect();
            bearings.order_by_number(|item| item.0);
            for (rank, (_, exit)) in bearings.into_iter().enumerate() {
                ranks[exit.edge][usize::from(exit.forward)] = rank;
            }
        }
        let mut turns = vec![Vec::new(); track.exits.len()];
        for (line, strands) in lines.iter().enumerate() {
            for pair in strands.iter().flat_map(|strand| strand.windows(2)) {
                turns[track.ends(pair[1])[0]].push((line, [pair[0].reversed(), pair[1]]));
            }
        }
        Self { track, lanes: vec![Vec::new(); track.edges.len()], ranks, turns }
    }

    fn insert(&mut self, line: usize, strand: &[Step]) {
        // For each step and each choice of place: that place, the least cost so far, and the choice before it.
        let mut table: Vec<Vec<(isize, u32, usize)>> =
            vec![self.places(line, strand[0]).into_iter().map(|place| (place, 0, 0)).collect()];
        for (index, pair) in strand.windows(2).enumerate() {
            let others = self.other_turns(line, pair[1]);
            let best = |place: isize| {
                let choices = table[index].iter().enumerate().map(|(choice, &(before, cost, _))| {
                    let ports = [self.port(pair[0].reversed(), before), self.port(pair[1], place)];
                    (place, cost + others.iter().map(|&other| crossing_cost(ports, other)).sum::<u32>(), choice)
                });
                choices.min()
            };
            table.push(self.places(line, pair[1]).into_iter().filter_map(best).collect());
        }
        let last = &table[strand.len() - 1];
        let mut choice = (0..last.len()).min_by_key(|&choice| last[choice].1).unwrap_or(0);
        for (step, choices) in strand.iter().zip(&table).rev() {
            let (place, _, before) = choices[choice];
            if !self.lanes[step.edge].contains(&line) {
                self.lanes[step.edge].insert(place as usize / 2, line);
            }
            choice = before;
        }
    }

    /// In half-lanes from the left: odd for a lane that is taken, even for a gap.
    fn place_of(&self, line: usize, step: Step) -> Option<isize> {
        self.lanes[step.edge].iter().position(|&other| other == line).map(|lane| 2 * lane as isize + 1)
    }

    /// The places open to `line`. It keeps one that another of its strands has taken.
    fn places(&self, line: usize, step: Step) -> Vec<isize> {
        let taken = self.lanes[step.edge].len();
        match self.place_of(line, step) {
            Some(place) => vec![place],
            None if taken >= MOST_LANES_ORDERED => vec![0, 2 * taken as isize],
            None => (0..=taken as isize).map(|gap| 2 * gap).collect(),
        }
    }

    fn port(&self, exit: Step, place: isize) -> Port {
        (self.ranks[exit.edge][usize::from(exit.forward)], if exit.forward { place } else { -place })
    }

    /// The ports of the other lines that pass through the node where `exit` starts.
    fn other_turns(&self, line: usize, exit: Step) -> Vec<[Port; 2]> {
        let ports = |&(other, [a, b]): &(usize, [Step; 2])| {
            Some([self.port(a, self.place_of(other, a)?), self.port(b, self.place_of(other, b)?)])
        };
        let others = self.turns[self.track.ends(exit)[0]].iter().filter(|turn| turn.0 != line);
        others.take(MOST_TURNS_WEIGHED).filter_map(ports).collect()
    }
}

fn crossing_cost([a, b]: [Port; 2], other: [Port; 2]) -> u32 {
    let [first, second] = other.map(|port| a.min(b) < port && port < a.max(b));
    match (first != second, other.iter().all(|port| port.0 == a.0 || port.0 == b.0)) {
        (false, _) => 0,
        (true, false) => CROSSING_COST,
        (true, true) => SWAP_COST,
    }
}
