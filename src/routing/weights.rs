//! The two costs of a route: the paper's complexity, and minutes.

use crate::city::KM_PER_MILE;
use crate::params::Parameters;

/// What a route costs per transfer, per station passed and per km.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    pub transfer: f64,
    pub stop: f64,
    pub per_km: f64,
}

impl Weights {
    pub fn complexity(parameters: &Parameters) -> Self {
        let Parameters { transfer_weight, stop_weight, distance_weight, .. } = *parameters;
        Self { transfer: transfer_weight, stop: stop_weight, per_km: distance_weight / KM_PER_MILE }
    }

    pub fn minutes(parameters: &Parameters) -> Self {
        Self {
            transfer: parameters.transfer_minutes,
            stop: parameters.stop_minutes,
            per_km: 60.0 / parameters.speed_kmh,
        }
    }

    /// Returns the cost of one stop and one transfer. Routing charges a stop for each link and a transfer for each
    /// boarding, so that costs add up along a route. That counts one of each too many, whatever the route.
    pub fn offset(self) -> f64 {
        self.transfer + self.stop
    }

    pub fn link(self, km: f64) -> f64 {
        self.stop + self.per_km * km
    }
}
