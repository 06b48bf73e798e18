//! Measures how unlike a transit network a grouping of stations into lines is.
//!
//! Each line is sketched as the minimum spanning tree of its stations, which is quick and needs no order. Real lines
//! give smooth paths with links of like length, and they meet. Modes, directions, districts and dates do not.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::geometry::{FlatPoint, project, turn_cosine};
use super::inferred_links::spanning_tree;
use super::point_index::PointIndex;
use crate::city::Position;

/// Only so many stations of a line are sketched, as the time is quadratic.
const MAX_SKETCHED: usize = 1000;
/// A link of this many times its line's median jumps between parts that do not belong together.
const JUMP_RATIO: f64 = 4.0;
/// Stations this near may be an interchange that is not yet joined.
const INTERCHANGE_KM: f64 = 0.3;
/// The links of real lines are up to this many times as long as those of the whole city's spanning tree.
const USUAL_STRETCH: f64 = 1.6;

pub struct Sketcher {
    positions: Vec<Position>,
    points: Vec<FlatPoint>,
    pub index: PointIndex,
    /// The mean link of the spanning tree of all stations.
    typical_km: f64,
    close_pairs: Vec<[usize; 2]>,
}

/// What is odd about one grouping. Each field but `stretch` is a count.
#[derive(Debug, Default)]
pub struct Oddities {
    lines: usize,
    served: usize,
    unserved: usize,
    /// The number of lines of two stations.
    stubs: usize,
    /// The number of lines with the same stations as another.
    repeats: usize,
    /// The number of ends at which another line ends too, as the sections of one line do.
    abutting_ends: usize,
    forks: usize,
    /// The number of turns of more than a right angle.
    zigzags: usize,
    jumps: usize,
    pieces: usize,
    /// The mean link, over that of the whole city's spanning tree.
    stretch: f64,
}

impl Oddities {
    /// Returns the cost, which is 1 or more. Lower is more like a transit network. The weights say which of two
    /// oddities is rarer in real ones.
    pub fn cost(&self) -> f64 {
        let weighted = [
            (self.lines, 0.3),
            (self.unserved, 0.4),
            (self.stubs, 0.4),
            (self.repeats, 2.0),
            (self.abutting_ends, 0.4),
            (self.forks, 1.0),
            (self.zigzags, 0.5),
            (self.jumps, 1.0),
            (self.pieces.saturating_sub(1), 0.8),
        ];
        let stretched = 0.5 * self.served as f64 * (self.stretch - USUAL_STRETCH).max(0.0);
        1.0 + stretched + weighted.iter().map(|&(count, weight)| count as f64 * weight).sum::<f64>()
    }

    /// Returns whether the grouping is like enough to a network to be taken for one with no header to say so.
    pub fn is_convincing(&self) -> bool {
        let are_smooth = 4 * (self.forks + self.jumps) + 2 * self.zigzags <= self.served;
        let do_meet = 2 * self.pieces <= self.lines + 1;
        self.has_several_lines()
            && are_smooth
            && do_meet
            && self.stretch <= 1.5 * USUAL_STRETCH
            && 2 * self.stubs <= self.lines.max(4)
    }

    pub fn has_several_lines(&self) -> bool {
        self.lines > 1 && self.served > self.unserved
    }
}

impl Sketcher {
    /// Makes a sketcher. `positions` has one for each station, and is not empty.
    pub fn new(positions: Vec<Position>) -> Self {
        let points: Vec<FlatPoint> = positions.iter().map(|&position| project(position, positions[0])).collect();
        let index = PointIndex::new(points.iter().copied().enumerate());
        let tree = spanning_tree(&positions);
        let typical_km = tree.iter().map(|link| link.km).sum::<f64>() / tree.len().max(1) as f64;
        let close_pairs =
            tree.iter().filter(|link| link.km <= INTERCHANGE_KM).map(|link| [link.from, link.to]).collect();
        Self { positions, points, index, typical_km, close_pairs }
    }

    pub fn project(&self, position: Position) -> FlatPoint {
        project(position, self.positions[0])
    }

    /// Returns what is odd about a grouping. `lines` has the stations of each line.
    pub fn oddities<'a>(&self, lines: impl IntoIterator<Item = &'a BTreeSet<usize>>) -> Oddities {
        let mut found = Oddities::default();
        let mut pieces = UnionFind::new(self.positions.len());
        let (mut seen, mut served, mut lines_ending_at) = (BTreeSet::new(), BTreeSet::new(), BTreeMap::new());
        let (mut km, mut link_count) = (0.0, 0);
        for line in lines.into_iter().filter(|line| line.len() > 1) {
            found.lines += 1;
            if !seen.insert(line) {
                found.repeats += 1;
                continue;
            }
            served.extend(line);
            found.stubs += usize::from(line.len() == 2);
            let stations: Vec<usize> = line.iter().copied().take(MAX_SKETCHED).collect();
            let links = spanning_tree(&stations.iter().map(|&station| self.positions[station]).collect::<Vec<_>>());
            let mut neighbours = vec![Vec::new(); stations.len()];
            for link in &links {
                neighbours[link.from].push(stations[link.to]);
                neighbours[link.to].push(stations[link.from]);
                pieces.union(stations[link.from], stations[link.to]);
            }
            for (&station, neighbours) in stations.iter().zip(&neighbours) {
                match **neighbours {
                    [_] => *lines_ending_at.entry(station).or_insert(0) += 1,
                    [a, b] => {
                        found.zigzags +=
                            usize::from(turn_cosine(self.points[a], self.points[station], self.points[b]) < -0.1)
                    }
                    _ => found.forks += neighbours.len() - 2,
                }
            }
            let mut lengths: Vec<f64> = links.iter().map(|link| link.km).collect();
            lengths.sort_by(f64::total_cmp);
            found.jumps += lengths.iter().filter(|&&km| km > JUMP_RATIO * lengths[(lengths.len() - 1) / 2]).count();
            km += lengths.iter().sum::<f64>();
            link_count += lengths.len();
        }
        for &[a, b] in &self.close_pairs {
            pieces.union(a, b);
        }
        found.served = served.len();
        found.unserved = self.positions.len() - served.len();
        found.abutting_ends = lines_ending_at.values().map(|lines| lines - 1).sum();
        found.pieces = served.into_iter().map(|&station| pieces.find(station)).collect::<BTreeSet<_>>().len();
        found.stretch = km / (link_count as f64 * self.typical_km).max(f64::MIN_POSITIVE);
        found
    }
}
