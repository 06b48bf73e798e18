//! The entries of the browser's store: one with all the work, and the files of each of the user's own cities.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::{Value, json};

use super::browser::{BROWSER_FORMAT, CITY_OF_FORMAT_1, SavedFormat1};
use super::unknown::with_unknown;
use super::{Entry, SavedWork, StorageError, StoredRecord, Transaction};
use crate::blob::{Blob, File};

pub const WORK_KEY: &str = "work";

/// The files of cities and of unfinished imports, by their ids.
pub type FilesById = BTreeMap<String, StoredFiles>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StoredFiles {
    /// The city as it was read, which is what opens. An unfinished import has none.
    pub project: Option<Blob>,
    /// What it was read from, so that a later visit can review them or add to them. There may be none.
    pub sources: Vec<File>,
}

/// All that the store holds, as far as this release understands it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub work: SavedWork,
    pub files: FilesById,
    /// The first write to an empty store gives it an id, by which a tab can tell that it has been emptied since.
    pub store_id: Option<String>,
    /// The keys of the records that have parameters of a later release.
    pub later_records: BTreeSet<String>,
    /// The work's entry as it is stored. An empty store has none.
    pub(super) stored: Option<Value>,
}

pub fn city_key(id: &str) -> String {
    if id == CITY_OF_FORMAT_1 { "city".to_owned() } else { format!("city/{id}") }
}

pub fn sources_key(id: &str) -> String {
    format!("city/{id}/sources")
}

impl Snapshot {
    pub(super) async fn read(transaction: &impl Transaction) -> Result<Self, StorageError> {
        let stored = match transaction.get(WORK_KEY).await? {
            None => return Ok(Self::default()),
            Some(Entry::Json(stored)) => stored,
            Some(_) => return Err(StorageError::Unreadable),
        };
        let work = match stored["format"].as_f64().map(|format| format as u32) {
            Some(1) => {
                let old = SavedFormat1::deserialize(&stored).map_err(|_| StorageError::Unreadable)?;
                old.migrate(transaction.get(&city_key(CITY_OF_FORMAT_1)).await?.is_some())
            }
            Some(2..=BROWSER_FORMAT) => known_work(stored.clone())?,
            _ => return Err(StorageError::Unreadable),
        };
        let mut files = FilesById::new();
        for id in work.file_ids() {
            let entry = files.entry(id.to_owned()).or_default();
            if let Some(Entry::Blob(project)) = transaction.get(&city_key(id)).await? {
                entry.project = Some(project);
            }
            if let Some(Entry::Files(sources)) = transaction.get(&sources_key(id)).await? {
                entry.sources = sources;
            }
        }
        let later = work.records.iter().filter(|(_, record)| record.is_from_later_release());
        Ok(Self {
            later_records: later.map(|(key, _)| key.clone()).collect(),
            store_id: stored["store_id"].as_str().map(str::to_owned),
            work: work.normalised(),
            stored: Some(stored),
            files,
        })
    }

    /// Returns the entry that stores `work` in place of this snapshot's.
    pub(super) fn entry_with(&self, work: &SavedWork, store_id: &str) -> Value {
        let mut entry = json!(work);
        if let Some(stored) = self.stored.as_ref().filter(|stored| stored["records"].is_object()) {
            let known = json!(self.work);
            entry = with_unknown(stored, &known, entry);
            // A record that is kept as a copy has another key than before.
            for key in work.records.keys().filter(|key| !self.work.records.contains_key(*key)) {
                let copied = &mut entry["records"][key]["work"];
                if let Some(old) = self.work.records.keys().find(|old| known["records"][old]["work"] == *copied) {
                    *copied = stored["records"][old]["work"].clone();
                }
            }
        }
        entry["format"] = BROWSER_FORMAT.into();
        entry["store_id"] = store_id.into();
        // A tab on release 1 stops saving once this is none of its own, which lie between 0 and 1.
        entry["revision"] = (-1).into();
        entry
    }
}

/// Returns the ids of the cities that the records of an entry name, known to this release or not.
pub(super) fn cities_named(entry: &Value) -> BTreeSet<&str> {
    let records = entry["records"].as_object().into_iter().flat_map(|records| records.values());
    records.filter_map(|record| record["city"]["own"]["id"].as_str()).collect()
}

/// A record that this release cannot read is passed over, and stays in the store.
fn known_work(mut stored: Value) -> Result<SavedWork, StorageError> {
    if let Some(records) = stored["records"].as_object_mut() {
        records.retain(|_, record| StoredRecord::deserialize(&*record).is_ok());
    }
    SavedWork::deserialize(&stored).map_err(|_| StorageError::Unreadable)
}
