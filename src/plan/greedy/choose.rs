//! Steps 7 and 8: when the greedy stops, what it returns, and why it may have nothing to return.

use std::sync::Arc;

use ordered_float::OrderedFloat;

use super::candidate::{Candidate, tie_break_key};
use super::construct_line::LineConstructor;
use super::remove_subset_lines::lies_in_a_service;
use crate::city::{Change, StationId};
use crate::model;
use crate::params::{Choose, Target};
use crate::plan::{Limits, NoLine};
use crate::score::{Evaluator, FastScorer};

/// With more complete candidates than this, the fast scorer picks those worth scoring exactly.
const MAX_FINALISTS: usize = 8;

/// Returns the line efficiency that a complete candidate must be below.
pub fn target(evaluator: &Evaluator) -> Option<f64> {
    let lines = evaluator.city.network.lines().iter();
    let today = lines.filter_map(|line| evaluator.efficiency.of_line(&line.services));
    match evaluator.parameters.target {
        Target::Below(target) => Some(target),
        Target::Average => {
            let all: Vec<f64> = today.collect();
            (!all.is_empty()).then(|| all.iter().sum::<f64>() / all.len() as f64)
        }
        Target::Best => today.reduce(f64::min),
        Target::Worst => today.reduce(f64::max),
        Target::None => None,
    }
}

/// Returns the complete candidates that may be the best by `choose`. If there are several, the caller scores them
/// exactly.
pub fn finalists(evaluator: &Arc<Evaluator>, candidates: &[Candidate]) -> Vec<Change> {
    let network = &evaluator.city.network;
    // Each line comes with the figure that it is ranked by, lowest first.
    let mut lines: Vec<(f64, Change)> = Vec::new();
    for candidate in candidates.iter().filter(|candidate| candidate.is_complete) {
        let change = Change::new_line(candidate.stops().to_vec()).normalised(network);
        lines.push((candidate.line_efficiency.unwrap_or(f64::INFINITY), change));
    }
    let mut keep = if evaluator.parameters.choose == Choose::LineEfficiency { 1 } else { lines.len() };
    if keep > MAX_FINALISTS && model::takes_least_cost(&evaluator.parameters) {
        let mut scorer = FastScorer::new(evaluator.clone());
        for (figure, change) in &mut lines {
            *figure = -scorer.gain(change).net;
        }
        keep = MAX_FINALISTS;
    }
    lines.sort_by_cached_key(|(_, change)| tie_break_key(network, &change.stops));
    lines.sort_by_key(|&(score, _)| OrderedFloat(score));
    lines.into_iter().take(keep).map(|(_, change)| change).collect()
}

/// The line nearest to the limits, of those that were constructed and not allowed.
#[derive(Default)]
pub struct NearestRefused {
    stops: Option<Vec<StationId>>,
    /// The product of the factors by which the line misses each limit.
    miss: f64,
}

impl NearestRefused {
    pub fn offer(&mut self, evaluator: &Evaluator, limits: &Limits, stops: Vec<StationId>) {
        let (km, circuity) = (evaluator.distances.length_km(&stops), limits.circuity_of(&evaluator.distances, &stops));
        let excess = |value: f64, most: f64| (value / most.max(1e-3)).max(1.0);
        let miss = excess(km, limits.max_km) * excess(circuity, limits.max_circuity) * excess(limits.min_km, km);
        if (self.stops.is_none() || miss < self.miss) && !lies_in_a_service(&stops, &evaluator.city.network) {
            *self = Self { stops: Some(stops), miss };
        }
    }
}

/// Returns which limit kept every candidate from being complete.
pub fn why_none(
    evaluator: &Arc<Evaluator>,
    limits: &Limits,
    candidates: &[Candidate],
    refused: &NearestRefused,
) -> NoLine {
    // Candidates grow alike whatever `min-length` is, so the longest that has the required stops shows what would do.
    let missing = |candidate: &Candidate| limits.missing(candidate.stops()).count();
    let longest = candidates.iter().min_by(|a, b| missing(a).cmp(&missing(b)).then(b.km.total_cmp(&a.km)));
    let nearest = longest
        .map(|candidate| candidate.stops().to_vec())
        .or_else(|| refused.stops.clone())
        .or_else(|| shortest_unqueued_line(evaluator, limits));
    match nearest {
        Some(stops) => {
            limits.nearest_miss(&evaluator.city.network, &evaluator.distances, &Change::new_line(stops), false)
        }
        None => NoLine::GreedyAddsNothing,
    }
}

/// Returns the shortest new line that a pair would have made, where `max-length` kept pairs out of the queue.
fn shortest_unqueued_line(evaluator: &Arc<Evaluator>, limits: &Limits) -> Option<Vec<StationId>> {
    let Evaluator { city, distances, .. } = &**evaluator;
    let mut pairs: Vec<(StationId, StationId)> =
        city.demand.flows().map(|flow| (flow.origin.station(), flow.destination.station())).collect();
    pairs.retain(|&(a, b)| !limits.excludes(a) && !limits.excludes(b));
    pairs.sort_by_key(|&(a, b)| OrderedFloat(distances.straight_km(a, b)));
    let mut constructor = LineConstructor::new(evaluator.clone(), limits);
    let mut lines = pairs.into_iter().map(|(a, b)| constructor.construct_line(a, b, &[]));
    lines.find(|stops| limits.allowed_km(distances, stops).is_none() && !lies_in_a_service(stops, &city.network))
}
