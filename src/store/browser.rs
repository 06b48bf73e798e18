//! The work that the browser keeps between visits. Each of the user's own cities is stored beside it, as a project file.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{StoredChoices, StoredWork};
use crate::city::Fingerprint;
use crate::import::Choices;
use crate::work::{CitySource, Collection, CopyReason, OwnCity, Record};

/// Format 3 only adds fields to format 2. It has a number of its own so that a tab on release 2, which would erase all
/// that it does not know, stops saving.
pub const BROWSER_FORMAT: u32 = 3;
/// Format 1 had room for one city of the user's. This was the key of its work, and is now its id.
pub const CITY_OF_FORMAT_1: &str = "/own";

/// Formats 2 and 3. `entry.rs` adds the fields that tell of the store itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedWork {
    /// The key of the record that the next visit opens.
    pub last: String,
    pub records: BTreeMap<String, StoredRecord>,
    /// The user's own presets by name, each the fragment of a link.
    pub presets: BTreeMap<String, String>,
    /// Files that are in no city yet, by the id under which they are stored.
    pub unfinished: BTreeMap<String, UnfinishedImport>,
}

/// Files that were under review, or waited for others, when a tab last saved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct UnfinishedImport {
    /// The key of the record that they were added to. A review that another has interrupted has none.
    pub record: String,
    /// The first so many of the files are under review.
    pub reviewed_count: usize,
    /// The positions of the files that belong to no city.
    pub waiting: Vec<usize>,
    /// Whether the review started from the files of the record's city.
    pub is_new_reading: bool,
    pub choices: StoredChoices,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRecord {
    city: StoredCity,
    work: StoredWork,
    copy: Option<StoredCopyReason>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredCity {
    Example {
        id: String,
    },
    Own {
        id: String,
        name: Option<String>,
        addresses: Vec<String>,
        #[serde(default)]
        file_names: Vec<String>,
        /// This is release 2's code of the city, and `code` is today's.
        #[serde(default)]
        fingerprint: Option<String>,
        #[serde(default)]
        code: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredCopyReason {
    Link,
    OtherTab,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct SavedFormat1 {
    last: String,
    /// The work by the id of its example, or [`CITY_OF_FORMAT_1`].
    works: BTreeMap<String, StoredWork>,
    /// Where the user's own city was fetched from, if it was.
    addresses: Vec<String>,
    presets: BTreeMap<String, String>,
}

impl SavedFormat1 {
    /// Returns the work in today's format. `has_own_city` is whether the user's city is stored beside it.
    pub fn migrate(mut self, has_own_city: bool) -> SavedWork {
        let own_work = self.works.remove(CITY_OF_FORMAT_1).unwrap_or_default();
        let mut records = BTreeMap::new();
        for (id, work) in self.works {
            records.insert(id.clone(), StoredRecord { city: StoredCity::Example { id }, work, copy: None });
        }
        if has_own_city {
            let city = StoredCity::Own {
                id: CITY_OF_FORMAT_1.to_owned(),
                name: None,
                addresses: self.addresses,
                file_names: Vec::new(),
                fingerprint: None,
                code: None,
            };
            records.insert(CITY_OF_FORMAT_1.to_owned(), StoredRecord { city, work: own_work, copy: None });
        }
        SavedWork { last: self.last, records, presets: self.presets, unfinished: BTreeMap::new() }
    }
}

impl SavedWork {
    pub fn new(kept: &Collection) -> Self {
        let records = kept.records.iter().map(|(key, record)| (key.clone(), StoredRecord::new(record))).collect();
        Self { last: kept.last.clone(), records, presets: kept.presets.clone(), unfinished: BTreeMap::new() }
    }

    pub fn restore(&self) -> Collection {
        let records = self.records.iter().map(|(key, record)| (key.clone(), record.restore())).collect();
        Collection { records, last: self.last.clone(), presets: self.presets.clone() }
    }

    /// Returns the work as this release would write it, so that equal work compares equal.
    pub fn normalised(&self) -> Self {
        Self { unfinished: self.unfinished.clone(), ..Self::new(&self.restore()) }
    }

    /// Returns the ids of the user's own cities, each of which must be stored too.
    pub fn own_cities(&self) -> BTreeSet<&str> {
        self.records.values().filter_map(StoredRecord::own_city).collect()
    }

    /// Returns the ids of all that has files: the user's own cities, and unfinished imports.
    pub fn file_ids(&self) -> BTreeSet<&str> {
        self.own_cities().into_iter().chain(self.unfinished.keys().map(String::as_str)).collect()
    }
}

impl StoredRecord {
    fn new(record: &Record) -> Self {
        let (city, choices) = match record.city.clone() {
            CitySource::Example { id } => (StoredCity::Example { id }, Choices::default()),
            CitySource::Own(own) => {
                let OwnCity { id, name, addresses, file_names, fingerprint, choices } = *own;
                let [code, fingerprint] =
                    [fingerprint.code, fingerprint.release_2_code].map(|code| (!code.is_empty()).then_some(code));
                (StoredCity::Own { id, name, addresses, file_names, fingerprint, code }, choices)
            }
        };
        let copy = record.copy.map(|reason| match reason {
            CopyReason::Link => StoredCopyReason::Link,
            CopyReason::OtherTab => StoredCopyReason::OtherTab,
        });
        Self { city, work: StoredWork::new(&record.work, &choices), copy }
    }

    pub fn restore(&self) -> Record {
        let city = match self.city.clone() {
            StoredCity::Example { id } => CitySource::Example { id },
            StoredCity::Own { id, name, addresses, file_names, fingerprint, code } => {
                let fingerprint =
                    Fingerprint { code: code.unwrap_or_default(), release_2_code: fingerprint.unwrap_or_default() };
                CitySource::Own(
                    OwnCity { id, name, addresses, file_names, fingerprint, choices: self.work.choices() }.into(),
                )
            }
        };
        let copy = self.copy.map(|reason| match reason {
            StoredCopyReason::Link => CopyReason::Link,
            StoredCopyReason::OtherTab => CopyReason::OtherTab,
        });
        // What a later release wrote in the link stays in the store, where `unknown.rs` keeps it.
        let (work, _) = self.work.restore();
        Record { city, work, copy }
    }

    pub(super) fn own_city(&self) -> Option<&str> {
        if let StoredCity::Own { id, .. } = &self.city { Some(id) } else { None }
    }

    /// Returns whether its link has a parameter or a value that this release does not know.
    pub(super) fn is_from_later_release(&self) -> bool {
        !self.work.restore().1.is_empty()
    }

    pub(super) fn as_copy_from_other_tab(&self) -> Self {
        Self { copy: Some(StoredCopyReason::OtherTab), ..self.clone() }
    }
}
