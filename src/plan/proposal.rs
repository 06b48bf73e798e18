//! The results of planning: changes with their scores.

use serde::{Deserialize, Serialize};

use super::{BrokenLimit, Limits, PlanError};
use crate::city::{Change, Network, StationId, zones};
use crate::params::Parameters;
use crate::score::{Assessment, Evaluator, LogarithmWarning, Ridership, Scores};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The lines come best first, each once. There is at least one.
    pub proposals: Vec<Proposal>,
    /// The gain-for-cost curve, shortest first: each point gains more than all before it. Only the search gives one.
    pub frontier: Vec<ScoredChange>,
    pub stopped_early: bool,
    /// Why the greedy's line is not listed beside the search's.
    pub greedy_failure: Option<PlanError>,
}

/// Who came up with a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Author {
    Search,
    Greedy,
    /// Both methods found the same line.
    SearchAndGreedy,
    /// The user gave the line.
    Drawn,
}

/// A change with all that is reported of it. Every figure is exact.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub author: Author,
    pub change: Change,
    pub length_km: f64,
    pub circuity: f64,
    pub cost_millions: f64,
    pub line_efficiency: Option<f64>,
    pub broken_limits: Vec<BrokenLimit>,
    pub before: Scores,
    pub after: Scores,
    /// The gain by the objective, which is negative if the change makes it worse.
    pub gain: f64,
    /// See [`Assessment::hours_gained`].
    pub hours_gained: f64,
    pub new_trips: f64,
    pub people_newly_within_walk: f64,
    pub ridership: Ridership,
    pub warnings: Vec<LogarithmWarning>,
}

/// A complete line with the two figures that it is ranked by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScoredChange {
    pub change: Change,
    pub length_km: f64,
    /// The gain by the objective.
    pub gain: f64,
}

impl ScoredChange {
    /// Returns the cost of building, in millions.
    pub fn cost(&self, network: &Network, parameters: &Parameters) -> f64 {
        parameters.cost_of(self.length_km, self.change.new_station_count(network))
    }
}

impl Plan {
    pub fn of(proposal: Proposal) -> Self {
        Self { proposals: vec![proposal], frontier: Vec::new(), stopped_early: false, greedy_failure: None }
    }
}

impl Author {
    /// Returns the report's `found_by`. The first is its `method`.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Search => &["search"],
            Self::Greedy => &["greedy"],
            Self::SearchAndGreedy => &["search", "greedy"],
            Self::Drawn => &["drawn"],
        }
    }

    pub fn includes_greedy(self) -> bool {
        matches!(self, Self::Greedy | Self::SearchAndGreedy)
    }
}

impl Proposal {
    /// The change has two or more stops, and may break any limit.
    pub fn new(evaluator: &Evaluator, limits: &Limits, author: Author, change: Change) -> Self {
        let Evaluator { city, distances, parameters, efficiency, .. } = evaluator;
        let service = distances.service(&change.stops);
        let length_km = distances.length_km(&change.stops);
        let before = evaluator.scores_today();
        let Assessment { scores: after, gain, hours_gained, new_trips, ridership } = evaluator.assess(&change);
        Self {
            author,
            length_km,
            circuity: limits.circuity_of(distances, &change.stops),
            cost_millions: parameters.cost_of(length_km, change.new_station_count(&city.network)),
            line_efficiency: efficiency.of_line(std::slice::from_ref(&service)),
            broken_limits: limits.broken_by(&city.network, distances, &change),
            before,
            after,
            gain: gain.net,
            hours_gained,
            new_trips,
            people_newly_within_walk: zones::people_newly_within_walk(&city.zones, &city.network, &change.stops),
            ridership,
            warnings: efficiency.logarithm_warnings(before.total_efficiency.min(after.total_efficiency), &service),
            change,
        }
    }

    /// Returns its stops where no line stops today, each with its entries.
    pub fn new_stations(&self, network: &Network) -> Vec<(StationId, f64)> {
        let served = network.served();
        let stops = self.change.stops.iter().copied().zip(self.ridership.entries.iter().copied());
        stops.filter(|&(stop, _)| !served[stop]).collect()
    }

    /// Returns the hours that today's riders save.
    pub fn hours_saved(&self) -> f64 {
        self.before.rider_hours - self.after.rider_hours
    }
}
