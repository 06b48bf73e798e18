//! Explanations that are worked out on request: one trip leg by leg, and what each stop adds.

use serde::{Deserialize, Serialize};

use super::{Evaluator, Measure};
use crate::city::{Change, PlaceId};
use crate::model::Leg;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub minutes: f64,
    /// Empty if no train makes the trip.
    pub legs: Vec<Leg>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TripComparison {
    pub before: Trip,
    pub after: Trip,
}

/// The trip on today's network, with `change` built if one is given.
pub fn trip(evaluator: &Evaluator, origin: PlaceId, destination: PlaceId, change: Option<&Change>) -> Trip {
    let planner = evaluator.model(Measure::Minutes).planner(change);
    let journeys = planner.journeys_from(origin);
    Trip { minutes: journeys.to(destination).cost, legs: journeys.legs(destination) }
}

/// For each stop, the rider hours that the change would no longer save without it.
pub fn stop_contributions(evaluator: &Evaluator, change: &Change) -> Vec<f64> {
    let saved = evaluator.hours_saved(change);
    let without = |position: usize| {
        let mut stops = change.stops.clone();
        stops.remove(position);
        stops.dedup();
        if stops.len() < 2 { 0.0 } else { evaluator.hours_saved(&change.with_stops(stops)) }
    };
    (0..change.stops.len()).map(|position| saved - without(position)).collect()
}
