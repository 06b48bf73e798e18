//! Makes one edge of the track that two links share from a station to the place where they part.

use std::collections::BTreeMap;

use super::{Step, Track, reversed};
use crate::drawing::plane::{self, Point};

/// Tracks closer than this run together.
const TOGETHER_KM: f64 = 0.05;
/// Less shared track than this is not worth a junction.
const LEAST_SHARED_KM: f64 = 0.25;
/// A link is compared with another at this many places.
const SAMPLES: u32 = 50;

/// The steps that stand for an edge, travelled forward, once it is cut at a junction.
type Replacements = BTreeMap<usize, Vec<Step>>;

pub fn join_shared_track(track: &mut Track) {
    let mut replacements = Replacements::new();
    let mut node = 0;
    // Junctions are added at the end and take their turn, since three branches may part one after another.
    while node < track.exits.len() {
        let mut distinct: Vec<(Step, Vec<Point>)> = Vec::new();
        for exit in track.exits[node].clone() {
            let shape = track.shape(exit);
            let mut others = distinct.iter().enumerate();
            match others.find_map(|(index, (_, other))| Some((index, shared_km(other, &shape)?))) {
                Some((index, km)) => {
                    let trunk = fork(track, [distinct[index].0, exit], km, &mut replacements);
                    distinct[index] = (trunk, track.shape(trunk));
                }
                None => distinct.push((exit, shape)),
            }
        }
        node += 1;
    }
    for steps in track.links.values_mut() {
        *steps = steps.iter().flat_map(|&step| expanded(step, &replacements)).collect();
    }
}

/// How far two shapes from one node run together.
fn shared_km(a: &[Point], b: &[Point]) -> Option<f64> {
    let shorter = plane::length(a).min(plane::length(b));
    let places = (1..SAMPLES).map(|sample| shorter * f64::from(sample) / f64::from(SAMPLES));
    let together = places.take_while(|&km| plane::along(a, km).0.distance(plane::along(b, km).0) < TOGETHER_KM);
    together.last().filter(|&km| km >= LEAST_SHARED_KM)
}

/// Replaces the first `km` of both branches with one trunk, which it returns.
fn fork(track: &mut Track, branches: [Step; 2], km: f64, replacements: &mut Replacements) -> Step {
    let (start, junction) = (track.ends(branches[0])[0], track.exits.len());
    track.exits.push(Vec::new());
    let shape = track.shape(branches[0]);
    let (parting, next) = plane::along(&shape, km);
    let trunk = track.add_edge([start, junction], [&shape[..next], &[parting]].concat());
    for branch in branches {
        let (shape, end) = (track.shape(branch), track.ends(branch)[1]);
        let rest = track.add_edge([junction, end], [&[parting], &shape[plane::along(&shape, km).1..]].concat());
        for node in [start, end] {
            track.exits[node].retain(|exit| exit.edge != branch.edge);
        }
        replacements.insert(branch.edge, if branch.forward { vec![trunk, rest] } else { reversed(&[trunk, rest]) });
    }
    trunk
}

fn expanded(step: Step, replacements: &Replacements) -> Vec<Step> {
    let (mut steps, mut open) = (Vec::new(), vec![step]);
    while let Some(step) = open.pop() {
        match replacements.get(&step.edge) {
            Some(parts) if step.forward => open.extend(parts.iter().rev()),
            Some(parts) => open.extend(parts.iter().map(|part| part.reversed())),
            None => steps.push(step),
        }
    }
    steps
}
