//! The unit that lengths are shown in. The model itself is in kilometres.

use serde::{Deserialize, Serialize};

use super::{KM_PER_MILE, words};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Units {
    #[default]
    Kilometres,
    Miles,
}

impl Units {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Kilometres => "km",
            Self::Miles => "mi",
        }
    }

    /// Returns the kilometres in one of this unit.
    pub fn km(self) -> f64 {
        match self {
            Self::Kilometres => 1.0,
            Self::Miles => KM_PER_MILE,
        }
    }

    /// Formats a length in this unit, such as "21.5 km".
    pub fn length(self, km: f64) -> String {
        format!("{} {}", words::fixed(km / self.km(), 1), self.symbol())
    }
}
