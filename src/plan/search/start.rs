//! The lines that runs start from.

use ordered_float::OrderedFloat;

use super::moves::Moves;
use crate::city::{Change, ChangeKind, StationId};
use crate::plan::Limits;
use crate::score::Evaluator;

/// Draws random lines, with busy stations more likely than quiet ones.
pub struct RandomStarts {
    /// For each eligible station, the sum of its weight and of those before it.
    cumulative_weights: Vec<f64>,
}

impl RandomStarts {
    pub fn new(evaluator: &Evaluator, limits: &Limits) -> Self {
        let trip_ends = evaluator.model(evaluator.objective_measure()).demand().trip_ends();
        let (mut sum, mut cumulative_weights) = (0.0, Vec::new());
        for station in &limits.eligible {
            // The root, and the 1, give quiet stations their chance: a line may pay by reaching them.
            sum += (trip_ends[station.place()] + 1.0).sqrt();
            cumulative_weights.push(sum);
        }
        Self { cumulative_weights }
    }

    pub fn draw(&self, moves: &mut Moves) -> Change {
        let kind = moves.limits.kind;
        let stops = match kind {
            ChangeKind::NewLine => self.draw_line(moves),
            ChangeKind::Extension => draw_extension(moves),
        };
        Change { kind, stops }
    }

    /// Draws one hop between two random stations, or a line through the required ones.
    fn draw_line(&self, moves: &mut Moves) -> Vec<StationId> {
        let (limits, distances) = (moves.limits, moves.distances);
        let first = match limits.required.len() {
            0 => self.draw_station(moves),
            count => limits.required[moves.below(count)],
        };
        if limits.required.len() > 1 {
            return with_required(moves, &[first]);
        }
        // The other end is the better of two draws by its distance, or of more until one is within the maximum length.
        let wanted_km = limits.max_km * (0.1 + 0.9 * moves.fraction());
        let mismatch = |station: StationId| match distances.straight_km(first, station) {
            km if km > limits.max_km => km,
            km => (km - wanted_km).abs(),
        };
        let mut second = if limits.eligible[0] == first { limits.eligible[1] } else { limits.eligible[0] };
        for draw in 0..limits.eligible.len().max(4) {
            let other = self.draw_station(moves);
            if other != first && (draw == 0 || mismatch(other) < mismatch(second)) {
                second = other;
            }
            if draw > 0 && mismatch(second) <= limits.max_km {
                break;
            }
        }
        vec![first, second]
    }

    fn draw_station(&self, moves: &mut Moves) -> StationId {
        let drawn = moves.fraction() * self.cumulative_weights[self.cumulative_weights.len() - 1];
        moves.limits.eligible[self.cumulative_weights.partition_point(|&sum| sum < drawn)]
    }
}

/// Draws an extension from a random terminus through the required stations, nearest first, or else to a random station
/// within reach.
fn draw_extension(moves: &mut Moves) -> Vec<StationId> {
    let (limits, distances) = (moves.limits, moves.distances);
    let terminus = &limits.termini[moves.below(limits.termini.len())];
    let km = |station: StationId| distances.straight_km(terminus.station, station);
    let mut stops: Vec<StationId> = limits.required.iter().copied().filter(|&it| it != terminus.station).collect();
    if stops.is_empty() {
        stops = limits.eligible.iter().copied().filter(|&station| !terminus.serves(station)).collect();
        stops.sort_by_key(|&stop| OrderedFloat(km(stop)));
        let within_reach = stops.partition_point(|&station| km(station) <= limits.max_km);
        stops = vec![stops[moves.below(within_reach.max(1))]];
    }
    stops.sort_by_key(|&stop| OrderedFloat(km(stop)));
    stops.insert(0, terminus.station);
    stops
}

/// Returns the eligible stations of `given`, once each. Each missing required one is put where it adds least, in random
/// order.
pub fn with_required(moves: &mut Moves, given: &[StationId]) -> Vec<StationId> {
    let mut stops = Vec::new();
    for &station in given {
        if !moves.limits.excludes(station) && !stops.contains(&station) {
            stops.push(station);
        }
    }
    let mut missing: Vec<StationId> = moves.limits.missing(&stops).collect();
    while !missing.is_empty() {
        let station = missing.swap_remove(moves.below(missing.len()));
        let inserted = (0..=stops.len()).map(|at| [&stops[..at], &[station], &stops[at..]].concat());
        let length = |stops: &Vec<StationId>| moves.distances.length_km(stops);
        stops = inserted.min_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
    }
    stops
}
