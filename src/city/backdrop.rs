//! What the map shows under the network. It changes no result.

use serde::{Deserialize, Serialize};

use super::City;
use super::density::{DensityBand, density_bands};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Backdrop {
    /// Least dense first. Each lies within the one before it.
    pub density: Vec<DensityBand>,
}

impl Backdrop {
    pub fn of(city: &City) -> Self {
        Self { density: density_bands(&city.zones) }
    }
}
