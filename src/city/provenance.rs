//! What a reader should know about a city's data: its source, and what was guessed or left out.

use serde::{Deserialize, Serialize};

use super::{DemandPeriod, Doubt, Note};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub name: Option<String>,
    /// The data's publisher and terms of use.
    pub credit: Option<String>,
    pub demand: DemandKind,
    /// The period that the demand covers, or `None` if neither the files nor the user say.
    pub period: Option<DemandPeriod>,
    pub same_station_trips: f64,
    /// The names in the demand that match no station, most trips first. A trip between two of them gives half to each.
    pub unmatched: Vec<Unmatched>,
    /// The notes on what was guessed, merged or left out.
    pub notes: Vec<Note>,
    /// The doubts that are still open, gravest first.
    pub doubts: Vec<Doubt>,
    /// The names of the modifications that a scenario has applied.
    pub built: Vec<String>,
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
