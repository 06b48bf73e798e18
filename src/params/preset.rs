//! The paper's five cases, and what any preset leaves as the user had it.

use super::{Affects, Control, Declaration, Group, ParameterError, Parameters, Setting};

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

impl Parameters {
    /// Returns the parameters of `preset`, but with the user's own costs, units, stations and headways wherever it has
    /// none of its own.
    pub fn with_preset(&self, preset: &Self) -> Self {
        let default = Self::default();
        let is_kept = |setting: &Setting| {
            Declaration::of(setting.key)
                .is_ok_and(|declared| is_users_own(declared) && !declared.differs(preset, &default))
        };
        let kept: Vec<Setting> = self.changes_from(&default).into_iter().filter(is_kept).collect();
        let mut parameters = preset.clone();
        parameters.apply(&kept);
        parameters
    }
}

/// Returns whether a parameter is a fact about the user's money or city, and not a choice of method.
fn is_users_own(declared: &Declaration) -> bool {
    declared.affects == Affects::Presentation
        || declared.group == Group::Cost
        || declared.key == "budget"
        || matches!((declared.control)(), Control::Stations | Control::LineHeadways)
}
