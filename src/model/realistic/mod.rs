//! The realistic model: timetables, waiting, walking, and trips that grow as journeys get better.
//!
//! Costs are minutes as riders feel them. `docs/realistic.md` has the formulas.

mod access;
mod additive;
mod catchment;
mod graph;
mod journeys;
mod model;
mod rides;
mod street;
mod supply;
mod today;

pub use model::RealisticModel;
