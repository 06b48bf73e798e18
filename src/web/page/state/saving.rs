//! Synchronises the workspace with the browser's storage: saves this tab's changes, and takes in those of other tabs.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use nextline::internal::store::{self, Conflict, SavedWork, StoredRecord};
use nextline::internal::web::ToReader;
use nextline::internal::work::Collection;
use wasm_bindgen::JsCast;

use super::cities::Cities;
use super::importing::Importing;
use super::notices::{Notice, Notices, Topic};
use super::work::{WorkState, new_key};
use crate::browser::storage::{self, Storage, StorageError, StoredCity};
use crate::browser::{address, reader};

/// After a city of more stations, the reader holds memory that the planners need.
const LARGE_CITY: usize = 800;

#[derive(Clone, Copy, PartialEq)]
pub enum SaveStatus {
    Saved,
    NotSaved,
    /// Another tab has since saved other work in the place of the record on screen.
    Superseded,
}

/// What to do where this tab and another have both changed a record. The version not chosen is kept as a copy.
#[derive(Clone, Copy, Default, PartialEq)]
enum OnConflict {
    #[default]
    Ask,
    KeepOurs,
    TakeTheirs,
}

enum SyncError {
    Storage(StorageError),
    Conflict,
}

#[derive(Clone, Copy)]
pub struct Saving {
    pub status: RwSignal<SaveStatus>,
    /// The stored work that this tab's records are based on.
    base: StoredValue<SavedWork>,
    /// Set while a sync is wanted.
    next_sync: StoredValue<Option<OnConflict>>,
    is_syncing: StoredValue<bool>,
    /// While the user has yet to choose between this tab's work and another's.
    has_conflict: StoredValue<bool>,
    /// False until the store is read, and while it is being cleared.
    is_enabled: StoredValue<bool>,
    work: WorkState,
    cities: Cities,
    importing: Importing,
    notices: Notices,
}

impl Saving {
    pub fn new(work: WorkState, cities: Cities, importing: Importing, notices: Notices) -> Self {
        let (base, next_sync, is_syncing, has_conflict, is_enabled) = Default::default();
        let status = RwSignal::new(SaveStatus::NotSaved);
        let saving =
            Self { status, base, next_sync, is_syncing, has_conflict, is_enabled, work, cities, importing, notices };
        Effect::new(move || {
            work.workspace.track();
            if saving.ours() != *base.read_value() {
                status.set(SaveStatus::NotSaved);
            }
            saving.request_sync(OnConflict::Ask);
        });
        let ask_before_leaving = move |event: &web_sys::Event| {
            if saving.has_conflict.get_value() {
                event.prevent_default();
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), "beforeunload", options, ask_before_leaving).forget();
        storage::on_write_by_other_tab(move || saving.request_sync(OnConflict::Ask));
        saving
    }

    /// Reads the work of earlier visits, and turns saving on. The caller must put that work in the workspace at once.
    pub async fn load(self) -> Collection {
        match async { Storage::begin().await?.read().await }.await {
            Ok((saved, files)) => {
                self.cities.stored_files.set_value(files);
                self.base.set_value(saved);
            }
            Err(error) => self.warn_of(error),
        }
        self.is_enabled.set_value(true);
        self.base.read_value().restore()
    }

    pub fn clear(self) {
        self.is_enabled.set_value(false);
        leptos::task::spawn_local(async move {
            match async { Storage::begin().await?.clear().await }.await {
                Ok(()) => address::reload_without_link(),
                Err(error) => {
                    self.is_enabled.set_value(true);
                    self.warn_of(error);
                }
            }
        });
    }

    fn ours(self) -> SavedWork {
        SavedWork::new(&self.work.workspace.read_untracked().kept)
    }

    /// One sync runs at a time. A request that comes meanwhile is served by the next.
    fn request_sync(self, on_conflict: OnConflict) {
        if on_conflict != OnConflict::Ask || self.next_sync.read_value().is_none() {
            self.next_sync.set_value(Some(on_conflict));
        }
        if self.is_syncing.get_value() {
            return;
        }
        self.is_syncing.set_value(true);
        leptos::task::spawn_local(async move {
            while self.is_enabled.get_value()
                && let Some(on_conflict) = self.next_sync.try_update_value(Option::take).flatten()
            {
                let result = self.sync(on_conflict).await;
                self.has_conflict.set_value(matches!(result, Err(SyncError::Conflict)));
                match result {
                    Ok(()) => self.notices.clear(Topic::Storage),
                    Err(SyncError::Storage(error)) => self.warn_of(error),
                    Err(SyncError::Conflict) => self.ask_about_conflict(),
                }
            }
            self.is_syncing.set_value(false);
        });
    }

