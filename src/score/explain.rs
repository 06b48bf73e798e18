//! Explanations that are worked out on request: one trip leg by leg, and what each stop adds.

use serde::{Deserialize, Serialize};

use super::{Evaluator, Measure};
use crate::city::{Change, ChangeKind, PlaceId};
use crate::model::{Journey, Leg};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub felt_minutes: f64,
    pub transfers: u32,
    pub legs: Vec<Leg>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TripComparison {
    pub before: Trip,
    pub after: Trip,
}

/// Returns the trip on today's network, with `change` built if one is given.
pub fn trip(evaluator: &Evaluator, origin: PlaceId, destination: PlaceId, change: Option<&Change>) -> Trip {
    let changed = change.map(|change| evaluator.network_with(change));
    let planner = evaluator.model(Measure::Minutes).planner(changed.as_ref().unwrap_or(&evaluator.city.network));
    let journeys = planner.journeys_from(origin);
    let Journey { cost, transfers } = journeys.to(destination);
    Trip { felt_minutes: cost, transfers, legs: journeys.legs(destination) }
}

/// Returns the hours that the change would no longer gain without each of its stops.
pub fn hours_gained_by_stop(evaluator: &Evaluator, change: &Change) -> Vec<f64> {
    let gained = evaluator.hours_gained(change);
    let without = |position: usize| {
        let mut stops = change.stops.clone();
        stops.remove(position);
        stops.dedup();
        let loses_terminus = change.kind == ChangeKind::Extension && position == 0;
        if stops.len() < 2 || loses_terminus { 0.0 } else { evaluator.hours_gained(&change.with_stops(stops)) }
    };
    (0..change.stops.len()).map(|position| gained - without(position)).collect()
}
