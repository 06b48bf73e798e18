//! Today's network, as the realistic model sees it.

use std::sync::Arc;

use super::access::Homes;
use super::rides::Boarding;
use super::street::Street;
use super::supply::{Assumptions, Supply};
use crate::city::{City, Distances};
use crate::model::Timetable;
use crate::params::Parameters;

pub struct Today {
    pub city: Arc<City>,
    pub distances: Arc<Distances>,
    pub assumptions: Assumptions,
}

impl Today {
    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Self {
        let street = Street::new(parameters);
        let assumptions = Assumptions {
            timetable: Timetable::fitted(&city.network, parameters),
            boarding: Boarding::new(parameters),
            homes: Homes::new(&city.network, distances, street),
            street,
        };
        Self { city: city.clone(), distances: distances.clone(), assumptions }
    }

    pub fn supply(&self) -> Supply {
        Supply::new(&self.city.network, &self.assumptions, &self.distances)
    }
}
