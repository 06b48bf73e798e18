//! The reader: the service that turns the page's files into cities, and its cities into exports.
//!
//! It runs in a worker of its own. The page has only its messages, and so carries none of the parsers.

#[cfg(feature = "readers")]
mod adding;
mod choice_edit;
#[cfg(feature = "readers")]
mod drafting;
mod messages;
mod packed;
#[cfg(feature = "readers")]
mod planned_demand;
#[cfg(feature = "readers")]
mod service;

pub use choice_edit::ChoiceEdit;
pub use messages::{
    Added, CityOnScreen, Draft, FileSet, FromReader, NetworkFormat, Placement, ReadProgress, Redraft, ToAdd, ToReader,
    with_files,
};
pub use packed::{PackedCity, unpack};
#[cfg(feature = "readers")]
pub use service::Reader;
