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

/// One part of a journey.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    pub mode: Mode,
    /// From its start to its end. A wait or a change has one.
    pub stations: Vec<StationId>,
    /// By the clock.
    pub minutes: f64,
    /// What it adds to the journey's cost, in which waiting and walking may weigh more.
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mode {
    Walk,
    /// By bus or car.
    Feeder,
    /// From the street to the first train.
    ToPlatform,
    /// From one train to the next.
    Change,
    Wait,
    /// Riders take the first train of any of these lines.
    Ride {
        lines: Vec<RiddenLine>,
    },
    /// What stands in for a journey that no train makes.
    Unserved,
}

impl Leg {
    /// A leg whose minutes count as they are.
    pub(super) fn new(mode: Mode, stations: Vec<StationId>, minutes: f64) -> Self {
        Self { mode, stations, minutes, cost: minutes }
    }

    pub fn is_ride(&self) -> bool {
        matches!(self.mode, Mode::Ride { .. })
    }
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
    /// By station, the trips that enter the network there.
    pub entries: HashMap<StationId, f64>,
    /// The trips that use new track, each counted once.
    pub new_riders: f64,
}
