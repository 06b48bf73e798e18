//! The stretch of time whose trips the demand counts.

use serde::{Deserialize, Serialize};

use super::words;

const DAYS_A_YEAR: f64 = 365.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DemandPeriod {
    /// The words that follow a figure, such as "a weekday" or "in 31 days".
    pub label: String,
    /// The period's length in calendar days, if that is known and more than one.
    pub days: Option<f64>,
}

impl DemandPeriod {
    /// The periods that [`Self::parse`] takes, as a message lists them.
    pub const EXAMPLES: &str =
        "peak, hour, day, weekday, week, month, year, or a number of days, weeks, months or years";

    pub fn labelled(label: impl Into<String>) -> Self {
        Self { label: label.into(), days: None }
    }

    /// Returns a period of `count` times `unit`, which is "day", "week", "month" or "year".
    pub fn of(count: usize, unit: &str) -> Option<Self> {
        let unit_days = match unit {
            "day" => 1.0,
            "week" => 7.0,
            "month" => DAYS_A_YEAR / 12.0,
            "year" => DAYS_A_YEAR,
            _ => return None,
        };
        let label = if count == 1 { format!("a {unit}") } else { format!("in {}", words::count(count, unit)) };
        (count > 0).then_some(Self { label, days: Some(unit_days * count as f64).filter(|&days| days > 1.0) })
    }

    /// Reads a period such as "weekday", "a month" or "31 days".
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let text = ["a ", "an ", "in "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
        let unit = text.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let count = if unit == text { 1 } else { text[..text.len() - unit.len()].parse().ok()? };
        match (count, unit.trim_start_matches([' ', '-']).trim_end_matches('s')) {
            (1, "peak") => Some(Self::labelled("in the peak")),
            (1, "hour") => Some(Self::labelled("an hour")),
            (1, "weekday") => Some(Self::labelled("a weekday")),
            (count, unit) => Self::of(count, unit),
        }
    }

    /// Returns how often the period comes in a year, or `None` for a day or less, since weekends and holidays then
    /// differ.
    pub fn times_a_year(&self) -> Option<f64> {
        Some(DAYS_A_YEAR / self.days?)
    }
}

#[cfg(test)]
mod tests {
    use super::DemandPeriod;

    #[test]
    fn periods_are_read_as_people_write_them() {
        let label = |text| DemandPeriod::parse(text).map(|period| period.label);
        let read = ["Weekday", "a month", "31 days", "12months", "1 day"].map(|text| label(text).unwrap());
        assert_eq!(read, ["a weekday", "a month", "in 31 days", "in 12 months", "a day"]);
        assert_eq!(["0 days", "fortnight", "", "3 hours"].map(label), [None, None, None, None]);
        assert_eq!(DemandPeriod::parse("month").unwrap().times_a_year(), Some(12.0));
    }
}
