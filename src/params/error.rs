//! Why a parameter, a preset or a part of a link cannot be used.

/// Each message ends with the fix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ParameterError {
    #[error("{}", unknown_key(.key, .nearest))]
    UnknownKey { key: String, nearest: &'static str },
    #[error("{}", bad_value(.key, .value, .range))]
    BadValue { key: &'static str, value: String, range: String },
    #[error("“{name}” is no preset. Give one of paper-1 to paper-5.")]
    UnknownPreset { name: String },
    #[error("The link's “{key}” is damaged. It may have been cut off: ask for the link again.")]
    DamagedLink { key: String },
    #[error("A newer Nextline made this link. Open it with the latest release.")]
    NewerLink,
    #[error("No setting was found. Paste lines such as p-max:1.5.")]
    EmptyPaperBlock,
}

pub(super) fn unknown_key(given: &str, nearest: &str) -> String {
    format!("“{given}” is no parameter. The nearest is {nearest}.")
}

pub(super) fn bad_value(parameter: &str, value: &str, range: &str) -> String {
    format!("{parameter} cannot be “{value}”. {}", what_to_give(value, range))
}

/// Says what to give in place of a bad `value`.
pub fn what_to_give(value: &str, range: &str) -> String {
    let advice = if is_number_with_comma(value) { ", with a decimal point and no commas" } else { "" };
    format!("Give {range}{advice}.")
}

/// Returns whether `value` is a number such as "4,500" or "4,5".
fn is_number_with_comma(value: &str) -> bool {
    value.contains(',') && value.chars().all(|letter| letter.is_ascii_digit() || ",. ".contains(letter))
}
