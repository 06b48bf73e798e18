//! The scores of a network, which the library's public surface includes.

use serde::{Deserialize, Serialize};

/// The scores of a network. Lower is better in each.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// The paper's measure, which weighs construction cost against total efficiency. It has no unit.
    pub network_efficiency: f64,
    /// The sum of trips × path efficiency. It has no unit.
    pub total_efficiency: f64,
    /// The hours that all riders spend travelling, in the period that the demand covers.
    pub rider_hours: f64,
    /// The mean number of changes of service in a trip.
    pub transfers_per_trip: f64,
}
