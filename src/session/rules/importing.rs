//! The queue of work on files: what the user asks for, and what the reader is then asked.

use crate::blob::File;
use crate::city::{Flag, words};
use crate::import::Choices;
use crate::params::LinkedFiles;
use crate::reader::{ChoiceEdit, CityOnScreen, ReadProgress, Redraft, ToAdd, ToReader};
use crate::session::state::{ImportStep, ImportTask, Target};
use crate::session::{Command, Effect, Job, Lane, Notice, Session, Shared, Topic, UnderReview};
use crate::work::Record;

impl Session {
    /// Returns how far the reader is, while files are being read.
    pub fn read_progress(&self) -> Option<&ReadProgress> {
        (!self.imports.queue.is_empty()).then_some(&self.imports.progress)
    }

    pub fn under_review(&self) -> Option<&Shared<UnderReview>> {
        self.imports.review.as_ref()
    }

    /// Returns the files that were added and are in no city yet: they are under review, or wait for others.
    pub fn waiting_files(&self) -> &[File] {
        &self.imports.waiting
    }

    pub(super) fn is_importing(&self) -> bool {
        !self.imports.queue.is_empty() || self.imports.review.is_some()
    }

    pub(super) fn import_targets(&self) -> impl Iterator<Item = &Target> {
        self.imports
            .queue
            .iter()
            .map(|task| &task.target)
            .chain(self.imports.review.iter().map(|review| &review.target))
    }

    /// Returns the target's record as it stands now.
    pub(super) fn record_of<'a>(&'a self, target: &'a Target) -> &'a Record {
        if target.key == self.workspace.key() {
            return self.workspace.current();
        }
        self.workspace.kept.records.get(&target.key).unwrap_or(&target.record)
    }

    pub(super) fn target_on_screen(&self) -> Target {
        match &self.imports.review {
            Some(review) => review.target.clone(),
            None => Target { key: self.workspace.key().to_owned(), record: self.workspace.current().clone() },
        }
    }

    pub(super) fn enqueue(&mut self, step: ImportStep) {
        // What went wrong with earlier files stays in view until the user has had time to read it.
        if self.imports.queue.is_empty() {
            self.notices.clear(Topic::FilesRefused);
            self.notices.clear(Topic::FilesLeftOut);
        }
        self.imports.queue.push_back(ImportTask { step, target: self.target_on_screen() });
    }

    /// Queues a new reading of one of the user's cities, if its files have the names of a link's.
    pub(super) fn try_linked_reading(&mut self, files: &LinkedFiles) {
        let is_namesake = |record: &Record| {
            record
                .city
                .own()
                .is_some_and(|own| own.has_names_of(files) && own.choices != Choices::from_flags(&files.reading))
        };
        if let Some((key, record)) = self.workspace.kept_records().find(|(_, record)| is_namesake(record)) {
            let target = Target { key: key.clone(), record: record.clone() };
            self.imports.queue.push_back(ImportTask { step: ImportStep::TryLinkedReading, target });
        }
    }

    pub(super) fn edit_choices(&mut self, edit: ChoiceEdit) {
        // Edits that wait together take one reading. The first task is under way, so it cannot take any more.
        let target = self.target_on_screen();
        match self.imports.queue.iter_mut().skip(1).next_back() {
            Some(ImportTask { step: ImportStep::Edit(edits), target: earlier }) if earlier.key == target.key => {
                edits.push(edit)
            }
            _ => self.enqueue(ImportStep::Edit(vec![edit])),
        }
    }

    pub(super) fn ask_to_reset_choices(&mut self) {
        let flags = self.imports.review.as_ref().map(|review| review.set.choices.flags()).unwrap_or_default();
        if !flags.is_empty() {
            let title =
                format!("Take back your {}, and go back to the first guesses?", words::count(flags.len(), "choice"));
            let notice = Notice::warning(Topic::Confirm, title)
                .details(flags.iter().map(|flag| words::capitalised(&Flag::describe(flag)) + "."))
                .action("Take them back", Command::EditChoices(ChoiceEdit::Withdraw(flags)));
            self.notices.post(notice.refusal("Keep them"));
        }
    }

