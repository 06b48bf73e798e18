//! Picks the model of travel time that the parameters ask for. A new model is added here.

use std::sync::Arc;

use super::realistic::RealisticModel;
use super::{CostModel, SimpleModel, Timetable};
use crate::city::{City, Distances, Network, Operation};
use crate::params::{Model, Objective, Parameters, Routing};
use crate::routing::Weights;

/// Returns the model whose costs are minutes.
pub fn time_model(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Box<dyn CostModel> {
    match parameters.model {
        Model::Simple => Box::new(SimpleModel::new(city, distances, Weights::minutes(parameters), parameters)),
        Model::Realistic => Box::new(RealisticModel::new(city, distances, parameters)),
    }
}

/// Returns the running times and headways that the model gives to services.
pub fn timetable(network: &Network, parameters: &Parameters) -> Timetable {
    match parameters.model {
        Model::Simple => Timetable::at_one_speed(parameters),
        Model::Realistic => Timetable::fitted(network, parameters),
    }
}

/// Returns how the trains of a change run, whether it is proposed, built or exported.
pub fn operation(parameters: &Parameters) -> Operation {
    match parameters.model {
        Model::Simple => Operation::default(),
        Model::Realistic => RealisticModel::operation(parameters),
    }
}

/// Returns whether riders take the journey that is best by the objective's own measure, as the fast scorer assumes.
/// If not, its gains are only a guide.
pub fn takes_least_cost(parameters: &Parameters) -> bool {
    let follows_routing = parameters.model == Model::Simple || parameters.objective == Objective::Efficiency;
    !follows_routing || parameters.routing == Routing::Matched
}

/// Returns whether a site has riders though the demand gives it no trips.
pub fn shares_trips_with_sites(parameters: &Parameters) -> bool {
    parameters.model == Model::Realistic
}

/// Returns what the model leaves out, to be said beside its results.
pub fn limitations(parameters: &Parameters) -> &'static str {
    match parameters.model {
        Model::Simple => SimpleModel::LIMITATIONS,
        Model::Realistic => RealisticModel::LIMITATIONS,
    }
}
