//! Travel on the street: on foot, or by whatever bus or car takes people to a station.

use crate::city::StationId;
use crate::model::{Leg, Mode};
use crate::params::Parameters;

/// The way along streets is this many times the straight-line distance.
const DETOUR: f64 = 1.3;
const WALKING_KMH: f64 = 4.8;

/// The assumptions about travel on the street. Distances are straight-line km, and costs are minutes as riders feel
/// them.
#[derive(Clone, Copy)]
pub struct Street {
    pub max_walk_km: f64,
    walk_weight: f64,
    feeder_minutes: f64,
    feeder_kmh: f64,
}

impl Street {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            max_walk_km: parameters.max_walk.km(),
            walk_weight: parameters.walk_weight,
            feeder_minutes: parameters.feeder_minutes,
            feeder_kmh: parameters.feeder_speed,
        }
    }

    pub fn walk(self, km: f64) -> f64 {
        self.walk_weight * walking_minutes(km)
    }

    /// Returns the cost of walking or of the feeder, whichever is less, in felt minutes.
    pub fn surface(self, km: f64) -> f64 {
        self.walk(km).min(self.feeder_minutes + self.feeder_riding_minutes(km))
    }

    fn feeder_riding_minutes(self, km: f64) -> f64 {
        60.0 * DETOUR * km / self.feeder_kmh
    }

    pub fn walk_leg(self, ends: [StationId; 2], km: f64) -> Leg {
        Leg { mode: Mode::Walk, stations: ends.into(), minutes: walking_minutes(km), cost: self.walk(km) }
    }

    pub fn surface_leg(self, ends: [StationId; 2], km: f64) -> Leg {
        let cost = self.surface(km);
        if cost < self.walk(km) {
            Leg { mode: Mode::Feeder, stations: ends.into(), minutes: self.feeder_riding_minutes(km), cost }
        } else {
            self.walk_leg(ends, km)
        }
    }
}

fn walking_minutes(km: f64) -> f64 {
    60.0 * DETOUR * km / WALKING_KMH
}
