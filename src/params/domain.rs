//! The kinds of value that a parameter takes: how each is read, written and entered.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::options::Options;
use crate::city::{KM_PER_MILE, Units, words};

/// How a form asks for a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    /// Each option's key and label.
    Select(Vec<(&'static str, &'static str)>),
    /// A number in `unit`, or one of `words`.
    Number {
        unit: &'static str,
        words: Vec<&'static str>,
    },
    Length,
    Stations,
}

pub trait Domain {
    type Value;
    fn read(&self, text: &str) -> Option<Self::Value>;
    fn write(&self, value: &Self::Value) -> String;
    fn range(&self) -> String;
    fn control(&self) -> Control;

    fn json(&self, value: &Self::Value) -> Value {
        let text = self.write(value);
        text.parse::<f64>().map_or(Value::String(text), Value::from)
    }
}

pub struct OneOf<T: 'static>(pub Options<T>);

impl<T: Copy + PartialEq> Domain for OneOf<T> {
    type Value = T;

    fn read(&self, text: &str) -> Option<T> {
        self.0.iter().find(|option| option.1.eq_ignore_ascii_case(text)).map(|option| option.0)
    }

    fn write(&self, value: &T) -> String {
        self.0.iter().filter(|option| option.0 == *value).map(|option| option.1).collect()
    }

    fn range(&self) -> String {
        words::list(self.0.iter().map(|option| option.1), "or")
    }

    fn control(&self) -> Control {
        Control::Select(self.0.iter().map(|option| (option.1, option.2)).collect())
    }
}

/// The least, the most and the unit.
pub struct Number(pub f64, pub f64, pub &'static str);

impl Domain for Number {
    type Value = f64;

    fn read(&self, text: &str) -> Option<f64> {
        // Adding zero turns -0 into 0.
        text.parse().ok().filter(|number| (self.0..=self.1).contains(number)).map(|number: f64| number + 0.0)
    }

    fn write(&self, value: &f64) -> String {
        value.to_string()
    }

    fn range(&self) -> String {
        format!("a number from {} to {}", words::rounded(self.0), words::rounded(self.1))
    }

    fn control(&self) -> Control {
        Control::Number { unit: self.2, words: Vec::new() }
    }
}

pub struct Seeds;

impl Domain for Seeds {
    type Value = u64;

    fn read(&self, text: &str) -> Option<u64> {
        text.parse().ok()
    }

    fn write(&self, value: &u64) -> String {
        value.to_string()
    }

    fn range(&self) -> String {
        "a whole number, 0 or more".to_owned()
    }

    fn control(&self) -> Control {
        Control::Number { unit: "", words: Vec::new() }
    }

    fn json(&self, value: &u64) -> Value {
        json!(value)
    }
}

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

    /// `km` in `units`, taken to a tenth by `round`.
    pub fn rounded(km: f64, units: Units, round: fn(f64) -> f64) -> Self {
        Self { amount: round(km / units.km() * 10.0) / 10.0, units }
    }

    /// As links and `--set` write it.
    pub fn key(self) -> String {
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

pub struct Lengths;

impl Domain for Lengths {
    type Value = Length;

    fn read(&self, text: &str) -> Option<Length> {
        let text = text.to_ascii_lowercase();
        let (amount, units) = match text.strip_suffix("mi") {
            Some(miles) => (miles, Units::Miles),
            None => (text.strip_suffix("km").unwrap_or(&text), Units::Kilometres),
        };
        Some(Length { amount: Number(0.0, 100_000.0, "").read(amount.trim())?, units })
    }

    fn write(&self, length: &Length) -> String {
        length.key()
    }

    fn range(&self) -> String {
        "a length from 0 to 100,000, such as 12km or 8.2mi".to_owned()
    }

    fn control(&self) -> Control {
        Control::Length
    }

    fn json(&self, length: &Length) -> Value {
        json!(length.km())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cost {
    pub millions_per_km: f64,
    /// The name of the published mean, if it is one. Those are in US dollars.
    pub mean: Option<String>,
}

/// US$ millions per mile: means of the Eno Center for Transportation's capital cost database, mid-2024.
const COST_MEANS: [(&str, f64); 3] = [("dc", 310.8), ("us", 288.9), ("world", 250.0)];
const COST_RANGE: Number = Number(0.001, 1e9, "million per km");

pub struct Costs;

impl Domain for Costs {
    type Value = Cost;

    fn read(&self, text: &str) -> Option<Cost> {
        Some(match COST_MEANS.iter().find(|mean| mean.0.eq_ignore_ascii_case(text)) {
            Some(&(name, per_mile)) => Cost { millions_per_km: per_mile / KM_PER_MILE, mean: Some(name.to_owned()) },
            None => Cost { millions_per_km: COST_RANGE.read(text)?, mean: None },
        })
    }

    fn write(&self, cost: &Cost) -> String {
        cost.mean.clone().unwrap_or_else(|| cost.millions_per_km.to_string())
    }

    fn range(&self) -> String {
        format!("dc, us, world or {}", COST_RANGE.range())
    }

    fn control(&self) -> Control {
        Control::Number { unit: COST_RANGE.2, words: COST_MEANS.map(|mean| mean.0).to_vec() }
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

const NAMED_TARGETS: OneOf<Target> = OneOf(&[
    (Target::Average, "average", ""),
    (Target::Best, "best", ""),
    (Target::Worst, "worst", ""),
    (Target::None, "none", ""),
]);

pub struct Targets;

impl Domain for Targets {
    type Value = Target;

    fn read(&self, text: &str) -> Option<Target> {
        NAMED_TARGETS.read(text).or_else(|| Number(-1e300, 1e300, "").read(text).map(Target::Below))
    }

    fn write(&self, target: &Target) -> String {
        if let Target::Below(number) = target { number.to_string() } else { NAMED_TARGETS.write(target) }
    }

    fn range(&self) -> String {
        format!("a number, {}", NAMED_TARGETS.range())
    }

    fn control(&self) -> Control {
        Control::Number { unit: "line efficiency", words: NAMED_TARGETS.0.iter().map(|target| target.1).collect() }
    }
}

/// Station ids, written with commas between them. A backslash keeps a comma or a backslash within an id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StationIds(pub Vec<String>);

impl From<&str> for StationIds {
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

impl fmt::Display for StationIds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped: Vec<String> = self.0.iter().map(|id| id.replace('\\', "\\\\").replace(',', "\\,")).collect();
        f.write_str(&escaped.join(","))
    }
}

pub struct Stations;

impl Domain for Stations {
    type Value = StationIds;

    fn read(&self, text: &str) -> Option<StationIds> {
        Some(text.into())
    }

    fn write(&self, ids: &StationIds) -> String {
        ids.to_string()
    }

    fn range(&self) -> String {
        "station ids, with commas between them".to_owned()
    }

    fn control(&self) -> Control {
        Control::Stations
    }

    fn json(&self, ids: &StationIds) -> Value {
        json!(ids.0)
    }
}
