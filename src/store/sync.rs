//! Saves one tab's work in a store that other tabs share, and that may be full.

use std::collections::BTreeSet;

use super::entry::{WORK_KEY, cities_named, city_key, sources_key};
use super::{Conflict, Entry, FilesById, SavedWork, Snapshot, Storage, StorageError, Transaction, keep_both, merge};

/// The files that a city was read from are kept only if they are no larger than this together.
pub const MAX_SOURCE_BYTES: u64 = 100_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct SaveRequest {
    /// The stored work that this tab's is based on, and the id of the store that it came from.
    pub base: SavedWork,
    pub store_id: Option<String>,
    pub ours: SavedWork,
    pub files: FilesById,
    /// Whether our record wins where another tab has changed it too. Theirs is then kept as a copy.
    pub overrides: bool,
    /// A key that no other tab will make, for copies and for an empty store's id.
    pub new_key: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SaveOutcome {
    Saved {
        /// The store afterwards, with the changes of other tabs.
        stored: Snapshot,
        /// Our work as far as it was saved. A record whose city found no room is as it was in the base.
        saved: SavedWork,
    },
    /// Nothing was written, since another tab has changed the same records.
    Conflict { keys: Vec<String>, stored: Snapshot },
    /// Nothing was written, since the store is no longer the one that the base came from.
    Emptied,
}

pub async fn load(storage: &impl Storage) -> Result<Snapshot, StorageError> {
    Snapshot::read(&storage.begin().await?).await
}

/// Saves as much as fits: everything, else the cities without their sources, else the work on the cities that are stored.
pub async fn save(storage: &impl Storage, request: &SaveRequest) -> Result<SaveOutcome, StorageError> {
    let (all, known) = (request.ours.file_ids(), request.base.file_ids());
    let outcome = attempt(storage, request, &all, true).await;
    if outcome != Err(StorageError::Unavailable) {
        return outcome;
    }
    // One city that cannot be stored must not keep out another.
    for id in request.ours.own_cities().difference(&known) {
        attempt(storage, request, &BTreeSet::from([*id]), false).await.ok();
    }
    attempt(storage, request, &BTreeSet::new(), false).await
}

/// Makes one transaction. Of the files that the store lacks, it writes only those with the ids `allowed`.
async fn attempt(
    storage: &impl Storage,
    request: &SaveRequest,
    allowed: &BTreeSet<&str>,
    with_sources: bool,
) -> Result<SaveOutcome, StorageError> {
    let SaveRequest { base, store_id, files, overrides, new_key, .. } = request;
    let transaction = storage.begin().await?;
    let mut stored = Snapshot::read(&transaction).await?;
    if stored.stored.is_none() && *base != SavedWork::default() || store_id.is_some() && *store_id != stored.store_id {
        return Ok(SaveOutcome::Emptied);
    }
    let fits = |id: &str| files[id].sources.iter().map(|file| file.blob.size_bytes).sum::<u64>() <= MAX_SOURCE_BYTES;
    let can_store = |id: &str| {
        let is_at_hand = files.get(id).is_some_and(|files| files.project.is_some() || with_sources && fits(id));
        stored.files.contains_key(id) || allowed.contains(id) && is_at_hand
    };
    let saved = storable(request, can_store);
    let merged = match merge(base, &saved, &stored.work) {
        Ok(merged) => merged,
        Err(_) if *overrides => keep_both(base, &saved, &stored.work, new_key),
        Err(Conflict { keys }) => return Ok(SaveOutcome::Conflict { keys, stored }),
    };
    if merged == stored.work {
        return Ok(SaveOutcome::Saved { stored, saved });
    }

    let store_id = stored.store_id.clone().unwrap_or_else(|| new_key.clone());
    let (entry, ids) = (stored.entry_with(&merged, &store_id), merged.file_ids());
    let mut changes = Vec::new();
    let named = cities_named(&entry);
    for (id, _) in stored.files.extract_if(.., |id, _| !ids.contains(&**id) && !named.contains(&**id)) {
        changes.extend([(city_key(&id), None), (sources_key(&id), None)]);
    }
    for (id, new) in files.iter().filter(|(id, _)| ids.contains(id.as_str())) {
        if stored.files.contains_key(id) {
            continue;
        }
        let mut new = new.clone();
        changes.extend(new.project.clone().map(|project| (city_key(id), Some(Entry::Blob(project)))));
        if with_sources && fits(id) {
            changes.push((sources_key(id), Some(Entry::Files(new.sources.clone()))));
        } else {
            new.sources.clear();
        }
        stored.files.insert(id.clone(), new);
    }
    changes.push((WORK_KEY.to_owned(), Some(Entry::Json(entry.clone()))));
    transaction.commit(changes).await?;
    let stored = Snapshot { work: merged, store_id: Some(store_id), stored: Some(entry), ..stored };
    Ok(SaveOutcome::Saved { stored, saved })
}

/// Returns our work without the changes that need files which cannot be stored.
fn storable(SaveRequest { base, ours, .. }: &SaveRequest, can_store: impl Fn(&str) -> bool) -> SavedWork {
    let mut work = ours.clone();
    work.unfinished.retain(|id, _| can_store(id));
    for (key, _) in ours.records.iter().filter(|(_, record)| record.own_city().is_some_and(|id| !can_store(id))) {
        match base.records.get(key) {
            Some(earlier) => work.records.insert(key.clone(), earlier.clone()),
            None => work.records.remove(key),
        };
    }
    work
}
