//! A modification: one step of a scenario, which changes the network.
//!
//! Stations go by their text ids, so that a modification outlives one reading of the city's files.

use serde::{Deserialize, Serialize};

use super::{Change, ChangeKind, Colour, Network, NetworkError, Operation, words};

/// A [`Change`] in the form that the user keeps: built, or pinned for comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Modification {
    pub name: String,
    pub kind: ChangeKind,
    pub stops: Vec<String>,
    /// How the trains ran when the modification was built. A pinned line runs as the parameters on screen say.
    pub operation: Operation,
}

/// Why a part of a scenario does not fit a network.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Misfit {
    #[error("The city has no station {}.", words::list(.ids.iter().take(5).map(|id| format!("“{id}”")), "or"))]
    UnknownStops { ids: Vec<String> },
    #[error("It has fewer than two stops, or one twice in a row.")]
    BadStops,
    #[error("No service ends at {station}, where it starts.")]
    NoTerminus { station: String },
    #[error("Its headway or its speed is out of range.")]
    BadOperation,
    #[error("The city already has a station with its id.")]
    IdTaken,
    #[error("Its trips are no count.")]
    BadTrips,
    #[error(transparent)]
    Network(#[from] NetworkError),
}

impl Modification {
    pub fn new(name: String, change: &Change, network: &Network) -> Self {
        Self { name, kind: change.kind, stops: network.text_ids(&change.stops), operation: Operation::default() }
    }

    /// Returns the change that this makes to `network`, or the reason why it cannot be made.
    pub fn resolve(&self, network: &Network) -> Result<Change, Misfit> {
        let Some(stops) = network.find_all(&self.stops) else {
            let ids = self.stops.iter().filter(|id| network.find(id).is_none()).cloned().collect();
            return Err(Misfit::UnknownStops { ids });
        };
        if stops.len() < 2 || stops.windows(2).any(|hop| hop[0] == hop[1]) {
            Err(Misfit::BadStops)
        } else if self.kind == ChangeKind::Extension && !network.is_terminus(stops[0]) {
            Err(Misfit::NoTerminus { station: network.name(stops[0]).to_owned() })
        } else if !self.operation.is_valid() {
            Err(Misfit::BadOperation)
        } else {
            Ok(Change { kind: self.kind, stops })
        }
    }

    /// Returns `network` with this modification built.
    pub fn apply(&self, network: &Network) -> Result<Network, Misfit> {
        let colour = Colour::fallback(network.lines().len());
        Ok(self.resolve(network)?.apply(network, self.operation, &self.name, colour))
    }

    /// Returns whether both lay the same track, whatever they are called.
    pub fn is_same_track(&self, other: &Self) -> bool {
        self.kind == other.kind && self.stops == other.stops
    }
}
