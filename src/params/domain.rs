//! The kinds of value that a parameter takes: how each is read, written and entered.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::options::Choice;
use super::{Cost, Length, LineHeadways, StationList, Target};
use crate::city::{KM_PER_MILE, Units, words};

/// How a form asks for a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    Select(Vec<Choice<()>>),
    /// A number in `unit`, or one of `words`.
    Number {
        unit: &'static str,
        words: Vec<&'static str>,
    },
    Length,
    Text,
    Stations,
    LineHeadways,
}

/// The values that one parameter may take.
pub trait Domain {
    type Value;
    /// Returns None if the text is not one of the values.
    fn read(&self, text: &str) -> Option<Self::Value>;
    fn write(&self, value: &Self::Value) -> String;
    /// Returns the values in words.
    fn range(&self) -> String;
    fn control(&self) -> Control;

    fn json(&self, value: &Self::Value) -> Value {
        let text = self.write(value);
        text.parse::<f64>().map_or(Value::String(text), Value::from)
    }
}

pub struct OneOf<T: 'static>(pub &'static [Choice<T>]);

impl<T: Copy + PartialEq> Domain for OneOf<T> {
    type Value = T;

    fn read(&self, text: &str) -> Option<T> {
        self.0.iter().find(|option| option.key.eq_ignore_ascii_case(text)).map(|option| option.value)
    }

    fn write(&self, value: &T) -> String {
        self.0.iter().filter(|option| option.value == *value).map(|option| option.key).collect()
    }

    fn range(&self) -> String {
        words::list(self.0.iter().map(|option| option.key), "or")
    }

    fn control(&self) -> Control {
        Control::Select(
            self.0.iter().map(|option| Choice { value: (), key: option.key, label: option.label }).collect(),
        )
    }
}

pub struct Number {
    min: f64,
    max: f64,
    unit: &'static str,
}

pub const fn number(min: f64, max: f64, unit: &'static str) -> Number {
    Number { min, max, unit }
}

impl Domain for Number {
    type Value = f64;

    fn read(&self, text: &str) -> Option<f64> {
        // Adding zero turns -0 into 0.
        text.parse().ok().filter(|number| (self.min..=self.max).contains(number)).map(|number: f64| number + 0.0)
    }

    fn write(&self, value: &f64) -> String {
        value.to_string()
    }

    fn range(&self) -> String {
        format!("a number from {} to {}", words::rounded(self.min), words::rounded(self.max))
    }

    fn control(&self) -> Control {
        Control::Number { unit: self.unit, words: Vec::new() }
    }
}

