//! `removeSubsetLines`: drops candidates that add no link.

use super::candidate::Candidate;
use crate::city::{Network, StationId, StationPair};

/// Drops each candidate whose links all lie in another, or in one of today's services. Of two equal ones, it drops the
/// newer. Those before `first_new` are known not to lie in each other, or in a service.
pub fn remove_subset_lines(candidates: &mut Vec<Candidate>, first_new: usize, network: &Network) {
    let mut is_subset = Vec::new();
    for (index, candidate) in candidates.iter().enumerate() {
        let (stops, is_new) = (candidate.stops(), index >= first_new);
        let is_contained_by = |other: usize| {
            let others = candidates[other].stops();
            (others.len() > stops.len() || other < index) && lies_in(stops, others)
        };
        let mut others = if is_new { 0..candidates.len() } else { first_new..candidates.len() };
        is_subset.push(others.any(is_contained_by) || is_new && lies_in_a_service(stops, network));
    }
    let mut is_subset = is_subset.into_iter();
    candidates.retain(|_| is_subset.next() == Some(false));
}

/// Returns whether the line's links all lie in one of today's services.
pub fn lies_in_a_service(stops: &[StationId], network: &Network) -> bool {
    network.services().any(|service| lies_in(stops, &service.stations))
}

fn lies_in(stops: &[StationId], other: &[StationId]) -> bool {
    StationPair::along(stops).all(|link| StationPair::along(other).any(|others| others == link))
}
