//! The page's rules, as plain Rust: a [`Session`] takes [`Command`]s and gives [`Effect`]s.
//!
//! The session never waits. Slow work is a [`Job`], which [`perform`] carries out on a [`Host`], and whose [`Event`]s
//! come back to the session. The browser is one host, and the tests have another.

mod city;
mod command;
mod effect;
mod host;
mod job;
mod jobs;
mod lane;
mod notice;
mod perform;
mod rules;
mod selection;
mod shared;
mod state;
mod topic;

pub use city::{BaseCity, CityToLoad, Inputs, PlannersCity, ShownCity};
pub use command::{Address, Command, Export, PresetChoice, StationDemand};
pub use effect::Effect;
pub use host::{Example, FetchError, Host, OpenError, Slot};
pub use job::{Event, Job, LinesToDescribe};
pub use lane::{Lane, Ticket};
pub use notice::{Action, Notice, Tone};
pub use perform::perform;
pub use rules::{CityOption, SaveStatus};
pub use selection::{Origin, Selection, Tool};
pub use shared::Shared;
pub use state::{Awaited, Session, UnderReview};
pub use topic::Topic;
