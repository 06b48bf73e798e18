//! Saves this tab's changes in the browser's store, and takes in those of other tabs.

use crate::blob::Blob;
use crate::city::words;
use crate::session::{Command, Effect, Job, Lane, Notice, Session, Topic};
use crate::store::{self, SaveOutcome, SaveRequest, SavedWork, Snapshot, StorageError, StoredFiles, StoredRecord};
use crate::work::Workspace;

/// After a city of more stations, the reader holds memory that the planners need.
const LARGE_CITY: usize = 800;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SaveStatus {
    Saved,
    NotSaved,
    /// Another tab has since saved other work in the place of the record on screen.
    Superseded,
}

impl Session {
    pub fn save_status(&self) -> SaveStatus {
        let key = self.workspace.key();
        if self.early_commands.is_some() || self.has_unsaved_work() {
            SaveStatus::NotSaved
        } else if self.saving.base.records.get(key) != self.saving.stored.records.get(key) {
            SaveStatus::Superseded
        } else {
            SaveStatus::Saved
        }
    }

    /// Returns whether closing the tab now would lose something that the user made, added or chose.
    pub fn has_unsaved_work(&self) -> bool {
        let is_unsaved = self.saving.ours != self.saving.base || !self.imports.queue.is_empty();
        is_unsaved && !self.saving.is_clearing
    }

    /// Takes the work of earlier visits.
    pub(super) fn take_stored(&mut self, stored: Result<Snapshot, StorageError>) {
        match stored {
            Ok(stored) => {
                self.saving.base = SavedWork { unfinished: Default::default(), ..stored.work.clone() };
                self.note_store(stored);
            }
            Err(error) => self.warn_of(error),
        }
        self.saving.last_attempt = self.saving.base.clone();
        self.workspace = Workspace::new(self.saving.base.restore());
    }

    fn note_store(&mut self, Snapshot { work, files, store_id, later_records, .. }: Snapshot) {
        for (id, stored) in files {
            // The files in memory can be read even after the store has been emptied.
            self.saving.files.entry(id).or_insert(stored);
        }
        (self.saving.stored, self.saving.store_id, self.saving.later_records) = (work, store_id, later_records);
    }

    pub(super) fn warn_if_from_later_release(&mut self) {
        self.notices.clear(Topic::LaterRelease);
        if self.saving.later_records.contains(self.workspace.key()) {
            let notice = Notice::warning(Topic::LaterRelease, "A newer Nextline has saved settings for this city.");
            self.notices
                .post(notice.details(["They are kept, but do not apply here. Reload to get the latest release."]));
        }
    }

    /// Runs one save at a time. A change that comes meanwhile is served by the next.
    pub(super) fn reconcile_saving(&mut self) {
        let ours = SavedWork { unfinished: self.unfinished_imports(), ..SavedWork::new(&self.workspace.kept) };
        self.saving.ours = ours.clone();
        let has_changed = ours != self.saving.last_attempt;
        let is_wanted = has_changed || self.saving.is_sync_wanted && !self.saving.is_paused;
        if !is_wanted || self.saving.is_clearing || self.jobs.get(Lane::Save).is_some() {
            return;
        }
        let is_written = |id: &str| {
            self.saving.files.get(id).is_some_and(|files| files.project.is_some()) || self.saving.unwritten.contains(id)
        };
        if let Some(city) =
            ours.own_cities().into_iter().filter(|id| !is_written(id)).find_map(|id| self.cities.open.get(id))
        {
            return self.jobs.start(Lane::Save, Job::WriteCity { id: city.id.clone(), packed: city.packed.clone() });
        }
        let new_key = self.new_key();
        let saving = &mut self.saving;
        (saving.is_sync_wanted, saving.is_paused, saving.last_attempt) = (false, false, ours.clone());
        saving.unwritten.clear();
        let ids = ours.file_ids();
        let files = saving
            .files
            .iter()
            .filter(|(id, _)| ids.contains(id.as_str()))
            .map(|(id, files)| (id.clone(), files.clone()))
            .collect();
        let (base, store_id, overrides) =
            (saving.base.clone(), saving.store_id.clone(), std::mem::take(&mut saving.overrides));
        self.jobs.start(Lane::Save, Job::Save(SaveRequest { base, store_id, ours, files, overrides, new_key }));
    }

    pub(super) fn take_written_city(&mut self, id: String, project: Option<Blob>) {
        let Some(city) = self.cities.open.get(&id).filter(|_| project.is_some()) else {
            self.saving.unwritten.insert(id);
            return;
        };
        if city.summary.network.station_count() > LARGE_CITY && !self.is_importing() {
            self.jobs.effects.push(Effect::RestartReader);
        }
        self.saving.files.insert(id, StoredFiles { project, sources: city.files.clone() });
    }

    pub(super) fn take_saved(&mut self, request: &SaveRequest, outcome: Result<SaveOutcome, StorageError>) {
        self.saving.conflict.clear();
        match outcome {
            Ok(SaveOutcome::Saved { stored, saved }) => {
                self.notices.clear(Topic::Storage);
                if saved == request.ours {
                    self.warn_of_unsaved_sources(request, &stored);
                } else {
                    self.warn_of(StorageError::Unavailable);
                }
                if !saved.own_cities().is_empty()
                    && !std::mem::replace(&mut self.saving.has_asked_for_persistence, true)
                {
                    self.jobs.effects.push(Effect::AskForPersistence);
                }
                // An import that was taken up during the save is still in the store.
                let mut unfinished = std::mem::replace(&mut self.saving.base, saved).unfinished;
                unfinished.retain(|id, _| !request.base.unfinished.contains_key(id));
                self.saving.base.unfinished.extend(unfinished);
                self.note_store(stored);
                self.take_other_tabs_changes();
            }
            Ok(SaveOutcome::Conflict { keys, stored }) => {
                self.note_store(stored);
                self.saving.conflict = keys;
                self.ask_about_conflict();
            }
            Ok(SaveOutcome::Emptied) => self.start_again_in_empty_store(),
            Err(error) => self.warn_of(error),
        }
    }

