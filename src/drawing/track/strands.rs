//! Reduces a line's services, which mostly repeat each other, to the strokes that draw it.

use std::collections::BTreeSet;

use super::{Step, Track};
use crate::city::{Gather, Line, Order, Service};

/// Steps that are drawn as one stroke.
pub type Strand = Vec<Step>;

/// Strands that cover every edge of `line`, and every turn that it makes from one edge to another. Longest first.
pub fn strands(track: &Track, line: &Line) -> Vec<Strand> {
    let mut routes: Vec<Vec<Step>> = line.services.iter().map(|service| route(track, service)).collect();
    routes.order_by_number(|route| -(route.len() as f64));
    let (mut strands, mut turns) = (Vec::<Strand>::new(), BTreeSet::new());
    for route in &routes {
        let mut is_open = false;
        for pair in route.windows(2) {
            let (back, onward) = (pair[0].reversed(), pair[1]);
            let is_new = back != onward && turns.insert((back.min(onward), back.max(onward)));
            match strands.last_mut() {
                Some(strand) if is_new && is_open => strand.push(onward),
                _ if is_new => strands.push(pair.to_vec()),
                _ => {}
            }
            is_open = is_new;
        }
    }
    let mut covered: BTreeSet<usize> = strands.iter().flatten().map(|step| step.edge).gather();
    strands.extend(routes.iter().flatten().filter(|step| covered.insert(step.edge)).map(|&step| vec![step]));
    strands
}

fn route(track: &Track, service: &Service) -> Vec<Step> {
    let mut steps: Vec<Step> = service.links().flat_map(|(from, to, _)| track.steps(from, to)).collect();
    if service.is_ring() {
        // Going on into the first step closes the ring with a turn like any other.
        steps.extend(steps.first().copied());
    }
    steps
}
