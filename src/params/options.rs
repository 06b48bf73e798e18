//! The parameters that take one of a few values.

use serde::{Deserialize, Serialize};

use crate::city::{ChangeKind, Units};

/// One value that a parameter may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice<T> {
    pub value: T,
    /// The word by which links and `--set` name the option.
    pub key: &'static str,
    /// The words that the form shows for the option.
    pub label: &'static str,
}

macro_rules! options {
    ($($name:ident { $($variant:ident = $key:literal, $label:literal;)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum $name { $(#[serde(rename = $key)] $variant,)* }

        impl $name {
            pub const OPTIONS: &[Choice<Self>] = &[$(Choice { value: Self::$variant, key: $key, label: $label },)*];
        }
    )*};
}

options! {
    Model {
        Simple = "simple", "Simple";
        Realistic = "realistic", "Realistic";
    }
    RunningTimes {
        Timetable = "timetable", "The timetable's, where given";
        Formula = "formula", "By speed and time per stop";
    }
    Method {
        Search = "search", "Search";
        Greedy = "greedy", "Greedy (the paper's)";
    }
    Objective {
        TimeSaved = "time-saved", "Rider hours gained";
        Value = "value", "Hours per length built";
        Efficiency = "efficiency", "The paper's efficiency";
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

pub const BUILDS: &[Choice<ChangeKind>] = &[
    Choice { value: ChangeKind::NewLine, key: "line", label: "A new line" },
    Choice { value: ChangeKind::Extension, key: "extension", label: "An extension" },
];

pub const UNITS: &[Choice<Units>] = &[
    Choice { value: Units::Kilometres, key: "km", label: "Kilometres" },
    Choice { value: Units::Miles, key: "mi", label: "Miles" },
];

impl Regression {
    /// Returns whether the logarithm is taken of the construction cost.
    pub fn logs_cost(self) -> bool {
        matches!(self, Self::LogLog | Self::LogLinear)
    }

    /// Returns whether the logarithm is taken of the total efficiency.
    pub fn logs_total(self) -> bool {
        matches!(self, Self::LogLog | Self::LinearLog)
    }
}
