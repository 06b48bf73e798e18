//! What the map shows under the network. It changes no result.

use serde::{Deserialize, Serialize};

use super::density::{DensityBand, density_bands};
use super::{City, Outline};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Backdrop {
    /// The bands of density, least dense first. Each lies within the one before it.
    pub density: Vec<DensityBand>,
    pub outlines: Vec<Outline>,
}

impl Backdrop {
    pub fn of(city: &City) -> Self {
        Self { density: density_bands(&city.zones), outlines: city.outlines.clone() }
    }
}
