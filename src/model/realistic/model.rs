//! The realistic model as a [`CostModel`].

use std::sync::{Arc, OnceLock};

use super::additive::{Costs, rides_onto_extension};
use super::catchment::shared_demand;
use super::journeys::Planner;
use super::today::Today;
use crate::city::{ByStation, Change, ChangeKind, City, Demand, Distances, Operation, StationId};
use crate::model::{AdditiveCosts, CostModel, JourneyPlanner};
use crate::params::Parameters;

pub struct RealisticModel {
    today: Today,
    /// None without zones.
    shared_demand: Option<Demand>,
    sensitivity: f64,
    new_line_boarding: f64,
    /// By terminus, worked out when first needed.
    extension_boarding: ByStation<OnceLock<f64>>,
}

impl RealisticModel {
    pub const LIMITATIONS: &str = "Trust a line's riders to about a factor of two, and a single station's less. \
        The model knows nothing of crowding, fares, parking, airports, terrain, curves or later building.";

    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Self {
        let today = Today::new(city, distances, parameters, Self::operation(parameters));
        Self {
            shared_demand: shared_demand(city, distances, parameters),
            sensitivity: parameters.sensitivity,
            new_line_boarding: today.rides.boarding.cost(1.0 / parameters.new_headway),
            extension_boarding: city.network.station_ids().map(|_| OnceLock::new()).collect(),
            today,
        }
    }

    pub fn operation(parameters: &Parameters) -> Operation {
        Operation { headway: Some(parameters.new_headway), speed: parameters.new_speed }
    }
}

impl CostModel for RealisticModel {
    fn demand(&self) -> &Demand {
        self.shared_demand.as_ref().unwrap_or(&self.today.city.demand)
    }

    fn sensitivity(&self) -> f64 {
        self.sensitivity
    }

    fn planner(&self, change: Option<&Change>) -> Box<dyn JourneyPlanner + '_> {
        Box::new(Planner::new(&self.today, change))
    }

    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_> {
        Box::new(Costs::new(&self.today))
    }

    fn boarding_cost(&self, change: &Change) -> f64 {
        let terminus = change.stops[0];
        match change.kind {
            ChangeKind::NewLine => self.new_line_boarding,
            ChangeKind::Extension => {
                *self.extension_boarding[terminus].get_or_init(|| rides_onto_extension(&self.today, terminus)[terminus])
            }
        }
    }

    fn hop_cost(&self, from: StationId, to: StationId) -> f64 {
        self.today.timetable.formula_minutes(self.today.distances.hop_km(from, to), self.today.operation.speed)
    }
}
