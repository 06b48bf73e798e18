//! What the user decided about their files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Overrides of the reader's guesses. Projects store this, so its fields and the keys of `answers` never change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// By the key of a [`super::Question`], such as `sheet`: the options chosen.
    pub answers: BTreeMap<String, Vec<String>>,
    /// By column of the demand: the values whose rows are kept.
    pub filters: BTreeMap<String, Vec<String>>,
    /// By name in the demand: the id or name of its station.
    pub matches: BTreeMap<String, String>,
    /// Pairs of stations, by id or name, to make one.
    pub joins: Vec<[String; 2]>,
    /// Parts of joined stations, by id or name, to keep apart.
    pub splits: Vec<String>,
}

impl Choices {
    /// Answers a question, or with no values leaves it to be guessed. Choices that rested on the old answer are dropped,
    /// since one that names what no longer exists is refused.
    pub fn answer(&mut self, key: &str, values: Vec<String>) {
        const WITHIN_TABLE: [&str; 6] = ["matrix", "rows", "origin", "destination", "count", "decimal"];
        let kind = key.split(':').next().unwrap_or(key);
        if ["role", "encoding", "demand", "sheet"].contains(&kind) {
            self.answers.retain(|other, _| !WITHIN_TABLE.contains(&other.as_str()) && other != "sheet");
        }
        if ["role", "encoding", "demand", "sheet", "matrix", "origin", "destination", "count"].contains(&kind) {
            self.filters.clear();
        }
        if kind == "modes" {
            self.answers.remove("routes");
        }
        if values.is_empty() {
            self.answers.remove(key);
        } else {
            self.answers.insert(key.to_owned(), values);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_sheet_drops_the_columns_and_filters_of_the_last() {
        let mut choices =
            Choices { filters: [("Day".to_owned(), vec!["Sunday".to_owned()])].into(), ..Choices::default() };
        ["count", "name", "sheet"].into_iter().for_each(|key| choices.answer(key, vec!["any".to_owned()]));
        assert!(choices.filters.is_empty() && choices.answers.keys().eq(["name", "sheet"]));
    }
}
