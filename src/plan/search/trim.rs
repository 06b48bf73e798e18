//! Takes the stops that add nothing off a line, so that no track is paid for in vain.

use super::ranking::is_at_least;
use crate::city::{Change, Distances, Network};
use crate::plan::Limits;
use crate::score::Gain;

/// A line with one stop less, or with several less at one end.
pub struct Cut {
    pub change: Change,
    pub is_at_end: bool,
}

/// Makes cuts for as long as one loses nothing. `score` gives a cut's gain, or None to rule it out. It also gets the
/// gain of the line that is cut. Gains that differ by less than the share `tolerance` are equal.
pub fn trim(
    network: &Network,
    distances: &Distances,
    limits: &Limits,
    (mut change, mut gain): (Change, Gain),
    tolerance: f64,
    mut score: impl FnMut(&Cut, &Change) -> Option<Gain>,
) -> (Change, Gain) {
    'trimming: loop {
        for mut cut in complete_cuts(distances, limits, &change) {
            cut.change.normalise(network);
            let Some(left) = score(&cut, &change) else { continue };
            // A stop between required ones that only slows riders still makes a different line, for a runner-up.
            let has_only_required = cut.change.stops.iter().all(|&stop| limits.requires(stop));
            let is_other_line =
                has_only_required && !cut.is_at_end && !is_at_least(gain.saving, left.saving, tolerance);
            if loses_nothing(left, gain, tolerance) && !is_other_line {
                (change, gain) = (cut.change, left);
                continue 'trimming;
            }
        }
        return (change, gain);
    }
}

pub fn loses_nothing(after_cut: Gain, before_cut: Gain, tolerance: f64) -> bool {
    is_at_least(after_cut.saving, before_cut.saving, tolerance) && is_at_least(after_cut.net, before_cut.net, tolerance)
}

/// Returns the cuts that meet the limits and are no longer than the line. At each end, that is the smallest such cut:
/// it takes several stops only where fewer would break the limit on circuity.
fn complete_cuts(distances: &Distances, limits: &Limits, change: &Change) -> Vec<Cut> {
    let stops = &change.stops;
    let km = distances.length_km(stops);
    let is_complete = |cut: &Vec<_>| {
        limits.allowed_km(distances, cut).is_some_and(|cut_km| cut_km <= km && limits.completes(cut, cut_km))
    };
    let from_end = (2..stops.len()).rev().map(|kept| stops[..kept].to_vec()).find(is_complete);
    let from_start = (1..stops.len() - 1).map(|dropped| stops[dropped..].to_vec()).find(is_complete);
    let within = (1..stops.len() - 1).map(|at| [&stops[..at], &stops[at + 1..]].concat()).filter(is_complete);

    let at_ends = from_end.into_iter().chain(from_start);
    let mut cuts: Vec<Cut> = at_ends.map(|stops| Cut { change: change.with_stops(stops), is_at_end: true }).collect();
    cuts.extend(within.map(|stops| Cut { change: change.with_stops(stops), is_at_end: false }));
    cuts
}
