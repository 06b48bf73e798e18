//! What the user decided about their files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::city::{City, Doubt, Fix, Flag, Provenance};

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
    /// Pairs of adjacent stations, by id or name, between which no train runs.
    pub cuts: Vec<[String; 2]>,
    /// Stations to leave out, by id or name.
    pub dropped_stations: Vec<String>,
    pub dropped_lines: Vec<String>,
    /// The keys, or the kinds, of doubts that the user has checked and found right.
    pub accepted: Vec<String>,
}

impl Choices {
    /// The error says how to write the value.
    pub fn add(&mut self, Flag { name, value }: &Flag) -> Result<(), &'static str> {
        match name.as_str() {
            "read" | "where" => {
                let (key, value) = key_and_value(value)?;
                let lists = if name == "read" { &mut self.answers } else { &mut self.filters };
                lists.entry(key).or_default().push(value);
            }
            "match" => self.matches.extend([key_and_value(value)?]),
            "join" => self.joins.push(two_stations(value)?),
            "cut" => self.cuts.push(two_stations(value)?),
            "split" => self.splits.push(value.clone()),
            "drop" => self.dropped_stations.push(value.clone()),
            "drop-line" => self.dropped_lines.push(value.clone()),
            "accept" => self.accepted.push(value.clone()),
            _ => return Err("use a flag that says how to read the files"),
        }
        Ok(())
    }

    /// Passes over any flag that is written wrongly.
    pub fn from_flags(flags: &[Flag]) -> Self {
        let mut choices = Self::default();
        for flag in flags {
            choices.add(flag).ok();
        }
        choices
    }

    /// The flags that make these choices.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        for (name, lists) in [("read", &self.answers), ("where", &self.filters)] {
            for (key, values) in lists {
                flags.extend(values.iter().map(|value| Flag::new(name, format!("{key}={value}"))));
            }
        }
        flags.extend(self.matches.iter().map(|(name, station)| Flag::new("match", format!("{name}={station}"))));
        for (name, pairs) in [("join", &self.joins), ("cut", &self.cuts)] {
            flags.extend(pairs.iter().map(|[a, b]| Flag::of_pair(name, [a, b])));
        }
        let lists = [
            ("split", &self.splits),
            ("drop", &self.dropped_stations),
            ("drop-line", &self.dropped_lines),
            ("accept", &self.accepted),
        ];
        for (name, values) in lists {
            flags.extend(values.iter().map(|value| Flag::new(name, value)));
        }
        flags
    }

    pub fn apply(&mut self, fix: &Fix) {
        self.extend(Self::from_flags(&fix.flags));
    }

    /// New answers, filters and matches replace those under the same keys.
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

    /// Takes back the choices of a flag, as a problem names it: `--where`, or `--read count`.
    pub fn remove(&mut self, flag: &str) {
        let (name, key) = flag.split_once(' ').unwrap_or((flag, ""));
        let is_meant = |other: &Flag| match (name.trim_start_matches('-'), other.name.as_str()) {
            ("sheet", "read") => other.value.starts_with("sheet="),
            (name, own) => name == own && other.value.starts_with(key),
        };
        let mut flags = self.flags();
        flags.retain(|flag| !is_meant(flag));
        *self = Self::from_flags(&flags);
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
            // The other ways to read the first files went with them.
            doubt.fixes.retain(|fix| fix.flags.iter().all(|flag| !["read", "where"].contains(&&*flag.name)));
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

pub fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.to_owned(), value.to_owned())).ok_or("put = between the two")
}

/// The last plus sign parts them, since a name may begin "S+U".
pub fn two_stations(text: &str) -> Result<[String; 2], &'static str> {
    let parted = text.rsplit_once(" + ").or_else(|| text.rsplit_once('+'));
    parted.map(|(a, b)| [a.to_owned(), b.to_owned()]).ok_or("put + between the two stations")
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
