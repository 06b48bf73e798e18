//! A change that the user makes, under review, to how their files are read.

use serde::{Deserialize, Serialize};

use crate::city::{Fix, Flag};
use crate::import::Choices;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ChoiceEdit {
    Fix(Vec<Fix>),
    /// With no values, the question is left to be guessed.
    Answer {
        key: String,
        values: Vec<String>,
    },
    Filter {
        column: String,
        values: Vec<String>,
    },
    Match {
        name: String,
        station: String,
    },
    Join([String; 2]),
    /// Undoes the user's join of these parts of a station, or else keeps them apart.
    KeepApart {
        parts: Vec<String>,
    },
    Withdraw(Vec<Flag>),
    ReplaceAll(Box<Choices>),
}

impl ChoiceEdit {
    pub fn apply(self, choices: &mut Choices) {
        match self {
            Self::Fix(fixes) => fixes.iter().for_each(|fix| choices.apply(fix)),
            Self::Answer { key, values } => choices.answer(&key, values),
            Self::Filter { column, values } => _ = choices.filters.insert(column, values),
            Self::Match { name, station } => _ = choices.matches.insert(name, station),
            Self::Join(pair) => choices.joins.push(pair),
            Self::KeepApart { parts } => {
                if choices.joins.extract_if(.., |pair| pair.iter().any(|id| parts.contains(id))).count() == 0 {
                    choices.splits.extend(parts.into_iter().skip(1));
                }
            }
            Self::Withdraw(flags) => choices.withdraw(&flags),
            Self::ReplaceAll(new) => *choices = *new,
        }
    }
}
