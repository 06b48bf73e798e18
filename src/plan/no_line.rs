//! Why no line is possible, and what would make one so.

use serde::{Deserialize, Serialize};

use super::{BrokenLimit, Limits};
use crate::city::{Network, words};
use crate::params::Parameters;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{message}")]
pub struct NoLine {
    /// Names the limit that stood in the way, and the value that would do.
    pub message: String,
    /// Keys and values that together would do, where they are known.
    pub remedy: Vec<(String, String)>,
}

impl NoLine {
    pub fn because(message: impl Into<String>) -> Self {
        Self { message: message.into(), remedy: Vec::new() }
    }

    pub fn remedied(cause: &str, remedy: Vec<(String, String)>) -> Self {
        let settings = words::list(remedy.iter().map(|(key, value)| format!("{key}={value}")), "and");
        Self { message: format!("{cause} Set {settings}."), remedy }
    }

    /// The message without its remedy.
    pub(super) fn cause(&self) -> &str {
        self.message.rsplit_once(" Set ").filter(|_| !self.remedy.is_empty()).map_or(&self.message, |parts| parts.0)
    }

    pub(super) fn unknown_stations(key: &str, unknown: &str) -> Self {
        Self::because(format!("{key} cannot be met. {unknown} Mend it, or take it out of {key}."))
    }

    /// From the limits that the line nearest to meeting them all still breaks.
    pub(super) fn nearest_miss(network: &Network, line: &[usize], broken: &[BrokenLimit]) -> Self {
        let keys = words::list(broken.iter().map(|limit| &limit.key), "and");
        let faults: Vec<&str> = broken.iter().map(|limit| limit.message.as_str()).collect();
        let (from, to) = (network.name(line[0]), network.name(line[line.len() - 1]));
        let cause =
            format!("No line was found within {keys}. The nearest runs from {from} to {to}. {}", faults.join(" "));
        let remedy = broken.iter().map(|limit| Some((limit.key.clone(), limit.value_that_would_do.clone()?)));
        match remedy.collect() {
            Some(remedy) => Self::remedied(&cause, remedy),
            None => Self::remedied(&cause, vec![("method".into(), "search".into())]),
        }
    }

    /// Limits that contradict each other, whatever the method.
    pub(super) fn contradiction(network: &Network, parameters: &Parameters, limits: &Limits) -> Option<Self> {
        let both: Vec<usize> = limits.required.iter().copied().filter(|&station| limits.excludes(station)).collect();
        if limits.min_km > limits.max_km {
            let Parameters { min_length, max_length, .. } = *parameters;
            let half = crate::params::Length::rounded(max_length.km() / 2.0, max_length.units, f64::floor);
            let cause = format!("min-length ({min_length}) is above max-length ({max_length}).");
            Some(Self::remedied(&cause, vec![("min-length".into(), half.key())]))
        } else if !both.is_empty() {
            Some(Self::because(format!(
                "require and exclude both name {}. Take each out of one.",
                network.names(&both)
            )))
        } else if limits.open_stations().len() < 2 {
            Some(Self::because("exclude leaves fewer than two stations. Take some out of it."))
        } else {
            None
        }
    }
}
