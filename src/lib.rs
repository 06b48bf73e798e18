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

#[cfg(not(target_family = "wasm"))]
mod api;
mod city;
mod drawing;
mod import;
mod params;
mod plan;
mod report;
mod routing;
mod score;
#[cfg(feature = "web")]
mod web;

// Unit tests share the invented towns of the other tests.
#[cfg(test)]
extern crate self as nextline;
#[cfg(test)]
#[path = "../tests/common/towns.rs"]
mod towns;

#[cfg(not(target_family = "wasm"))]
pub use api::{City, Error, Parameters, Proposal, Report};
pub use score::Scores;

/// For this package's own programs, tests and benchmarks. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    macro_rules! expose {
        ($($module:ident)*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }
    expose!(city drawing import params plan report routing score);
    #[cfg(feature = "web")]
    expose!(web);

    /// The example city's `network.geojson`.
    pub const BERLIN: &str = include_str!("../cities/berlin/network.geojson");
}
