//! What a model says of journeys: their cost, their legs, and the loads that they put on links.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::city::{LineId, Network, StationId, StationPair};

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
    /// The stations from the leg's start to its end. A wait or a change has one.
    pub stations: Vec<StationId>,
    /// The minutes by the clock.
    pub minutes: f64,
    /// What the leg adds to the journey's cost, in which waiting and walking may weigh more.
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mode {
    Walk,
    /// A ride by bus or car.
    Feeder,
    /// The way from the street to the first train.
    ToPlatform,
    /// The way from one train to the next.
    Change,
    Wait,
    /// A ride on the first train of any of these lines.
    Ride {
        lines: Vec<RiddenLine>,
    },
    /// The leg that stands in for a journey that no train makes.
    Unserved,
}

impl Leg {
    /// Returns a leg whose minutes count as they are.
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

impl RiddenLine {
    /// Returns `line` as an existing line or the new one. It belongs to a network that changes have made of `today`,
    /// and changes add their lines last.
    pub(super) fn of(line: LineId, today: &Network) -> Self {
        if line.index() < today.lines().len() { Self::Existing(line) } else { Self::New }
    }
}

/// Riders assigned to the network, counted in both directions.
#[derive(Clone, Debug, Default)]
pub struct Loads {
    pub on_existing_links: HashMap<StationPair, f64>,
    pub on_new_links: HashMap<StationPair, f64>,
    /// The riders who board at each station to ride new track.
    pub new_boardings: HashMap<StationId, f64>,
    /// The trips that enter the network at each station.
    pub entries: HashMap<StationId, f64>,
    /// The trips that use new track, each counted once.
    pub new_riders: f64,
}