    async fn sync(self, on_conflict: OnConflict) -> Result<(), SyncError> {
        let mut ours = self.ours();
        self.write_city_files(&ours).await.map_err(SyncError::Storage)?;
        let storage = Storage::begin().await.map_err(SyncError::Storage)?;
        let (theirs, files) = storage.read().await.map_err(SyncError::Storage)?;
        self.cities.stored_files.write_value().extend(files);

        let base = self.base.get_value();
        let merged = match (store::merge(&base, &ours, &theirs), on_conflict) {
            (Ok(merged), _) => merged,
            (Err(_), OnConflict::Ask) => return Err(SyncError::Conflict),
            (Err(_), OnConflict::KeepOurs) => store::keep_both(&base, &ours, &theirs, &new_key()),
            (Err(Conflict { keys }), OnConflict::TakeTheirs) => {
                for key in &keys {
                    self.work.update(|workspace| workspace.keep_copy(key, &new_key()));
                }
                self.take_records(&keys, &theirs);
                self.next_sync.set_value(Some(OnConflict::Ask));
                return Ok(());
            }
        };
        if merged != theirs {
            let files = self.cities.stored_files.get_value();
            storage.write(&theirs, &merged, &files).await.map_err(SyncError::Storage)?;
        }
        self.base.set_value(ours.clone());
        if self.ours() == ours {
            self.take_other_tabs_changes(&ours, &merged);
            ours = self.ours();
            let key = self.work.workspace.read_untracked().key().to_owned();
            let is_superseded = ours.records.get(&key) != merged.records.get(&key);
            self.status.set(if is_superseded { SaveStatus::Superseded } else { SaveStatus::Saved });
        }
        Ok(())
    }

    /// All but a change to the record on screen, which must not move under the user's hands.
    fn take_other_tabs_changes(self, ours: &SavedWork, stored: &SavedWork) {
        let mut keys = store::changed_keys(&ours.records, &stored.records);
        keys.remove(self.work.workspace.read_untracked().key());
        if !keys.is_empty() {
            self.take_records(&Vec::from_iter(keys), stored);
        }
        if ours.presets != stored.presets {
            self.base.write_value().presets.clone_from(&stored.presets);
            self.work.update(|workspace| workspace.kept.presets.clone_from(&stored.presets));
        }
    }

    /// Replaces these records of this tab by the stored ones.
    fn take_records(self, keys: &[String], stored: &SavedWork) {
        for key in keys {
            let record = stored.records.get(key);
            match record {
                Some(record) => self.base.write_value().records.insert(key.clone(), record.clone()),
                None => self.base.write_value().records.remove(key),
            };
            self.work.update(|workspace| workspace.replace(key, record.map(StoredRecord::restore)));
        }
    }

    /// Makes a project file of each of the user's cities that has none yet, and forgets the cities of no record.
    async fn write_city_files(self, ours: &SavedWork) -> Result<(), StorageError> {
        for id in ours.own_cities() {
            let is_written = self.cities.stored_files.read_value().contains_key(id);
            let Some(city) = self.cities.own.with_value(|own| own.get(id).cloned()).filter(|_| !is_written) else {
                continue;
            };
            let request = ToReader::WriteProject { work: Box::default(), name: None };
            let reply = reader::ask::<()>(&request, vec![city.packed.clone()], None).await;
            let project = reply.map_err(|_| StorageError::Unavailable)?.attachments.swap_remove(0).unchecked_into();
            let stored = StoredCity { project, sources: city.files.clone() };
            self.cities.stored_files.write_value().insert(id.to_owned(), stored);
            if city.summary.network.station_count() > LARGE_CITY && !untrack(|| self.importing.is_under_way()) {
                self.importing.restart_reader();
            }
        }
        let workspace = self.work.workspace.read_untracked();
        self.cities.own.write_value().retain(|id, _| workspace.needs_city(id));
        Ok(())
    }

    fn warn_of(self, error: StorageError) {
        self.status.set(SaveStatus::NotSaved);
        self.notices.post(match error {
            StorageError::Unavailable => Notice::warning(Topic::Storage, "This browser is not saving your work.").details([
                "Its storage is full or blocked. Your work stays in this tab: keep it as a project file before you close it.",
            ]),
            StorageError::Unreadable => {
                Notice::warning(Topic::Storage, "The work saved in this browser is from a newer Nextline.").details([
                    "It is left as it is, and nothing new is saved. Reload to get the latest release, or clear the saved work.",
                ])
            }
        });
    }

    fn ask_about_conflict(self) {
        self.status.set(SaveStatus::NotSaved);
        let notice = Notice::warning(
            Topic::Storage,
            "Another tab has saved other work on this city, so this one is not saving.",
        )
        .details(["Whichever you choose, the other stays in the list of cities."])
        .action("Keep this tab's work", move || self.request_sync(OnConflict::KeepOurs))
        .action("Open the other tab's", move || self.request_sync(OnConflict::TakeTheirs));
        self.notices.post(notice);
    }
}
