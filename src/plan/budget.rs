//! The most that a line may cost.

use crate::city::{ByStation, Network, StationId};
use crate::params::Parameters;

/// Amounts are in millions.
#[derive(Clone, Debug)]
pub struct Budget {
    pub amount: f64,
    pub per_km: f64,
    per_station: f64,
    is_served: ByStation<bool>,
}

impl Budget {
    /// None if there is no budget.
    pub fn new(network: &Network, parameters: &Parameters) -> Option<Self> {
        Some(Self {
            amount: parameters.budget?,
            per_km: parameters.cost.millions_per_km,
            per_station: parameters.station_cost,
            is_served: network.served(),
        })
    }

    /// The length that it buys without any new station.
    pub fn longest_km(&self) -> f64 {
        self.amount / self.per_km
    }

    /// The cost of a line that is `km` long, if that is more than the budget.
    pub fn excessive_cost(&self, stops: &[StationId], km: f64) -> Option<f64> {
        let new_stations = stops.iter().filter(|&&stop| !self.is_served[stop]).count();
        Some(self.per_km * km + self.per_station * new_stations as f64).filter(|&cost| cost > self.amount)
    }
}
