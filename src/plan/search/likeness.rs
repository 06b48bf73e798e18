//! When two lines are too alike to keep both.

use crate::city::Network;
use crate::plan::Limits;

/// Lines nearer than this share of the shorter one's length run beside each other.
const BESIDE: f64 = 0.07;
const SAMPLES: usize = 16;

/// Whether one line is the other with a few stops changed.
pub fn share_most_stops(a: &[usize], b: &[usize]) -> bool {
    let shared = a.iter().filter(|stop| b.contains(stop)).count();
    10 * shared >= 7 * (a.len() + b.len() - shared)
}

pub struct Corridors {
    /// Each station on a flat map, in km.
    points: Vec<[f64; 2]>,
    required: Vec<usize>,
}

impl Corridors {
    pub fn new(network: &Network, limits: &Limits) -> Self {
        let centre = network.stations()[0].position;
        Self {
            points: network.stations().iter().map(|station| station.position.flat_km(centre)).collect(),
            required: limits.required.clone(),
        }
    }

    /// Whether either line has half of its stops on the other, or runs beside it for over half of its length.
    /// Stops that every line must have do not count.
    pub fn are_one(&self, a: &[usize], b: &[usize]) -> bool {
        let free = |line: &[usize]| line.iter().filter(|stop| !self.required.contains(stop)).count();
        let shared = a.iter().filter(|stop| b.contains(stop) && !self.required.contains(stop)).count();
        let lengths = [a, b].map(|line| self.hops(line).map(|(from, to)| distance(from, to)).sum::<f64>());
        let (shorter, longer, km) = if lengths[0] <= lengths[1] { (a, b, lengths[0]) } else { (b, a, lengths[1]) };
        2 * shared >= free(a).min(free(b)) || 2 * self.samples_beside(shorter, km, longer) > SAMPLES
    }

    fn hops(&self, line: &[usize]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
        line.windows(2).map(|hop| (self.points[hop[0]], self.points[hop[1]]))
    }

    /// Of points spread evenly along `line`, how many are beside `other`.
    fn samples_beside(&self, line: &[usize], km: f64, other: &[usize]) -> usize {
        let (mut beside, mut sample, mut start) = (0, 0, 0.0);
        for (from, to) in self.hops(line) {
            let end = start + distance(from, to);
            let at = |sample: usize| (sample as f64 + 0.5) / SAMPLES as f64 * km;
            while sample < SAMPLES && at(sample) < end {
                let point = between(from, to, (at(sample) - start) / (end - start));
                beside +=
                    usize::from(self.hops(other).any(|(a, b)| distance(point, nearest_on(a, b, point)) < BESIDE * km));
                sample += 1;
            }
            start = end;
        }
        beside
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

fn between(a: [f64; 2], b: [f64; 2], share: f64) -> [f64; 2] {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

fn nearest_on(a: [f64; 2], b: [f64; 2], point: [f64; 2]) -> [f64; 2] {
    let dot = |to: [f64; 2]| (to[0] - a[0]) * (b[0] - a[0]) + (to[1] - a[1]) * (b[1] - a[1]);
    between(a, b, (dot(point) / dot(b).max(1e-12)).clamp(0.0, 1.0))
}
