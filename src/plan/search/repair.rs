//! Changes a line until it meets the limits of length and circuity, whatever that does to its gain.

use super::moves::Moves;
use super::run::{Repair, Repaired};
use super::start::RandomStarts;
use super::tuning::TUNING;
use crate::city::{Change, Network, StationId};
use crate::plan::Limits;
use crate::score::Evaluator;

/// The weight of being too short. It is less than that of the other limits, so that where only this limit is in the
/// way, only this one is blamed.
const TOO_SHORT_WEIGHT: f64 = 0.1;

pub fn meet_limits(evaluator: &Evaluator, limits: &Limits, task: &Repair) -> Repaired {
    let mut moves = Moves::new(&evaluator.distances, limits, task.seed);
    let start = match &task.start {
        Some(start) => start.clone(),
        None => RandomStarts::new(evaluator, limits).draw(&mut moves),
    };
    repair(&evaluator.city.network, &mut moves, start, task.steps)
}

/// Runs simulated annealing on the violation. `start` has its required stops, and no excluded one.
pub fn repair(network: &Network, moves: &mut Moves, start: Change, steps: u32) -> Repaired {
    let change = start.normalised(network);
    let mut current = Repaired { violation: violation(moves, &change.stops, f64::INFINITY), change };
    let mut nearest = current.clone();
    let mut candidate = current.change.clone();
    for _ in 0..steps {
        if nearest.is_complete() {
            break;
        }
        candidate.stops.clone_from(&current.change.stops);
        moves.perturb(&mut candidate.stops);
        if !moves.limits.orient(network, &mut candidate) {
            continue;
        }
        let threshold = current.violation * (1.0 - TUNING.repair_temperature * libm::log(moves.fraction()));
        let violation = violation(moves, &candidate.stops, threshold);
        if violation <= threshold {
            std::mem::swap(&mut current.change, &mut candidate);
            current.violation = violation;
            if current.violation < nearest.violation {
                nearest = current.clone();
            }
        }
    }
    nearest
}

/// Returns the sum of the shares by which the limits are missed. Any value above `of_interest` may stand for a greater
/// one.
fn violation(moves: &Moves, stops: &[StationId], of_interest: f64) -> f64 {
    let limits = moves.limits;
    let excess = |is_broken: bool, value: f64, limit: f64| {
        // The constant keeps a circuity that equals its maximum from counting as met.
        if is_broken { 1e-6 + (value - limit).abs() / value.max(limit) } else { 0.0 }
    };
    let km = moves.distances.length_km(stops);
    let of_cost = limits
        .budget
        .as_ref()
        .and_then(|budget| Some(excess(true, budget.excessive_cost_millions(stops, km)?, budget.millions)));
    let of_length = TOO_SHORT_WEIGHT * excess(km < limits.min_km, km, limits.min_km)
        + excess(km > limits.max_km, km, limits.max_km)
        + of_cost.unwrap_or(0.0);
    if of_length > of_interest {
        return of_length;
    }
    let circuity = limits.circuity_of(moves.distances, stops);
    of_length + excess(circuity >= limits.max_circuity, circuity, limits.max_circuity)
}
