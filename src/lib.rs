//! Nextline finds the best line to add to a transit network, from its stations and its travel demand.
//!
//! ```
//! use nextline::{City, Parameters};
//!
//! let mut parameters = Parameters::preset("paper-1")?;
//! parameters.set("max-length", "25km")?;
//! let report = City::berlin().plan(&parameters)?;
//! let best = &report.proposals[0];
//! assert!(best.length_km <= 25.0);
//! println!("{} km: {}", best.length_km, best.stations.join(", "));
//! # Ok::<(), nextline::Error>(())
//! ```
//!
//! What is documented here keeps working in every later release.

#[cfg(all(feature = "readers", not(target_family = "wasm")))]
mod api;
mod blob;
mod city;
mod drawing;
mod import;
mod model;
mod params;
mod plan;
mod reader;
mod report;
mod routing;
mod score;
mod session;
mod store;
#[cfg(all(feature = "readers", not(target_family = "wasm")))]
mod study;
#[cfg(feature = "web")]
mod web;
mod work;

// Unit tests share the invented towns of the other tests.
#[cfg(test)]
extern crate self as nextline;
#[cfg(test)]
#[path = "../tests/common/towns.rs"]
mod towns;

#[cfg(all(feature = "readers", not(target_family = "wasm")))]
pub use api::{City, Error, Parameters, Proposal, Report};
pub use score::Scores;

/// These modules serve this package's own programs, tests and benchmarks. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    macro_rules! expose {
        ($($module:ident)*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }
    expose!(blob city drawing import model params plan reader report routing score session store work);
    #[cfg(all(feature = "readers", not(target_family = "wasm")))]
    expose!(study);
    #[cfg(feature = "web")]
    expose!(web);
}
