//! A limit that a line breaks, and the value of its parameter that the line would meet.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::city::{LookupError, words};
use crate::params::{Length, Setting, Wording, label};

/// A limit that a line breaks. It holds stations by their names.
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
    /// The line costs more than the budget. Both amounts are in millions.
    OverBudget {
        cost_millions: f64,
        budget_millions: f64,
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
    /// Returns the limit as the report names it: the parameter's key, or `distinct-stations`.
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

    /// Returns the limit's name on the page, such as "Minimum length".
    pub fn label(&self) -> &'static str {
        match self {
            Self::CallsTwice { .. } => "Distinct stations",
            Self::NoTerminus(_) | Self::AlreadyServed { .. } => "Rules of an extension",
            _ => label(self.key()),
        }
    }

    /// Names the limit within a sentence.
    pub(super) fn name(&self, wording: Wording) -> String {
        match (wording, self) {
            (Wording::Keys, _) => self.key().to_owned(),
            (_, Self::StopsAtExcluded { .. } | Self::MissesRequired { .. } | Self::CallsTwice { .. }) => {
                format!("the rule on {}", self.label().to_lowercase())
            }
            _ => format!("the {}", self.label().to_lowercase()),
        }
    }

    /// Returns the message with no parameter's key.
    pub fn for_page(&self) -> String {
        match self {
            Self::NoTerminus(error) => error.for_page(),
            _ => self.to_string(),
        }
    }

    /// Returns a value that the line would meet, if the limit is a number.
    pub fn remedy(&self) -> Option<Setting> {
        let value = match *self {
            Self::TooShort { km, limit } => Length::rounded(km, limit.units, f64::floor).to_setting(),
            Self::TooLong { km, limit } => Length::rounded(km, limit.units, f64::ceil).to_setting(),
            Self::OverBudget { cost_millions: cost, .. } => cost.ceil().to_string(),
            // This is the next hundredth, since circuity must be below its maximum.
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
            Self::OverBudget { cost_millions: cost, budget_millions: budget } => {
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

/// Formats `km` in the units of `limit`, with the decimals that it takes to tell the two apart.
fn length_beside(km: f64, limit: Length) -> String {
    let amount = km / limit.units.km();
    let decimals = (1..4).find(|&decimals| words::fixed(amount, decimals) != words::fixed(limit.amount, decimals));
    format!("{} {}", words::fixed(amount, decimals.unwrap_or(4)), limit.units.symbol())
}
