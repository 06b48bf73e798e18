//! A guess about the files that the user can override, with the options to choose from.

use serde::{Deserialize, Serialize};

/// The option that stands for no property, or no column.
pub const NONE: &str = "none";

/// A guess about the files. The user overrides it by putting option values under its `key` in `Choices::answers`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub key: String,
    pub label: String,
    /// The options to choose from. There are none if the answer is free text, such as an EPSG code.
    pub options: Vec<QuestionOption>,
    /// The values in use: the user's answer, or else the guess.
    pub chosen: Vec<String>,
    /// Whether several options can be chosen at once.
    pub several: bool,
    pub doubtful: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuestionOption {
    /// The text that `--read KEY=VALUE` takes, and that a project stores.
    pub value: String,
    /// The text that the review screen shows.
    pub label: String,
}

impl QuestionOption {
    pub(super) fn new(value: &str, label: &str) -> Self {
        Self { value: value.to_owned(), label: label.to_owned() }
    }

    /// Returns an option whose label is its value.
    pub(super) fn plain(value: &str) -> Self {
        Self::new(value, value)
    }
}

impl Question {
    /// Returns a question whose options are labelled with their own values.
    pub(super) fn new<S: AsRef<str>>(key: &str, label: &str, values: impl IntoIterator<Item = S>) -> Self {
        Self::labelled(key, label, values.into_iter().map(|value| QuestionOption::plain(value.as_ref())))
    }

    pub(super) fn labelled(key: &str, label: &str, options: impl IntoIterator<Item = QuestionOption>) -> Self {
        Self {
            key: key.to_owned(),
            label: label.to_owned(),
            options: options.into_iter().collect(),
            chosen: Vec::new(),
            several: false,
            doubtful: false,
        }
    }

    pub(super) fn free_text(key: &str, label: &str) -> Self {
        Self::labelled(key, label, [])
    }

    pub(super) fn guess<S: Into<String>>(self, guess: impl IntoIterator<Item = S>) -> Self {
        Self { chosen: guess.into_iter().map(Into::into).collect(), ..self }
    }

    pub(super) fn doubtful(self, doubtful: bool) -> Self {
        Self { doubtful, ..self }
    }

    /// Adds the option [`NONE`], which is also the guess if there is no other.
    pub(super) fn or_none(mut self) -> Self {
        self.options.push(QuestionOption::plain(NONE));
        if self.chosen.is_empty() {
            self.chosen.push(NONE.to_owned());
        }
        self
    }

    pub(super) fn option_values(&self) -> impl Iterator<Item = &String> {
        self.options.iter().map(|option| &option.value)
    }
}
