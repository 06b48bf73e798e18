//! What a reader should know about a city's data: its source, and what was guessed or left out.

use serde::{Deserialize, Serialize};

use super::{DemandPeriod, Doubt};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub name: Option<String>,
    /// The publisher and the terms.
    pub credit: Option<String>,
    pub demand: DemandKind,
    /// None if neither the files nor the user say.
    pub period: Option<DemandPeriod>,
    pub same_station_trips: f64,
    /// Names in the demand that are no station, most trips first. A trip between two of them gives half to each.
    pub unmatched: Vec<Unmatched>,
    /// What was guessed, merged or left out, one sentence each.
    pub notes: Vec<String>,
    /// Those still open, gravest first.
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum DemandKind {
    Observed,
    Estimated,
    #[default]
    None,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unmatched {
    pub name: String,
    pub trips: f64,
}

impl Provenance {
    pub fn unmatched_trips(&self) -> f64 {
        self.unmatched.iter().fold(0.0, |sum, name| sum + name.trips)
    }
}
