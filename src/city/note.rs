//! Remarks on how the files were read, each worded for the page and for the command line.

use serde::{Deserialize, Serialize};

use super::{ChoiceKey, words};

/// A note on what was guessed, merged or left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    /// The note as the page shows it: whole sentences with no flag.
    pub text: String,
    /// The command line's wording, where it differs from the page's.
    flagged: Option<String>,
}

/// A request to the user for a choice that would settle a problem or a doubt.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prompt {
    /// A sentence that lacks only the place to act and its full stop, such as "Choose the column of trips".
    pub action: String,
    /// Each choice to make, with a sample value for the command line, such as `COLUMN`.
    pub choices: Vec<(ChoiceKey, String)>,
}

impl Note {
    /// Returns a note with both wordings given, as a project stores them.
    pub fn worded(text: String, with_flags: String) -> Self {
        Self { flagged: (with_flags != text).then_some(with_flags), text }
    }

    /// Returns a note of a guess that one choice changes. `clause` is a sentence without its full stop.
    pub fn of_guess(clause: impl AsRef<str>, key: ChoiceKey, sample: &str) -> Self {
        Self::with_hint(clause, &[(key, sample)], "changes that")
    }

    /// Returns a note to which the command line adds, in brackets, the flags of `choices` and their `effect`.
    pub fn with_hint(clause: impl AsRef<str>, choices: &[(ChoiceKey, &str)], effect: &str) -> Self {
        let (clause, flags) = (clause.as_ref(), usages(choices));
        Self::worded(format!("{clause}."), format!("{clause} ({flags} {effect})."))
    }

    /// Returns a note of whole `sentences` that `prompt` follows.
    pub fn with_prompt(sentences: &str, prompt: &Prompt) -> Self {
        Self::worded(format!("{sentences} {}", prompt.for_page()), format!("{sentences} {}", prompt.with_flags()))
    }

    /// Returns the note as the command line and the report give it.
    pub fn with_flags(&self) -> String {
        self.flagged.as_ref().unwrap_or(&self.text).clone()
    }
}

impl From<String> for Note {
    fn from(text: String) -> Self {
        Self { text, flagged: None }
    }
}

impl Prompt {
    pub fn new(action: &str, key: ChoiceKey, sample: &str) -> Self {
        Self { action: action.to_owned(), choices: Vec::new() }.and(key, sample)
    }

    /// Adds a choice that must be made too.
    pub fn and(mut self, key: ChoiceKey, sample: &str) -> Self {
        self.choices.push((key, sample.to_owned()));
        self
    }

    pub fn for_page(&self) -> String {
        format!("{} under review.", self.action)
    }

    pub fn with_flags(&self) -> String {
        format!("{} with {}.", self.action, usages(&self.choices))
    }
}

fn usages(choices: &[(ChoiceKey, impl AsRef<str>)]) -> String {
    words::list(choices.iter().map(|(key, sample)| key.usage(sample.as_ref())), "and")
}