    fn warn_of_unsaved_sources(&mut self, request: &SaveRequest, stored: &Snapshot) {
        let is_new = |id: &&String| !request.base.file_ids().contains(id.as_str());
        let has_lost_sources = |id: &String| stored.files.get(id).is_some_and(|files| files.sources.is_empty());
        if request.files.iter().any(|(id, files)| is_new(&id) && !files.sources.is_empty() && has_lost_sources(id)) {
            let notice =
                Notice::remark(Topic::StorageSources, "Your work is saved without the files that it was read from.");
            self.notices.post(notice.details(["They are too large for this browser's storage. To read them another way on a later visit, add them again."]));
        }
    }

    /// Takes all that other tabs have saved, but for a record that is on screen or that this tab has changed since.
    fn take_other_tabs_changes(&mut self) {
        let (ours, saving) = (SavedWork::new(&self.workspace.kept), &mut self.saving);
        if ours.presets == saving.base.presets {
            saving.base.presets.clone_from(&saving.stored.presets);
            saving.last_attempt.presets.clone_from(&saving.stored.presets);
            self.workspace.kept.presets.clone_from(&saving.stored.presets);
        }
        let mut keys = store::changed_keys(&saving.base.records, &saving.stored.records);
        keys.retain(|key| key != self.workspace.key() && ours.records.get(key) == saving.base.records.get(key));
        keys.iter().for_each(|key| self.take_stored_record(key));
    }

    fn take_stored_record(&mut self, key: &str) {
        let record = self.saving.stored.records.get(key).cloned();
        for work in [&mut self.saving.base, &mut self.saving.last_attempt] {
            match record.clone() {
                Some(record) => work.records.insert(key.to_owned(), record),
                None => work.records.remove(key),
            };
        }
        self.travel(|workspace| workspace.replace(key, record.as_ref().map(StoredRecord::restore)));
    }

    fn ask_about_conflict(&mut self) {
        let records = self.saving.conflict.iter().filter_map(|key| self.workspace.kept.records.get(key));
        let names = words::list(records.map(|record| self.name_of(&record.city)), "and");
        let cities = if names.is_empty() { "a city that you removed" } else { &names };
        let notice = Notice::warning(
            Topic::Storage,
            format!("Another tab has saved other work on {cities}, so this one is not saving."),
        )
        .details(["Whichever you choose, the other stays in the list of cities."])
        .action("Keep this tab's work", Command::KeepThisTabsWork)
        .action("Open the other tab's", Command::OpenOtherTabsWork);
        self.notices.post(notice);
    }

    pub(super) fn open_other_tabs_work(&mut self) {
        for key in std::mem::take(&mut self.saving.conflict) {
            let copy_key = self.new_key();
            self.workspace.keep_copy(&key, &copy_key);
            self.take_stored_record(&key);
        }
        self.saving.is_sync_wanted = true;
    }

    /// Makes all of this tab's work new to the store. It is saved again only once the user changes something or asks,
    /// since they may have cleared the store on purpose.
    fn start_again_in_empty_store(&mut self) {
        let saving = &mut self.saving;
        let has_changes = saving.ours != saving.base;
        (saving.base, saving.stored, saving.store_id) = Default::default();
        (saving.is_paused, saving.is_sync_wanted) = (!has_changes, has_changes);
        // The files that came from the store may have gone with it, so a city that is open is written anew.
        saving.files.retain(|id, _| !self.cities.open.contains_key(id));
        if saving.ours.records.is_empty() && saving.ours.presets.is_empty() {
            (saving.is_paused, saving.is_sync_wanted) = (false, true);
            return;
        }
        let notice = Notice::warning(Topic::StorageEmptied, "The work saved in this browser has been cleared.");
        self.notices.post(if has_changes {
            notice.details(["This tab still had its work, and saves it again. Only a project file is safe from that."])
        } else {
            notice
                .details(["This tab still has its work, and saves it again if you change it."])
                .action("Save it again", Command::SaveAgain)
        });
    }

    fn warn_of(&mut self, error: StorageError) {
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

    pub(super) fn ask_to_clear(&mut self) {
        let notice = Notice::warning(Topic::Confirm, "Clear the saved work?")
            .details([
                "Your cities, pinned lines and presets will be gone from this browser. Files that you downloaded stay.",
            ])
            .action("Clear it", Command::ClearSavedWork);
        self.notices.post(notice.refusal("Keep it"));
    }

    pub(super) fn clear_saved_work(&mut self) {
        self.saving.is_clearing = true;
        self.jobs.start(Lane::Save, Job::ClearStorage);
    }

    pub(super) fn take_cleared(&mut self, result: Result<(), StorageError>) {
        match result {
            Ok(()) => self.jobs.effects.push(Effect::ReloadWithoutLink),
            Err(error) => {
                self.saving.is_clearing = false;
                self.warn_of(error);
            }
        }
    }
}