/// A number, or a word that stands for none.
pub struct OrWord(pub &'static str, pub Number);

impl Domain for OrWord {
    type Value = Option<f64>;

    fn read(&self, text: &str) -> Option<Option<f64>> {
        let Self(word, number) = self;
        if text.is_empty() || text.eq_ignore_ascii_case(word) { Some(None) } else { number.read(text).map(Some) }
    }

    fn write(&self, value: &Option<f64>) -> String {
        value.map_or(self.0.to_owned(), |number| number.to_string())
    }

    fn range(&self) -> String {
        format!("{} or {}", self.0, self.1.range())
    }

    fn control(&self) -> Control {
        Control::Number { unit: self.1.unit, words: vec![self.0] }
    }
}

pub struct Currencies;

impl Domain for Currencies {
    type Value = String;

    fn read(&self, text: &str) -> Option<String> {
        let is_sign = |letter: char| !letter.is_control() && !letter.is_numeric();
        (text.chars().count() <= 5 && text.chars().all(is_sign)).then(|| text.to_owned())
    }

    fn write(&self, currency: &String) -> String {
        currency.clone()
    }

    fn range(&self) -> String {
        "a sign or a code of up to 5 characters, such as € or INR".to_owned()
    }

    fn control(&self) -> Control {
        Control::Text
    }

    fn json(&self, currency: &String) -> Value {
        json!(currency)
    }
}

/// The headways that are allowed, in minutes.
pub const HEADWAY_RANGE: RangeInclusive<f64> = 0.1..=1440.0;
pub const HEADWAYS: Number = number(*HEADWAY_RANGE.start(), *HEADWAY_RANGE.end(), "min");

pub struct HeadwaysByLine;

impl Domain for HeadwaysByLine {
    type Value = LineHeadways;

    fn read(&self, text: &str) -> Option<LineHeadways> {
        let entry = |entry: &String| {
            let (line, minutes) = entry.rsplit_once(':')?;
            Some((line.trim().to_owned(), HEADWAYS.read(minutes.trim())?))
        };
        StationList::from(text).0.iter().map(entry).collect::<Option<_>>().map(LineHeadways)
    }

    fn write(&self, headways: &LineHeadways) -> String {
        StationList(headways.0.iter().map(|(line, minutes)| format!("{line}:{minutes}")).collect()).to_string()
    }

    fn range(&self) -> String {
        "names of lines with minutes from 0.1 to 1,440, such as Red:4,Blue:7.5".to_owned()
    }

    fn control(&self) -> Control {
        Control::LineHeadways
    }

    fn json(&self, headways: &LineHeadways) -> Value {
        json!(headways.0)
    }
}

/// A whole number from 0 to this.
pub struct Count(pub usize);

impl Domain for Count {
    type Value = usize;

    fn read(&self, text: &str) -> Option<usize> {
        text.parse().ok().filter(|count| *count <= self.0)
    }

    fn write(&self, value: &usize) -> String {
        value.to_string()
    }

    fn range(&self) -> String {
        format!("a whole number from 0 to {}", words::rounded(self.0 as f64))
    }

    fn control(&self) -> Control {
        Control::Number { unit: "", words: Vec::new() }
    }

    fn json(&self, value: &usize) -> Value {
        json!(value)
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

pub struct Lengths;

impl Domain for Lengths {
    type Value = Length;

    fn read(&self, text: &str) -> Option<Length> {
        let text = text.to_ascii_lowercase();
        let (amount, units) = match text.strip_suffix("mi") {
            Some(miles) => (miles, Units::Miles),
            None => (text.strip_suffix("km").unwrap_or(&text), Units::Kilometres),
        };
        Some(Length { amount: number(0.0, 100_000.0, "").read(amount.trim())?, units })
    }

    fn write(&self, length: &Length) -> String {
        length.to_setting()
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

/// US$ millions per mile: means of the Eno Center for Transportation's capital cost database, mid-2024.
const COST_MEANS: [(&str, f64); 3] = [("dc", 310.8), ("us", 288.9), ("world", 250.0)];
const COST_RANGE: Number = number(0.001, 1e9, "million per km");

pub struct Costs;

impl Domain for Costs {
    type Value = Cost;

    fn read(&self, text: &str) -> Option<Cost> {
        Some(match COST_MEANS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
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
        Control::Number { unit: COST_RANGE.unit, words: COST_MEANS.map(|(name, _)| name).to_vec() }
    }
}

const NAMED_TARGETS: OneOf<Target> = OneOf(&[
    Choice { value: Target::Average, key: "average", label: "average" },
    Choice { value: Target::Best, key: "best", label: "best" },
    Choice { value: Target::Worst, key: "worst", label: "worst" },
    Choice { value: Target::None, key: "none", label: "none" },
]);

pub struct Targets;

impl Domain for Targets {
    type Value = Target;

    fn read(&self, text: &str) -> Option<Target> {
        NAMED_TARGETS.read(text).or_else(|| number(-1e300, 1e300, "").read(text).map(Target::Below))
    }

    fn write(&self, target: &Target) -> String {
        if let Target::Below(number) = target { number.to_string() } else { NAMED_TARGETS.write(target) }
    }

    fn range(&self) -> String {
        format!("a number, {}", NAMED_TARGETS.range())
    }

    fn control(&self) -> Control {
        Control::Number { unit: "line efficiency", words: NAMED_TARGETS.0.iter().map(|target| target.key).collect() }
    }
}

pub struct Stations;

impl Domain for Stations {
    type Value = StationList;

    fn read(&self, text: &str) -> Option<StationList> {
        Some(text.into())
    }

    fn write(&self, ids: &StationList) -> String {
        ids.to_string()
    }

    fn range(&self) -> String {
        "station ids, with commas between them".to_owned()
    }

    fn control(&self) -> Control {
        Control::Stations
    }

    fn json(&self, ids: &StationList) -> Value {
        json!(ids.0)
    }
}
