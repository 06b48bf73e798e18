//! Picks the model of travel time that the parameters ask for. A new model is added here.

use std::sync::Arc;

use super::{CostModel, SimpleModel};
use crate::city::{City, Distances};
use crate::params::{Parameters, Routing};
use crate::routing::Weights;

/// The model whose costs are minutes.
pub fn time_model(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters) -> Box<dyn CostModel> {
    Box::new(SimpleModel::new(city, distances, Weights::minutes(parameters), parameters))
}

/// Whether riders take the journey that is best by the objective's own measure, as the fast scorer assumes.
/// If not, its gains are only a guide.
pub fn takes_least_cost(parameters: &Parameters) -> bool {
    parameters.routing == Routing::Matched
}

/// What the model leaves out, to be said beside its results.
pub fn limitations(_parameters: &Parameters) -> &'static str {
    SimpleModel::LIMITATIONS
}
