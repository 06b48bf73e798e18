//! Cost models: what a journey between two places costs, today and with a change built.
//!
//! The rest of the code knows only the trait [`CostModel`]. `select.rs` is the one place that names the models.

mod cost_model;
mod journey;
mod select;
mod simple;

pub use cost_model::{AdditiveCosts, CostModel, CostRow, JourneyPlanner, Journeys};
pub use journey::{Journey, Leg, Loads, RiddenLine};
pub use select::{limitations, takes_least_cost, time_model};
pub use simple::SimpleModel;
