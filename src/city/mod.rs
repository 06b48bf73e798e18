//! Stations, lines and demand. Every value here is valid by construction.

mod demand;
mod geo;
pub mod gravity;
mod network;
mod order;
mod scenario;
mod units;
pub mod words;

use serde::{Deserialize, Serialize};

pub use demand::Demand;
pub use geo::{KM_PER_MILE, Position};
pub use network::{Colour, Line, MAX_STATIONS, Network, NetworkFault, Service, Station};
pub use order::{Gather, Order};
pub use scenario::{NamedLine, PlannedDemand, PlannedStation, Scenario};
pub use units::Units;

/// A network, the trips made on it, and where both came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct City {
    pub network: Network,
    pub demand: Demand,
    pub origin: Origin,
}

/// What a reader should know about a city's data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub name: Option<String>,
    /// The publisher and the terms.
    pub credit: Option<String>,
    pub demand: DemandKind,
    pub same_station_trips: f64,
    /// Names in the demand that are no station, most trips first. A trip between two of them gives half to each.
    pub unmatched: Vec<Unmatched>,
    /// What was guessed, merged or left out, one sentence each.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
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

impl Origin {
    pub fn unmatched_trips(&self) -> f64 {
        self.unmatched.iter().fold(0.0, |sum, name| sum + name.trips)
    }
}

impl City {
    pub fn without_demand(network: Network) -> Self {
        Self { demand: Demand::empty(network.len()), network, origin: Origin::default() }
    }

    /// This city, with estimated demand if it came with none.
    pub fn ready_to_plan(mut self) -> Self {
        if self.origin.demand == DemandKind::None {
            let (demand, note) = gravity::estimate(&self.network);
            self.demand = demand;
            self.origin.demand = DemandKind::Estimated;
            self.origin.notes.push(note);
        }
        self
    }
}
