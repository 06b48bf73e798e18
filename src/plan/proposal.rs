//! A line with its exact scores.

use serde::{Deserialize, Serialize};

use super::{BrokenLimit, Limits};
use crate::score::{Insight, Scores, Study};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Author {
    Search,
    Greedy,
    /// The user gave the line.
    Drawn,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub author: Author,
    pub stations: Vec<usize>,
    pub length_km: f64,
    pub circuity: f64,
    /// In millions.
    pub cost: f64,
    pub line_efficiency: Option<f64>,
    pub broken_limits: Vec<BrokenLimit>,
    pub before: Scores,
    pub after: Scores,
    /// By the objective. Negative if the line makes it worse.
    pub gain: f64,
    pub insight: Insight,
    pub warnings: Vec<String>,
}

/// The best line found in one band of lengths.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrontierPoint {
    pub stations: Vec<usize>,
    pub length_km: f64,
    /// In millions.
    pub cost: f64,
    pub gain: f64,
}

impl Proposal {
    /// `stations` are two or more, and may break any limit.
    pub fn new(study: &Study, limits: &Limits, author: Author, stations: Vec<usize>) -> Self {
        let (length_km, circuity) = limits.measure(&study.distances, &stations);
        let (after, insight) = study.assess(&stations);
        Self {
            author,
            length_km,
            circuity,
            cost: study.construction_cost(length_km),
            line_efficiency: study.line_efficiency(&[study.distances.service(&stations)]),
            broken_limits: limits.broken(&study.city.network, &study.distances, &study.parameters, &stations),
            before: study.scores_today(),
            after,
            gain: study.gain_of(&after, length_km),
            insight,
            warnings: study.logarithm_warnings(&stations, after.total_efficiency),
            stations,
        }
    }

    pub fn hours_saved(&self) -> f64 {
        self.before.rider_hours - self.after.rider_hours
    }

    pub fn ends(&self) -> [usize; 2] {
        [self.stations[0], self.stations[self.stations.len() - 1]]
    }
}

impl FrontierPoint {
    pub fn new(study: &Study, stations: Vec<usize>) -> Self {
        let length_km = study.distances.length_km(&stations);
        Self { length_km, cost: study.construction_cost(length_km), gain: study.gain(&stations), stations }
    }
}
