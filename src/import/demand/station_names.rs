//! All the names that the demand may use for stations: the network's own, and the codes of the lookup tables.

use std::cell::RefCell;

use foldhash::HashMap;

use super::entries::Interner;
use super::lookup::{LookupTable, NamesByCode};
use super::station_index::StationIndex;
use crate::city::{Network, StationId};
use crate::import::files::number;
use crate::import::names;

pub struct StationNames<'a> {
    pub index: &'a StationIndex,
    /// The network, or `None` if it could not be read.
    pub network: Option<&'a Network>,
    lookups: &'a [LookupTable<'a>],
    /// The results of [`Self::knows`], which is asked about the same cells many times.
    cache: RefCell<HashMap<String, bool>>,
}

impl<'a> StationNames<'a> {
    pub fn new(index: &'a StationIndex, network: Option<&'a Network>, lookups: &'a [LookupTable<'a>]) -> Self {
        Self { index, network, lookups, cache: RefCell::default() }
    }

    /// Returns whether `text` looks like a station. The test is for recognising layouts, and is too loose to match by.
    pub fn knows(&self, text: &str) -> bool {
        if let Some(&known) = self.cache.borrow().get(text) {
            return known;
        }
        let mut code_columns = self.lookups.iter().flat_map(|lookup| &lookup.code_columns);
        let known = self.index.knows(text) || code_columns.any(|codes| codes.contains_key(&names::key(text)));
        self.cache.borrow_mut().insert(text.to_owned(), known);
        known
    }

    /// Does what [`Self::knows`] does, but returns false for a number, which could be a station's id by chance.
    pub fn knows_by_name(&self, text: &str) -> bool {
        number::parse(text).is_none() && self.knows(text)
    }

    /// Returns the stations at the two ends of each of `rows`, if both are matched.
    pub fn match_rows(&self, rows: &[[&'a str; 2]]) -> Vec<Option<[StationId; 2]>> {
        let mut labels = Interner::default();
        let ids: Vec<[u32; 2]> = rows.iter().map(|ends| ends.map(|text| labels.intern(text))).collect();
        let matches = self.index.match_all(&self.apply_lookups(&labels.texts), None);
        ids.iter()
            .map(|&[from, to]| Some([matches[from as usize]?.station(), matches[to as usize]?.station()]))
            .collect()
    }

    /// Replaces each of `texts` by the name that a lookup table gives it, if any. If the network knows more of the
    /// texts than any table does, the tables are used only for the others.
    pub fn apply_lookups(&self, texts: &[&'a str]) -> Vec<&'a str> {
        if self.lookups.is_empty() {
            return texts.to_vec();
        }
        let keys: Vec<String> = texts.iter().map(|text| names::key(text)).collect();
        let coverage = |codes: &NamesByCode| keys.iter().filter(|key| codes.contains_key(*key)).count();
        // The columns are reversed, so that a tie goes to the first.
        let best_columns: Vec<&NamesByCode> = self
            .lookups
            .iter()
            .filter_map(|lookup| lookup.code_columns.iter().rev().max_by_key(|codes| coverage(codes)))
            .collect();
        let known_to_network = texts.iter().filter(|text| self.index.knows(text)).count();
        let prefer_lookups = best_columns.iter().any(|codes| coverage(codes) >= known_to_network);

        let mut translated = Vec::new();
        for (&text, key) in texts.iter().zip(&keys) {
            match best_columns.iter().find_map(|codes| codes.get(key).copied().flatten()) {
                Some(name) if prefer_lookups || !self.index.knows(text) => translated.push(name),
                _ => translated.push(text),
            }
        }
        translated
    }
}
