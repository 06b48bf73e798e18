//! How a message names parameters and their values: by key for the command line, or by label for the page.

use super::domain::{Domain, Lengths};
use super::error::{bad_value, unknown_key};
use super::{Control, Declaration, ParameterError, Setting, StationList};
use crate::city::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// Keys and values as `--set` takes them.
    Keys,
    /// The labels of the page's form.
    Labels,
}

/// The parameters whose labels cannot follow "the".
const LABELS_THAT_ARE_NO_NOUNS: [&str; 3] = ["build", "circuity", "choose"];

impl Wording {
    /// Names a parameter within a sentence: `min-length`, or "the minimum length".
    pub fn name(self, key: &str) -> String {
        match self {
            Self::Labels if !LABELS_THAT_ARE_NO_NOUNS.contains(&key) => format!("the {}", label(key).to_lowercase()),
            _ => self.field(key),
        }
    }

    /// Names a parameter as a field to fill in: `require`, or “Required stations” with its quotation marks.
    pub fn field(self, key: &str) -> String {
        match self {
            Self::Keys => key.to_owned(),
            Self::Labels => format!("“{}”", label(key)),
        }
    }

    /// Names a parameter at the start of a sentence, where a key keeps its case.
    pub fn subject(self, key: &str) -> String {
        match self {
            Self::Keys => key.to_owned(),
            Self::Labels => words::capitalised(&self.name(key)),
        }
    }

    /// Words a setting to follow "set": `min-length=3`, or "the minimum length to 3 km".
    pub fn setting(self, setting: &Setting) -> String {
        match self {
            Self::Keys => setting.to_string(),
            Self::Labels => format!("{} to {}", self.name(setting.key), self.value(setting)),
        }
    }

    /// Words a setting's value within a sentence: `search`, or “Search” with its quotation marks.
    pub fn value(self, setting: &Setting) -> String {
        match (self, control(setting.key)) {
            (Self::Keys, _) => setting.value.clone(),
            (Self::Labels, Control::Select(_)) => format!("“{}”", setting.shown_value()),
            (Self::Labels, _) => setting.shown_value(),
        }
    }
}

impl Setting {
    /// Returns the setting in the form's words, such as "Minimum length: 3 km".
    pub fn for_page(&self) -> String {
        format!("{}: {}", label(self.key), self.shown_value())
    }

    /// Returns the value with its unit, or the label of its option.
    fn shown_value(&self) -> String {
        let value = &self.value;
        let shown = match control(self.key) {
            _ if value.is_empty() => Some("none".to_owned()),
            Control::Select(options) => options.iter().find(|it| it.key == value).map(|it| it.label.to_owned()),
            Control::Length => Lengths.read(value).map(|length| length.to_string()),
            // These say what the number is, and are no units.
            Control::Number { unit: "" | "exponent" | "line efficiency", .. } | Control::Text => None,
            Control::Number { unit, .. } => value.parse::<f64>().is_ok().then(|| format!("{value} {unit}")),
            Control::Stations => Some(words::list(StationList::from(value.as_str()).0, "and")),
            Control::LineHeadways => {
                let headway = |entry: &String| {
                    entry.rsplit_once(':').map(|(line, minutes)| format!("{line} every {minutes} min"))
                };
                Some(words::list(StationList::from(value.as_str()).0.iter().filter_map(headway), "and"))
            }
        };
        shown.unwrap_or_else(|| value.clone())
    }
}

impl ParameterError {
    /// Returns the message with labels in place of keys.
    pub fn for_page(&self) -> String {
        match self {
            Self::UnknownKey { key, nearest } => unknown_key(key, &Wording::Labels.field(nearest)),
            Self::BadValue { key, value, range } => {
                bad_value(&Wording::Labels.subject(key), value, option_labels(key).as_ref().unwrap_or(range))
            }
            _ => self.to_string(),
        }
    }
}

/// Returns the label of the parameter with this key, or the key itself if there is none.
pub fn label(key: &str) -> &str {
    Declaration::of(key).map_or(key, |declared| declared.label)
}

/// Returns the labels of a parameter's options as a list, or `None` if it takes other values.
fn option_labels(key: &str) -> Option<String> {
    let Control::Select(options) = control(key) else { return None };
    Some(words::list(options.iter().map(|option| format!("“{}”", option.label)), "or"))
}

fn control(key: &str) -> Control {
    Declaration::of(key).map_or(Control::Text, |declared| (declared.control)())
}
