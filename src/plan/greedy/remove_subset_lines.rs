//! `removeSubsetLines`: drops candidates that add no link.

use super::Candidate;
use crate::city::Network;

/// Drops each candidate whose links all lie in another, or in one of today's services. Of two equal ones, the newer.
/// Those before `first_new` are known not to lie in each other.
pub fn remove_subset_lines(candidates: &mut Vec<Candidate>, first_new: usize, network: &Network) {
    let line = |index: usize| candidates[index].service.stations.as_slice();
    let is_subset = |index: usize| {
        let others = if index < first_new { first_new..candidates.len() } else { 0..candidates.len() };
        let yields_to = |other: usize| {
            (line(other).len() > line(index).len() || other < index) && lies_in(line(index), line(other))
        };
        others.into_iter().any(yields_to) || index >= first_new && is_built(line(index), network)
    };
    let mut dropped = (0..candidates.len()).map(is_subset).collect::<Vec<bool>>().into_iter();
    candidates.retain(|_| dropped.next() == Some(false));
}

/// Whether the line's links all lie in one of today's services.
pub fn is_built(line: &[usize], network: &Network) -> bool {
    network.services().any(|service| lies_in(line, &service.stations))
}

fn lies_in(line: &[usize], other: &[usize]) -> bool {
    let has = |link: &[usize]| other.windows(2).any(|own| own == link || own == [link[1], link[0]]);
    line.windows(2).all(has)
}
