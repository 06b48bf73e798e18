//! The most that a line may cost.

use crate::city::{ByStation, Network, StationId};
use crate::params::Parameters;

/// A budget and the costs that count against it. Amounts are in millions.
#[derive(Clone, Debug)]
pub struct Budget {
    pub millions: f64,
    pub millions_per_km: f64,
    millions_per_station: f64,
    is_served: ByStation<bool>,
}

impl Budget {
    /// Returns the budget that the parameters set, or `None` if they set none.
    pub fn new(network: &Network, parameters: &Parameters) -> Option<Self> {
        Some(Self {
            millions: parameters.budget_millions?,
            millions_per_km: parameters.cost.millions_per_km,
            millions_per_station: parameters.station_cost_millions,
            is_served: network.served(),
        })
    }

    /// Returns the length that the budget buys without any new station.
    pub fn longest_km(&self) -> f64 {
        self.millions / self.millions_per_km
    }

    /// Returns the cost of a line that is `km` long, in millions, if that is more than the budget.
    pub fn excessive_cost_millions(&self, stops: &[StationId], km: f64) -> Option<f64> {
        let new_stations = stops.iter().filter(|&&stop| !self.is_served[stop]).count();
        Some(self.millions_per_km * km + self.millions_per_station * new_stations as f64)
            .filter(|&cost| cost > self.millions)
    }
}