    pub(super) fn remove_file(&mut self, file: File) {
        let is_reviewed = self.imports.review.as_ref().is_some_and(|review| review.set.files.contains(&file));
        if !is_reviewed && self.imports.waiting.contains(&file) {
            self.imports.waiting.retain(|other| *other != file);
            self.notices.clear(Topic::FilesWaiting);
        } else {
            self.enqueue(ImportStep::Remove(file));
        }
    }

    pub(super) fn cancel_import(&mut self) {
        let is_reading = matches!(self.jobs.job(Lane::Import), Some(Job::Read(_)));
        self.jobs.cancel(Lane::Import);
        if is_reading {
            self.jobs.effects.push(Effect::RestartReader);
        }
        self.imports.queue.clear();
        if let Some(review) = self.imports.review.take() {
            self.imports.waiting.retain(|file| !review.set.files.contains(file));
            self.notices.clear(Topic::Confirm);
            self.notices.clear(Topic::FilesLeftOut);
        }
        if self.imports.waiting.is_empty() {
            self.notices.clear(Topic::FilesWaiting);
        }
    }

    /// Starts the first task of the queue, once the city that it may add to is open.
    pub(super) fn reconcile_imports(&mut self) {
        while let Some(task) = self.imports.queue.front().filter(|_| self.jobs.get(Lane::Import).is_none()) {
            let id = self.record_of(&task.target).city.id();
            if !self.cities.open.contains_key(id) && !self.cities.unopened.contains(id) {
                return;
            }
            self.imports.progress = ReadProgress::default();
            match self.imports.queue.front().and_then(|task| self.import_job(task)) {
                Some(job) => self.jobs.start(Lane::Import, job),
                None => self.skip_import_task(),
            }
        }
    }

    /// Drops a task that needs no reading. Removing the only file under review ends the review.
    fn skip_import_task(&mut self) {
        if let Some(ImportTask { step: ImportStep::Remove(file), .. }) = self.imports.queue.pop_front() {
            self.imports.waiting.retain(|other| *other != file);
            self.imports.review.take_if(|review| review.set.files == [file.clone()]);
        }
    }

    fn import_job(&self, ImportTask { step, target }: &ImportTask) -> Option<Job> {
        let on_screen = self.city_of(target);
        let reviewed = self.imports.review.as_ref().map(|review| review.set.clone());
        let awaited = self.linking.awaited.as_ref().map(|awaited| awaited.link.files.clone());
        let redraft = |set: Option<_>, removed, edits| {
            let has_files = set.is_some() || on_screen.is_some();
            has_files.then(|| {
                Job::Read(ToReader::Redraft(Redraft { set, on_screen: on_screen.clone(), removed, edits }.into()))
            })
        };
        match step {
            ImportStep::Fetch(addresses) => Some(Job::Fetch(addresses.clone())),
            ImportStep::Add(files) => {
                let request =
                    ToAdd { files: files.clone(), waiting: self.imports.waiting.clone(), reviewed, on_screen, awaited };
                Some(Job::Read(ToReader::Add(request.into())))
            }
            ImportStep::Remove(file) => {
                let files = reviewed.as_ref().map(|set| &set.files).or(on_screen.as_ref().map(|city| &city.files))?;
                let ends_review = reviewed.is_some() && files.len() == 1;
                (files.contains(file) && !ends_review)
                    .then(|| redraft(reviewed.clone(), Some(file.clone()), Vec::new()))?
            }
            ImportStep::Review(set) => redraft(set.clone().or(reviewed), None, Vec::new()),
            ImportStep::Edit(edits) => redraft(reviewed, None, edits.clone()),
            ImportStep::TryLinkedReading => {
                let as_linked = ChoiceEdit::ReplaceAll(Choices::from_flags(&awaited?.reading).into());
                on_screen
                    .as_ref()
                    .filter(|city| !city.files.is_empty())
                    .and_then(|_| redraft(None, None, vec![as_linked]))
            }
        }
    }

    fn city_of(&self, target: &Target) -> Option<CityOnScreen> {
        let city = &self.record_of(target).city;
        let base = self.cities.open.get(city.id())?;
        Some(CityOnScreen {
            packed: base.packed.clone(),
            summary: base.summary.clone(),
            is_example: city.own().is_none(),
            files: base.files.clone(),
            choices: city.own().map(|own| own.choices.clone()).unwrap_or_default(),
        })
    }
}
