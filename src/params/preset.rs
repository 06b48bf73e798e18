//! The paper's five cases.

use super::{ParameterError, Parameters};

#[derive(Debug, PartialEq)]
pub struct Preset {
    pub name: &'static str,
    pub label: &'static str,
    /// How it differs from the first case.
    changes: &'static [(&'static str, &'static str)],
}

const FIRST_CASE: [(&str, &str); 8] = [
    ("model", "simple"),
    ("method", "greedy"),
    ("objective", "efficiency"),
    ("routing", "shortest"),
    ("min-length", "8.2mi"),
    ("max-length", "35mi"),
    ("target", "150"),
    ("choose", "line-efficiency"),
];

pub static PRESETS: [Preset; 5] = [
    Preset { name: "paper-1", label: "the paper's base case", changes: &[] },
    Preset { name: "paper-2", label: "a longer line", changes: &[("min-length", "10mi"), ("target", "175")] },
    Preset { name: "paper-3", label: "a wider corridor", changes: &[("corridor-height", "1")] },
    Preset { name: "paper-4", label: "transfers count", changes: &[("transfer-weight", "0.5"), ("target", "175")] },
    Preset { name: "paper-5", label: "more circuity", changes: &[("max-circuity", "2")] },
];

impl Preset {
    pub fn named(name: &str) -> Result<&'static Self, ParameterError> {
        let known = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name.trim()));
        known.ok_or_else(|| ParameterError::UnknownPreset { name: name.to_owned() })
    }

    pub fn parameters(&self) -> Parameters {
        let mut parameters = Parameters::default();
        for (key, value) in FIRST_CASE.iter().chain(self.changes) {
            parameters.set(key, value).expect("presets are in range");
        }
        parameters
    }
}
