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
