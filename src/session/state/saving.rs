//! How a tab's work stands against the browser's store.

use std::collections::BTreeSet;

use crate::store::{FilesById, SavedWork};

#[derive(Default)]
pub struct Saving {
    /// The stored work that this tab's is based on. Of the unfinished imports, it has only this tab's.
    pub base: SavedWork,
    /// This tab's work, as it would be stored.
    pub ours: SavedWork,
    /// The store as this tab last saw it.
    pub stored: SavedWork,
    pub store_id: Option<String>,
    /// The files of the user's cities, which are stored or ready to be.
    pub files: FilesById,
    /// The ids of the cities that the reader failed to write. They are tried again after the next change.
    pub unwritten: BTreeSet<String>,
    /// The keys of the records that have parameters of a later release.
    pub later_records: BTreeSet<String>,
    /// The work that this tab last tried to save. It does not try the same work again unasked.
    pub last_attempt: SavedWork,
    pub is_sync_wanted: bool,
    /// The keys of the records that another tab has changed too, while the user has yet to choose.
    pub conflict: Vec<String>,
    /// Whether this tab's records win the conflict.
    pub overrides: bool,
    /// Whether the store was emptied elsewhere, and the user has changed nothing since.
    pub is_paused: bool,
    pub is_clearing: bool,
    pub has_asked_for_persistence: bool,
}
