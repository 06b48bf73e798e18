//! The parameters that take one of a few values.

use serde::{Deserialize, Serialize};

use crate::city::Units;

/// Each value with its key and its label.
pub type Options<T> = &'static [(T, &'static str, &'static str)];

macro_rules! options {
    ($($name:ident { $($variant:ident = $key:literal, $label:literal;)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum $name { $(#[serde(rename = $key)] $variant,)* }

        impl $name {
            pub const OPTIONS: Options<Self> = &[$((Self::$variant, $key, $label),)*];
        }
    )*};
}

options! {
    Method {
        Search = "search", "Search";
        Greedy = "greedy", "Greedy (the paper's)";
    }
    Objective {
        TimeSaved = "time-saved", "Rider hours saved";
        Value = "value", "Hours saved per length built";
        Efficiency = "efficiency", "Gain in the paper's efficiency";
    }
    Routing {
        Matched = "matched", "Matched: the least cost";
        Shortest = "shortest", "Shortest distance";
        FewestTransfers = "fewest-transfers", "Fewest transfers";
    }
    Circuity {
        AllPairs = "all-pairs", "Between every two stations";
        Terminals = "terminals", "Between the two ends";
    }
    Choose {
        Objective = "objective", "The objective";
        LineEfficiency = "line-efficiency", "Line efficiency (the paper's)";
    }
    Insertion {
        OneEnd = "one-end", "One end at a time";
        Pair = "pair", "Both ends too";
    }
    Regression {
        LogLog = "log-log", "log × log";
        LogLinear = "log-linear", "log × linear";
        LinearLog = "linear-log", "linear × log";
        LinearLinear = "linear-linear", "linear × linear";
    }
    Effort {
        Quick = "quick", "Quick";
        Normal = "normal", "Normal";
        Thorough = "thorough", "Thorough";
    }
}

pub const UNITS: Options<Units> = &[(Units::Kilometres, "km", "Kilometres"), (Units::Miles, "mi", "Miles")];

impl Regression {
    /// Whether a logarithm is taken of the cost, and of the total efficiency.
    pub fn logarithms(self) -> [bool; 2] {
        [matches!(self, Self::LogLog | Self::LogLinear), matches!(self, Self::LogLog | Self::LinearLog)]
    }
}
