//! Reconciles one tab's changes with those that other tabs have saved meanwhile: a three-way merge, record by record.
//!
//! `base` is the store as this tab last saw it, `ours` is this tab's work, and `theirs` is the store now.

use std::collections::{BTreeMap, BTreeSet};

use super::SavedWork;

/// The keys of the records that both this tab and another have changed, in different ways.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub keys: Vec<String>,
}

pub fn merge(base: &SavedWork, ours: &SavedWork, theirs: &SavedWork) -> Result<SavedWork, Conflict> {
    let keys = conflicts(base, ours, theirs);
    if keys.is_empty() { Ok(ours_over_theirs(base, ours, theirs)) } else { Err(Conflict { keys }) }
}

/// Merges so that in a conflict our record wins, and theirs is kept as a copy. Copies' keys start with `new_key`.
pub fn keep_both(base: &SavedWork, ours: &SavedWork, theirs: &SavedWork, new_key: &str) -> SavedWork {
    let mut merged = ours_over_theirs(base, ours, theirs);
    for (number, key) in conflicts(base, ours, theirs).iter().enumerate() {
        if let Some(record) = theirs.records.get(key) {
            merged.records.insert(format!("{new_key}-{number}"), record.as_copy_from_other_tab());
        }
    }
    merged
}

/// Returns the keys that were added, changed or removed.
pub fn changed_keys<T: PartialEq>(before: &BTreeMap<String, T>, after: &BTreeMap<String, T>) -> BTreeSet<String> {
    before.keys().chain(after.keys()).filter(|&key| before.get(key) != after.get(key)).cloned().collect()
}

fn conflicts(base: &SavedWork, ours: &SavedWork, theirs: &SavedWork) -> Vec<String> {
    let is_conflict = |key: &String| {
        let their_record = theirs.records.get(key);
        their_record != base.records.get(key) && their_record != ours.records.get(key)
    };
    changed_keys(&base.records, &ours.records).into_iter().filter(is_conflict).collect()
}

fn ours_over_theirs(base: &SavedWork, ours: &SavedWork, theirs: &SavedWork) -> SavedWork {
    let records = with_changes(&base.records, &ours.records, &theirs.records);
    let is_working = ours.last != base.last || records != theirs.records;
    SavedWork {
        last: if is_working { ours.last.clone() } else { theirs.last.clone() },
        presets: with_changes(&base.presets, &ours.presets, &theirs.presets),
        unfinished: with_changes(&base.unfinished, &ours.unfinished, &theirs.unfinished),
        records,
    }
}

/// Returns `target`, with the changes that lead from `before` to `after`.
fn with_changes<T: Clone + PartialEq>(
    before: &BTreeMap<String, T>,
    after: &BTreeMap<String, T>,
    target: &BTreeMap<String, T>,
) -> BTreeMap<String, T> {
    let mut changed = target.clone();
    for key in changed_keys(before, after) {
        match after.get(&key) {
            Some(value) => changed.insert(key, value.clone()),
            None => changed.remove(&key),
        };
    }
    changed
}
