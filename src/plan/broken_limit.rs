//! A limit that a line breaks, and the value of its parameter that the line would meet.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::city::{LookupError, words};
use crate::params::{Length, Setting};

/// Stations go by name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum BrokenLimit {
    TooShort {
        km: f64,
        limit: Length,
    },
    TooLong {
        km: f64,
        limit: Length,
    },
    /// In millions.
    OverBudget {
        cost: f64,
        budget: f64,
    },
    TooCircuitous {
        circuity: f64,
        limit: f64,
    },
    StopsAtExcluded {
        stations: Vec<String>,
    },
    MissesRequired {
        stations: Vec<String>,
    },
    CallsTwice {
        stations: Vec<String>,
    },
    NoTerminus(LookupError),
    AlreadyServed {
        stations: Vec<String>,
    },
}

impl BrokenLimit {
    /// As the report names it: the parameter's key, or `distinct-stations`.
    pub fn key(&self) -> &'static str {
        match self {
            Self::TooShort { .. } => "min-length",
            Self::TooLong { .. } => "max-length",
            Self::OverBudget { .. } => "budget",
            Self::TooCircuitous { .. } => "max-circuity",
            Self::StopsAtExcluded { .. } => "exclude",
            Self::MissesRequired { .. } => "require",
            Self::CallsTwice { .. } => "distinct-stations",
            Self::NoTerminus(_) | Self::AlreadyServed { .. } => "build",
        }
    }

    /// A value that the line would meet, if the limit is a number.
    pub fn remedy(&self) -> Option<Setting> {
        let value = match *self {
            Self::TooShort { km, limit } => Length::rounded(km, limit.units, f64::floor).to_setting(),
            Self::TooLong { km, limit } => Length::rounded(km, limit.units, f64::ceil).to_setting(),
            Self::OverBudget { cost, .. } => cost.ceil().to_string(),
            // The next hundredth, since circuity must be below its maximum.
            Self::TooCircuitous { circuity, .. } => (((circuity * 100.0).floor() + 1.0) / 100.0).to_string(),
            _ => return None,
        };
        Some(Setting { key: self.key(), value })
    }
}

impl fmt::Display for BrokenLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |stations| words::list(stations, "and");
        match self {
            Self::TooShort { km, limit } => {
                write!(f, "At {} it is under the minimum length of {limit}.", length_beside(*km, *limit))
            }
            Self::TooLong { km, limit } => {
                write!(f, "At {} it is over the maximum length of {limit}.", length_beside(*km, *limit))
            }
            Self::OverBudget { cost, budget } => {
                let [excess, budget] = [cost - budget, *budget].map(|millions| words::rounded(millions * 1e6));
                write!(f, "It costs {excess} more than the budget of {budget}.")
            }
            Self::TooCircuitous { circuity, limit } => {
                write!(f, "Its circuity of {} is not below the maximum of {limit}.", words::fixed(*circuity, 2))
            }
            Self::StopsAtExcluded { stations } => write!(f, "It stops where it must not: {}.", list(stations)),
            Self::MissesRequired { stations } => write!(f, "It misses a required stop: {}.", list(stations)),
            Self::CallsTwice { stations } => write!(f, "It calls twice at a station: {}.", list(stations)),
            Self::NoTerminus(error) => error.fmt(f),
            Self::AlreadyServed { stations } => write!(f, "It calls where its trains already do: {}.", list(stations)),
        }
    }
}

/// `km` in the units of `limit`, with the decimals that it takes to tell the two apart.
fn length_beside(km: f64, limit: Length) -> String {
    let amount = km / limit.units.km();
    let decimals = (1..4).find(|&decimals| words::fixed(amount, decimals) != words::fixed(limit.amount, decimals));
    format!("{} {}", words::fixed(amount, decimals.unwrap_or(4)), limit.units.symbol())
}
