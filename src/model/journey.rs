//! What a model says of journeys: their cost, their legs, and the loads that they put on links.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::city::{LineId, StationId, StationPair};

/// How the riders between two places travel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Journey {
    pub cost: f64,
    pub transfers: u32,
}

/// One ride of a journey.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    pub line: RiddenLine,
    /// From boarding to alighting.
    pub stations: Vec<StationId>,
}

/// The line that a leg is ridden on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum RiddenLine {
    Existing(LineId),
    /// The line that the change adds.
    New,
}

/// Riders assigned to the network, counted in both directions.
#[derive(Clone, Debug, Default)]
pub struct Loads {
    pub on_existing_links: HashMap<StationPair, f64>,
    pub on_new_links: HashMap<StationPair, f64>,
    /// By station, the riders who board there to ride new track.
    pub new_boardings: HashMap<StationId, f64>,
    /// The trips that use new track, each counted once.
    pub new_riders: f64,
}
