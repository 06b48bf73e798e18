//! The values of parameters that are more than a number or a choice.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::city::Units;

/// A length in the unit that it was given in, so that `8.2mi` stays `8.2mi`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Length {
    pub amount: f64,
    pub units: Units,
}

impl Length {
    pub fn km(self) -> f64 {
        self.amount * self.units.km()
    }

    /// Returns `km` in `units`, taken to a tenth by `round`.
    pub fn rounded(km: f64, units: Units, round: fn(f64) -> f64) -> Self {
        Self { amount: round(km / units.km() * 10.0) / 10.0, units }
    }

    /// Returns the length as links and `--set` write it.
    pub fn to_setting(self) -> String {
        format!("{}{}", self.amount, if self.units == Units::Miles { "mi" } else { "" })
    }
}

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.km() == other.km()
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.amount, self.units.symbol())
    }
}

/// The cost of construction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub millions_per_km: f64,
    /// The name of the published mean, if it is one. Those are in US dollars.
    pub mean: Option<String>,
}

impl Cost {
    /// Returns the cost of this much track, in millions.
    pub fn of_km(&self, km: f64) -> f64 {
        self.millions_per_km * km
    }
}

/// The line efficiency at which the greedy stops.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    Below(f64),
    Average,
    Best,
    Worst,
    None,
}

/// The text ids of stations, written with commas between them. A backslash keeps a comma or a backslash within an id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StationList(pub Vec<String>);

impl From<&str> for StationList {
    fn from(text: &str) -> Self {
        let (mut ids, mut id) = (Vec::new(), String::new());
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            match letter {
                ',' => ids.push(std::mem::take(&mut id)),
                '\\' => id.extend(letters.next()),
                _ => id.push(letter),
            }
        }
        ids.push(id);
        Self(ids.iter().map(|id| id.trim().to_owned()).filter(|id| !id.is_empty()).collect())
    }
}

impl fmt::Display for StationList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped: Vec<String> = self.0.iter().map(|id| id.replace('\\', "\\\\").replace(',', "\\,")).collect();
        f.write_str(&escaped.join(","))
    }
}

/// Headways in minutes that replace those of some lines, by the lines' names. It is written as `Red:4,Blue:7.5`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LineHeadways(pub BTreeMap<String, f64>);

/// Whether `model` was given. It says where a value came from, so it makes no two sets of parameters differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModelChoice {
    pub is_made: bool,
}

impl PartialEq for ModelChoice {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
