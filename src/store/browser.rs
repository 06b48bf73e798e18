//! The work that the browser keeps between visits. Each of the user's own cities is stored beside it, as a project file.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::StoredWork;
use crate::import::Choices;
use crate::work::{CitySource, Collection, CopyReason, OwnCity, Record};

pub const BROWSER_FORMAT: u32 = 2;
/// Format 1 had room for one city of the user's. This was the key of its work, and is now its id.
pub const CITY_OF_FORMAT_1: &str = "/own";

/// Format 2. The page adds the fields `format` and `revision` when it stores it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedWork {
    /// The key of the record that the next visit opens.
    pub last: String,
    pub records: BTreeMap<String, StoredRecord>,
    /// The user's own presets by name, each the fragment of a link.
    pub presets: BTreeMap<String, String>,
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
        #[serde(default)]
        fingerprint: Option<String>,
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
    /// By the id of the example, or [`CITY_OF_FORMAT_1`].
    works: BTreeMap<String, StoredWork>,
    /// Where the user's own city was fetched from, if it was.
    addresses: Vec<String>,
    presets: BTreeMap<String, String>,
}

impl SavedFormat1 {
    /// `has_own_city` is whether the user's city is stored beside it.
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
            };
            records.insert(CITY_OF_FORMAT_1.to_owned(), StoredRecord { city, work: own_work, copy: None });
        }
        SavedWork { last: self.last, records, presets: self.presets }
    }
}

impl SavedWork {
    pub fn new(kept: &Collection) -> Self {
        let records = kept.records.iter().map(|(key, record)| (key.clone(), StoredRecord::new(record))).collect();
        Self { last: kept.last.clone(), records, presets: kept.presets.clone() }
    }

    pub fn restore(&self) -> Collection {
        let records = self.records.iter().map(|(key, record)| (key.clone(), record.restore())).collect();
        Collection { records, last: self.last.clone(), presets: self.presets.clone() }
    }

    /// As this release would write it, so that equal work compares equal.
    pub fn normalised(&self) -> Self {
        Self::new(&self.restore())
    }

    /// The ids of the user's own cities, each of which must be stored too.
    pub fn own_cities(&self) -> BTreeSet<&str> {
        let mut ids = BTreeSet::new();
        for record in self.records.values() {
            if let StoredCity::Own { id, .. } = &record.city {
                ids.insert(id.as_str());
            }
        }
        ids
    }
}

impl StoredRecord {
    fn new(record: &Record) -> Self {
        let (city, choices) = match record.city.clone() {
            CitySource::Example { id } => (StoredCity::Example { id }, Choices::default()),
            CitySource::Own(own) => {
                let OwnCity { id, name, addresses, file_names, fingerprint, choices } = *own;
                (StoredCity::Own { id, name, addresses, file_names, fingerprint }, choices)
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
            StoredCity::Own { id, name, addresses, file_names, fingerprint } => CitySource::Own(
                OwnCity { id, name, addresses, file_names, fingerprint, choices: self.work.choices() }.into(),
            ),
        };
        let copy = self.copy.map(|reason| match reason {
            StoredCopyReason::Link => CopyReason::Link,
            StoredCopyReason::OtherTab => CopyReason::OtherTab,
        });
        // The page itself wrote the link, so none of it is skipped.
        let (work, _) = self.work.restore();
        Record { city, work, copy }
    }

    pub(super) fn as_copy_from_other_tab(&self) -> Self {
        Self { copy: Some(StoredCopyReason::OtherTab), ..self.clone() }
    }
}
