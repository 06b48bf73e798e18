//! Keeps files that are in no city yet, and the user's choices about them, from one visit to the next.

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

    /// Returns this tab's unfinished import, with its id.
    pub(super) fn unfinished_import(&self) -> Option<(String, UnfinishedImport)> {
        let (id, files) = self.imports.saved_as.as_ref()?;
        let waiting = (0..files.len()).filter(|&position| self.imports.waiting.contains(&files[position])).collect();
        let mut import =
            UnfinishedImport { record: self.workspace.key().to_owned(), waiting, ..UnfinishedImport::default() };
        if let Some((set, target)) = self.reviewed() {
            import.record.clone_from(&target.key);
            (import.reviewed_count, import.is_new_reading) = (set.files.len(), set.is_new_reading);
            import.choices = StoredChoices::new(&set.choices);
        }
        Some((id.clone(), import))
    }

    /// Takes up the latest unfinished import after a reload, or on a visit without a link. Otherwise it only offers to.
    pub(super) fn offer_unfinished_import(&mut self) {
        let Some((id, import)) = self.saving.stored.unfinished.last_key_value() else { return };
        let (id, address) = (id.clone(), &self.linking.first_address);
        let is_reload = address.key.as_ref() == Some(&import.record);
        if is_bare(address) || is_reload {
            return self.resume_import(&id);
        }
        let names = words::list(self.stored_sources(&id).iter().map(|file| &file.name), "and");
        let notice = Notice::remark(Topic::FilesUnfinished, "Files that you added earlier are in no city yet.")
            .details([names])
            .action("Go on with them", Command::ResumeImport(id.clone()))
            .action("Discard them", Command::DiscardImport(id));
        self.notices.post(notice);
    }

    fn stored_sources(&self, id: &str) -> Vec<File> {
        self.saving.files.get(id).map(|files| files.sources.clone()).unwrap_or_default()
    }

    pub(super) fn resume_import(&mut self, id: &str) {
        let Some(import) = self.saving.stored.unfinished.get(id).cloned() else { return };
        let files = self.stored_sources(id);
        self.saving.base.unfinished.insert(id.to_owned(), import.clone());
        let waiting: Vec<File> = import.waiting.iter().filter_map(|&position| files.get(position).cloned()).collect();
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
            let set = FileSet { files: reviewed.to_vec(), choices: import.choices.restore(), is_new_reading };
            self.imports.queue.push_back(ImportTask { step: ImportStep::Review(Some(set)), target });
        } else if !waiting.is_empty() {
            self.notices.post(waiting_notice());
        }
        if self.imports.saved_as.is_none() && !files.is_empty() {
            self.imports.saved_as = Some((id.to_owned(), files));
        }
    }

    /// An import that is in the base and not in this tab's work is deleted by the next save.
    pub(super) fn discard_import(&mut self, id: &str) {
        if let Some(import) = self.saving.stored.unfinished.get(id) {
            self.saving.base.unfinished.insert(id.to_owned(), import.clone());
            self.saving.is_sync_wanted = true;
        }
    }
}
