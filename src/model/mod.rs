//! Cost models: what a journey between two places costs, today and with a change built.
//!
//! The scorers get journeys through the trait [`CostModel`], and `select.rs` picks the model behind it.

mod cost_model;
mod journey;
mod realistic;
mod select;
mod simple;
mod timetable;

pub use cost_model::{
    AdditiveCosts, Approach, CostModel, CostRow, JourneyPlanner, Journeys, MAX_GROWTH_EXPONENT, SiteWalks, growth,
};
pub use journey::{Journey, Leg, Loads, Mode, RiddenLine};
pub use select::{limitations, operation, shares_trips_with_sites, takes_least_cost, time_model, timetable};
pub use simple::SimpleModel;
pub use timetable::{ServiceTimes, Timetable};
