//! The realistic model as a [`CostModel`].

use std::sync::{Arc, OnceLock};

use super::additive::{Costs, minutes_onto_extension};
use super::catchment::shared_demand;
use super::journeys::Planner;
use super::supply::Supply;
use super::today::Today;
use crate::city::{ByStation, Change, ChangeKind, City, Demand, Distances, Network, Operation, StationId};
use crate::model::{AdditiveCosts, CostModel, JourneyPlanner};
use crate::params::Parameters;

pub struct RealisticModel {
    today: Today,
    /// The demand as the zones share it among places. A city without zones has none, and keeps its own demand.
    shared_demand: Option<Demand>,
    sensitivity_per_minute: f64,
    new_speed_kmh: Option<f64>,
    new_line_boarding_minutes: f64,
    /// The cost of boarding an extension at each terminus, which is worked out when first needed.
    extension_boarding_minutes: ByStation<OnceLock<f64>>,
}

impl RealisticModel {
    pub const LIMITATIONS: &str = "Trust a line's riders to about a factor of two, and a single station's less. \
        The model knows nothing of crowding, fares, parking, airports, terrain, curves or later building.";

    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Self {
        let today = Today::new(city, distances, parameters);
        Self {
            shared_demand: shared_demand(city, distances, parameters),
            sensitivity_per_minute: parameters.sensitivity,
            new_speed_kmh: parameters.new_speed_kmh,
            new_line_boarding_minutes: today.assumptions.boarding.felt_minutes(1.0 / parameters.new_headway_minutes),
            extension_boarding_minutes: city.network.station_ids().map(|_| OnceLock::new()).collect(),
            today,
        }
    }

    pub fn operation(parameters: &Parameters) -> Operation {
        Operation { headway_minutes: Some(parameters.new_headway_minutes), speed_kmh: parameters.new_speed_kmh }
    }
}

impl CostModel for RealisticModel {
    fn demand(&self) -> &Demand {
        self.shared_demand.as_ref().unwrap_or(&self.today.city.demand)
    }

    fn sensitivity(&self) -> f64 {
        self.sensitivity_per_minute
    }

    fn planner(&self, network: &Network) -> Box<dyn JourneyPlanner + '_> {
        Box::new(Planner::new(&self.today, Supply::new(network, &self.today.assumptions, &self.today.distances)))
    }

    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_> {
        Box::new(Costs::new(&self.today))
    }

    fn boarding_cost(&self, change: &Change) -> f64 {
        let terminus = change.stops[0];
        match change.kind {
            ChangeKind::NewLine => self.new_line_boarding_minutes,
            ChangeKind::Extension => *self.extension_boarding_minutes[terminus]
                .get_or_init(|| minutes_onto_extension(&self.today, terminus)[terminus]),
        }
    }

    fn hop_cost(&self, from: StationId, to: StationId) -> f64 {
        self.today.assumptions.timetable.formula_minutes(self.today.distances.hop_km(from, to), self.new_speed_kmh)
    }
}
