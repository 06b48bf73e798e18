//! The track as a graph in kilometres, in which lines that run together share an edge.
//!
//! Its nodes are the stations, by their indices, and then the junctions where track forks between stations.

mod express;
mod forks;
mod lanes;
mod shape;
mod strands;

use std::collections::BTreeMap;

pub use lanes::Lanes;
pub use strands::{Strand, strands};

use super::plane::{self, Point};
use crate::city::{Network, Order, Position};

pub struct Track {
    edges: Vec<Edge>,
    /// For each node, the steps that leave it.
    exits: Vec<Vec<Step>>,
    /// The steps of each link, from its lower station to its higher.
    links: BTreeMap<(usize, usize), Vec<Step>>,
}

struct Edge {
    ends: [usize; 2],
    /// From end to end, both included.
    shape: Vec<Point>,
    length_km: f64,
}

/// An edge, and the way it is travelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    edge: usize,
    forward: bool,
}

impl Step {
    fn reversed(self) -> Self {
        Self { forward: !self.forward, ..self }
    }
}

fn reversed(steps: &[Step]) -> Vec<Step> {
    steps.iter().rev().map(|step| step.reversed()).collect()
}

impl Track {
    pub fn new(network: &Network, stations: &[Point], project: impl Fn(Position) -> Point) -> Self {
        let mut shapes: Vec<_> = link_shapes(network, stations, project).into_iter().collect();
        // Short links first, so that an express link finds the stopping ones that it runs beside.
        shapes.order_by_number(|(_, shape)| plane::length(shape));
        let mut track = Self { edges: Vec::new(), exits: vec![Vec::new(); stations.len()], links: BTreeMap::new() };
        for ((from, to), shape) in shapes {
            let steps = express::stopping_path(&track, stations, [from, to], &shape);
            let steps = steps.unwrap_or_else(|| vec![track.add_edge([from, to], shape)]);
            track.links.insert((from, to), steps);
        }
        forks::join_shared_track(&mut track);
        track
    }

    /// The way from one station to the next. Empty if no line links them.
    pub fn steps(&self, from: usize, to: usize) -> Vec<Step> {
        let steps = self.links.get(&(from.min(to), from.max(to))).map_or(&[][..], Vec::as_slice);
        if from < to { steps.to_vec() } else { reversed(steps) }
    }

    /// The nodes where `step` starts and ends.
    pub fn ends(&self, step: Step) -> [usize; 2] {
        let [a, b] = self.edges[step.edge].ends;
        if step.forward { [a, b] } else { [b, a] }
    }

    /// In the order of travel.
    pub fn shape(&self, step: Step) -> Vec<Point> {
        let shape = &self.edges[step.edge].shape;
        if step.forward { shape.clone() } else { shape.iter().rev().copied().collect() }
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.edges.iter().flat_map(|edge| edge.shape.iter().copied())
    }

    /// The median length of a link, if there is any.
    pub fn typical_link_km(&self) -> Option<f64> {
        let length = |steps: &Vec<Step>| steps.iter().map(|step| self.edges[step.edge].length_km).sum();
        let mut lengths: Vec<f64> = self.links.values().map(length).collect();
        lengths.order_by(f64::total_cmp);
        lengths.get(lengths.len() / 2).copied()
    }

    fn add_edge(&mut self, ends: [usize; 2], shape: Vec<Point>) -> Step {
        let step = Step { edge: self.edges.len(), forward: true };
        self.edges.push(Edge { ends, length_km: plane::length(&shape), shape });
        self.exits[ends[0]].push(step);
        self.exits[ends[1]].push(step.reversed());
        step
    }
}

/// One shape for each pair of adjacent stations, from the lower to the higher: the most detailed that a service has.
fn link_shapes(
    network: &Network,
    stations: &[Point],
    project: impl Fn(Position) -> Point,
) -> BTreeMap<(usize, usize), Vec<Point>> {
    let mut bends_of: BTreeMap<(usize, usize), Vec<Point>> = BTreeMap::new();
    for service in network.services() {
        for (link, (from, to, _)) in service.links().enumerate() {
            let known = bends_of.entry((from.min(to), from.max(to))).or_default();
            if let Some(bends) = service.bends.get(link).filter(|bends| bends.len() > known.len()) {
                *known = bends.iter().filter(|bend| bend.is_on_earth()).map(|&bend| project(bend)).collect();
                if from > to {
                    known.reverse();
                }
            }
        }
    }
    bends_of.into_iter().map(|((a, b), bends)| ((a, b), shape::between(stations[a], bends, stations[b]))).collect()
}

#[cfg(test)]
mod tests;
