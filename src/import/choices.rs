//! What the user decided about their files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Overrides of the reader's guesses. Projects store this, so its fields and the keys of `answers` never change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// By the key of a `Question`, such as `sheet`: the options chosen.
    pub answers: BTreeMap<String, Vec<String>>,
    /// By column of the demand: the values whose rows are kept.
    pub filters: BTreeMap<String, Vec<String>>,
    /// By name in the demand: the id or name of its station.
    pub matches: BTreeMap<String, String>,
    /// Pairs of stations, by id or name, to merge into one.
    pub joins: Vec<[String; 2]>,
    /// Parts of joined stations, by id or name, to keep apart.
    pub splits: Vec<String>,
}

impl Choices {
    /// Answers a question, or with no values leaves it to be guessed. Choices that depend on the old answer are
    /// dropped, since a choice that names something that no longer exists is an error.
    pub fn answer(&mut self, key: &str, values: Vec<String>) {
        const KEYS_OF_ONE_TABLE: [&str; 7] = ["sheet", "matrix", "rows", "origin", "destination", "count", "decimal"];
        let kind = key.split(':').next().unwrap_or(key);
        let changes_table = matches!(kind, "role" | "encoding" | "demand" | "sheet");
        let changes_columns = matches!(kind, "matrix" | "origin" | "destination" | "count");
        if changes_table {
            self.answers.retain(|other, _| !KEYS_OF_ONE_TABLE.contains(&other.as_str()));
        }
        if changes_table || changes_columns {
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
        for key in ["count", "name", "sheet"] {
            choices.answer(key, vec!["any".to_owned()]);
        }
        assert!(choices.filters.is_empty() && choices.answers.keys().eq(["name", "sheet"]));
    }
}
