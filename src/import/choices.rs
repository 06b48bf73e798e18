//! What the user decided about their files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::city::{ChoiceKey, City, Doubt, Fix, Flag, Provenance, key_and_value, two_stations};

/// Overrides of the reader's guesses. Projects store this, so its fields and the keys of `answers` never change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// The options chosen, by the key of a `Question`, such as `sheet`.
    pub answers: BTreeMap<String, Vec<String>>,
    /// The values whose rows are kept, by column of the demand.
    pub filters: BTreeMap<String, Vec<String>>,
    /// The id or name of a station, by the name that the demand gives it.
    pub matches: BTreeMap<String, String>,
    /// Pairs of stations, by id or name, to merge into one.
    pub joins: Vec<[String; 2]>,
    /// Parts of joined stations, by id or name, to keep apart.
    pub splits: Vec<String>,
    /// Pairs of adjacent stations, by id or name, between which no train runs.
    pub cuts: Vec<[String; 2]>,
    /// Stations to leave out, by id or name.
    pub dropped_stations: Vec<String>,
    pub dropped_lines: Vec<String>,
    /// The keys, or the kinds, of doubts that the user has checked and found right.
    pub accepted: Vec<String>,
}

impl Choices {
    /// Makes the choice of a flag. The error says how to write its value.
    pub fn add(&mut self, Flag { key, value }: &Flag) -> Result<(), &'static str> {
        match key {
            ChoiceKey::Read(question) => self.answers.entry(question.clone()).or_default().push(value.clone()),
            ChoiceKey::Where => {
                let (column, value) = key_and_value(value)?;
                self.filters.entry(column).or_default().push(value);
            }
            ChoiceKey::Match => self.matches.extend([key_and_value(value)?]),
            ChoiceKey::Join => self.joins.push(two_stations(value)?),
            ChoiceKey::Cut => self.cuts.push(two_stations(value)?),
            ChoiceKey::Split => self.splits.push(value.clone()),
            ChoiceKey::Drop => self.dropped_stations.push(value.clone()),
            ChoiceKey::DropLine => self.dropped_lines.push(value.clone()),
            ChoiceKey::Accept => self.accepted.push(value.clone()),
        }
        Ok(())
    }

    /// Returns the choices that `flags` make. It passes over any flag that is written wrongly.
    pub fn from_flags(flags: &[Flag]) -> Self {
        let mut choices = Self::default();
        for flag in flags {
            choices.add(flag).ok();
        }
        choices
    }

    /// Returns the flags that make these choices.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        for (question, answers) in &self.answers {
            flags.extend(answers.iter().map(|answer| Flag::read(question, answer)));
        }
        for (column, values) in &self.filters {
            flags.extend(values.iter().map(|value| Flag::filter(column, value)));
        }
        flags.extend(self.matches.iter().map(|(name, station)| Flag::matching(name, station)));
        for (key, pairs) in [(ChoiceKey::Join, &self.joins), (ChoiceKey::Cut, &self.cuts)] {
            flags.extend(pairs.iter().map(|[a, b]| Flag::of_pair(key.clone(), [a, b])));
        }
        let lists = [
            (ChoiceKey::Split, &self.splits),
            (ChoiceKey::Drop, &self.dropped_stations),
            (ChoiceKey::DropLine, &self.dropped_lines),
            (ChoiceKey::Accept, &self.accepted),
        ];
        for (key, values) in lists {
            flags.extend(values.iter().map(|value| Flag::new(key.clone(), value)));
        }
        flags
    }

    /// Returns the flags that [`Self::withdraw`] needs to take back every answer to a question.
    pub(super) fn answer_flags(&self, question: &str) -> Vec<Flag> {
        list_flags(&self.answers, question, Flag::read)
    }

    /// Returns the flags that [`Self::withdraw`] needs to take back the filter on a column.
    pub(super) fn filter_flags(&self, column: &str) -> Vec<Flag> {
        list_flags(&self.filters, column, Flag::filter)
    }

    pub fn apply(&mut self, fix: &Fix) {
        self.extend(Self::from_flags(&fix.flags));
    }

    /// Adds the `new` choices. Their answers, filters and matches replace those under the same keys.
    pub fn extend(&mut self, new: Self) {
        for (key, values) in new.answers {
            self.answer(&key, values);
        }
        self.filters.extend(new.filters);
        self.matches.extend(new.matches);
        self.joins.extend(new.joins);
        self.splits.extend(new.splits);
        self.cuts.extend(new.cuts);
        self.dropped_stations.extend(new.dropped_stations);
        self.dropped_lines.extend(new.dropped_lines);
        self.accepted.extend(new.accepted);
    }

    /// Takes back the choices of `flags`, and no others.
    pub fn withdraw(&mut self, flags: &[Flag]) {
        let stays = |flag: Flag| !flags.contains(&flag);
        let lists: [(_, ListFlag); 2] = [(&mut self.answers, Flag::read), (&mut self.filters, Flag::filter)];
        for (lists, flag) in lists {
            lists.retain(|key, values| {
                if values.is_empty() {
                    return stays(flag(key, ""));
                }
                values.retain(|value| stays(flag(key, value)));
                !values.is_empty()
            });
        }
        self.matches.retain(|name, station| stays(Flag::matching(name, station)));
        for (key, pairs) in [(ChoiceKey::Join, &mut self.joins), (ChoiceKey::Cut, &mut self.cuts)] {
            pairs.retain(|[a, b]| stays(Flag::of_pair(key.clone(), [a, b])));
        }
        let lists = [
            (ChoiceKey::Split, &mut self.splits),
            (ChoiceKey::Drop, &mut self.dropped_stations),
            (ChoiceKey::DropLine, &mut self.dropped_lines),
            (ChoiceKey::Accept, &mut self.accepted),
        ];
        for (key, values) in lists {
            values.retain(|value| stays(Flag::new(key.clone(), value)));
        }
    }

    /// Gives a city that was read from the clean files of an `earlier` one the doubts that these choices leave open.
    /// Clean files alone would make those look settled.
    pub fn carry_over(&self, earlier: Provenance, city: &mut City) {
        let flags = self.flags();
        for mut doubt in earlier.doubts {
            let is_made = |fix: &Fix| fix.flags.iter().all(|flag| flags.contains(flag));
            let is_settled = doubt.fixes.iter().any(is_made)
                || is_made(&doubt.acceptance())
                || city.network.find_all(&doubt.stations).is_none();
            // Fixes that read the first files in another way no longer apply, since those files are gone.
            doubt
                .fixes
                .retain(|fix| fix.flags.iter().all(|flag| !matches!(flag.key, ChoiceKey::Read(_) | ChoiceKey::Where)));
            if !is_settled && city.provenance.doubts.iter().all(|other: &Doubt| other.key != doubt.key) {
                city.provenance.doubts.push(doubt);
            }
        }
    }

    /// Answers a question, or with no values leaves it to be guessed. Choices that depend on the old answer are
    /// dropped, since a choice that names something that no longer exists is an error.
    pub fn answer(&mut self, key: &str, values: Vec<String>) {
        const KEYS_OF_ONE_TABLE: [&str; 8] =
            ["sheet", "matrix", "rows", "origin", "destination", "count", "decimal", "label"];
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
        if kind == "status" {
            self.answers.remove("in-service");
        }
        if values.is_empty() {
            self.answers.remove(key);
        } else {
            self.answers.insert(key.to_owned(), values);
        }
    }
}

/// A function that makes the flag for one value of the list under a key.
type ListFlag = fn(&str, &str) -> Flag;

/// Returns a flag for each value under `key`. One with an empty value stands for an empty list.
fn list_flags(lists: &BTreeMap<String, Vec<String>>, key: &str, flag: ListFlag) -> Vec<Flag> {
    match lists.get(key) {
        Some(values) if values.is_empty() => vec![flag(key, "")],
        values => values.into_iter().flatten().map(|value| flag(key, value)).collect(),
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
