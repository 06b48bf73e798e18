//! Keeps files that are in no city yet, and the user's choices about them, from one visit to the next.

use std::collections::BTreeMap;

use super::linking::is_bare;
use super::placing::waiting_notice;
use crate::blob::File;
use crate::city::words;
use crate::reader::{FileSet, with_files};
use crate::session::state::{ImportStep, ImportTask, Target};
use crate::session::{Command, Notice, Session, Topic};
use crate::store::{StoredChoices, StoredFiles, UnfinishedImport};

impl Session {
    /// Returns the files under review, or about to be, with their target.
    fn reviewed(&self) -> Option<(&FileSet, &Target)> {
        let queued = self.imports.queue.iter().find_map(|task| match &task.step {
            ImportStep::Review(Some(set)) => Some((set, &task.target)),
            _ => None,
        });
        self.imports.review.as_ref().map(|review| (&review.set, &review.target)).or(queued)
    }

    /// Gives the unfinished files a new id whenever they change, since the files of an id are stored only once.
    pub(super) fn reconcile_unfinished_import(&mut self) {
        let mut files = self.reviewed().map(|(set, _)| set.files.clone()).unwrap_or_default();
        let waiting: Vec<File> = self.imports.waiting.iter().filter(|file| !files.contains(file)).cloned().collect();
        files.extend(waiting);
        if self.imports.saved_as.as_ref().map_or(&[][..], |(_, saved)| saved) == files {
            return;
        }
        if let Some((id, _)) = self.imports.saved_as.take() {
            self.saving.files.remove(&id);
        }
        if !files.is_empty() {
            let id = self.new_key();
            self.saving.files.insert(id.clone(), StoredFiles { project: None, sources: files.clone() });
            self.imports.saved_as = Some((id, files));
        }
    }

    /// Returns the unfinished imports that this tab saves, by their ids.
    pub(super) fn unfinished_imports(&self) -> BTreeMap<String, UnfinishedImport> {
        let mut imports = self.imports.set_aside.clone();
        if let Some((id, files)) = &self.imports.saved_as {
            let waiting =
                (0..files.len()).filter(|&position| self.imports.waiting.contains(&files[position])).collect();
            let mut import =
                UnfinishedImport { record: self.workspace.key().to_owned(), waiting, ..UnfinishedImport::default() };
            if let Some((set, target)) = self.reviewed() {
                import.record.clone_from(&target.key);
                (import.reviewed_count, import.is_new_reading) = (set.files.len(), set.is_new_reading);
                import.choices = StoredChoices::new(&set.choices);
            }
            imports.insert(id.clone(), import);
        }
        imports
    }

    /// Ends the review. Unless `next` carries it on, it is set aside and saved, for the user to take up again.
    pub(super) fn close_review(&mut self, next: Option<&FileSet>) {
        let Some(review) = self.imports.review.take() else { return };
        let (FileSet { files, choices, .. }, flags) = (&review.set, review.set.choices.flags());
        let is_in_next = |old: &File| next.is_some_and(|next| next.files.iter().any(|new| new.name == old.name));
        let is_carried_on = if flags.is_empty() { files.iter().any(is_in_next) } else { files.iter().all(is_in_next) };
        if is_carried_on {
            return;
        }
        self.imports.waiting.retain(|file| !files.contains(file) || is_in_next(file));
        let (id, choices) = (self.new_key(), StoredChoices::new(choices));
        let import = UnfinishedImport {
            reviewed_count: files.len(),
            waiting: (0..files.len()).collect(),
            choices,
            ..UnfinishedImport::default()
        };
        self.saving.files.insert(id.clone(), StoredFiles { project: None, sources: files.clone() });
        self.imports.set_aside.insert(id.clone(), import);
        let title = format!("The review of {} is not finished.", self.names_of_stored(&id));
        let notice = Notice::warning(Topic::FilesUnfinished, title)
            .details(flags.iter().map(|flag| format!("You chose to {}.", flag.describe())));
        self.notices.post(
            notice
                .action("Go on with it", Command::ResumeImport(id.clone()))
                .action("Discard it", Command::DiscardImport(id)),
        );
    }

    /// Takes up the latest import that was left where this visit starts, and offers the latest of the others.
    pub(super) fn offer_unfinished_import(&mut self) {
        let mut ids: Vec<String> = self.saving.stored.unfinished.keys().cloned().collect();
        if let Some(position) = ids.iter().rposition(|id| self.was_left_here(id)) {
            self.resume_import(&ids.remove(position));
        }
        if let Some(id) = ids.pop() {
            let notice = Notice::remark(Topic::FilesUnfinished, "Files that you added earlier are in no city yet.")
                .details([self.names_of_stored(&id)])
                .action("Go on with them", Command::ResumeImport(id.clone()))
                .action("Discard them", Command::DiscardImport(id));
            self.notices.post(notice);
        }
    }

    /// Returns whether this visit goes on from a stored import: it is a reload, has no link, or awaits those files.
    fn was_left_here(&self, id: &str) -> bool {
        let (record, address) = (&self.saving.stored.unfinished[id].record, &self.linking.first_address);
        let is_awaited =
            |file: &File| self.awaited().is_some_and(|awaited| awaited.link.files.names.contains(&file.name));
        let is_set_aside = record.is_empty();
        !is_set_aside
            && (is_bare(address)
                || address.key.as_ref() == Some(record)
                || self.stored_sources(id).iter().any(is_awaited))
    }

    fn stored_sources(&self, id: &str) -> Vec<File> {
        self.saving.files.get(id).map(|files| files.sources.clone()).unwrap_or_default()
    }

    fn names_of_stored(&self, id: &str) -> String {
        words::list(self.stored_sources(id).iter().map(|file| &file.name), "and")
    }

    pub(super) fn resume_import(&mut self, id: &str) {
        let Some(import) = self.take_unfinished(id) else { return };
        let (files, choices) = (self.stored_sources(id), import.choices.restore());
        let waiting: Vec<File> = import.waiting.iter().filter_map(|&position| files.get(position).cloned()).collect();
        // The files that have been added since may be the rest of their city.
        if !self.imports.waiting.is_empty()
            && !waiting.is_empty()
            && (choices.flags().is_empty() || self.awaited().is_some())
        {
            return self.enqueue(ImportStep::Add(waiting));
        }
        self.imports.waiting = with_files(&waiting, &self.imports.waiting);
        if let Some(reviewed) = files.get(..import.reviewed_count).filter(|reviewed| !reviewed.is_empty()) {
            let kept = self
                .workspace
                .kept
                .records
                .get(&import.record)
                .map(|record| Target { key: import.record.clone(), record: record.clone() });
            let target = kept.unwrap_or_else(|| self.target_on_screen());
            let is_new_reading = import.is_new_reading && target.key == import.record;
            let set = FileSet { files: reviewed.to_vec(), choices, is_new_reading };
            self.imports.queue.push_back(ImportTask { step: ImportStep::Review(Some(set)), target });
        } else if !waiting.is_empty() {
            self.notices.post(waiting_notice());
        }
        if self.imports.saved_as.is_none() && !files.is_empty() {
            self.imports.saved_as = Some((id.to_owned(), files));
        }
    }

    /// Makes an import this tab's to finish. Once it is in the base and not in this tab's work, the next save deletes it.
    pub(super) fn take_unfinished(&mut self, id: &str) -> Option<UnfinishedImport> {
        let stored = self.saving.stored.unfinished.get(id).cloned();
        self.saving.base.unfinished.extend(stored.clone().map(|import| (id.to_owned(), import)));
        self.saving.is_sync_wanted = true;
        self.imports.set_aside.remove(id).or(stored)
    }
}
