//! From a set of files to the city on screen, by way of the review screen where something is in doubt.

use std::rc::Rc;

use leptos::prelude::*;
use nextline::internal::city::{Fix, words};
use nextline::internal::drawing::Layout;
use nextline::internal::import::{Choices, Contents, Problems};
use nextline::internal::plan::WorkerLost;
use nextline::internal::web::{Drafted, ReadProgress, ToReader};
use nextline::internal::work::{Dropped, Likeness, OwnCity, Work};

use super::cities::{BaseCity, Cities};
use super::draft::{Draft, DraftCity, Input, default_name, is_stand_in, own_city, stand_in_name};
use super::notices::{Notice, Notices, Topic};
use super::work::{WorkState, new_key};
use super::{Latest, Shared};
use crate::browser::files::{self, File};
use crate::browser::reader::{self, OnProgress};

#[derive(Clone, Copy)]
pub struct Importing {
    /// While files are being read.
    pub progress: RwSignal<Option<ReadProgress>>,
    /// The draft on the review screen.
    pub draft: RwSignal<Option<Shared<Draft>>>,
    /// Files that were added and are in no city yet: they are under review, or wait for others.
    pub waiting: RwSignal<Vec<File>>,
    /// The text ids of the stations of the doubt that the map shows.
    pub shown_doubt: RwSignal<Vec<String>>,
    /// The choices of the newest draft, which may still be on its way.
    choices: StoredValue<Choices>,
    /// The files that the reader holds.
    files_read: StoredValue<Vec<File>>,
    task: Latest,
    work: WorkState,
    cities: Cities,
    notices: Notices,
}

pub fn unusable(details: impl IntoIterator<Item = impl ToString>) -> Notice {
    Notice::error(Topic::Files, "These files cannot be used. The city on screen stays as it was.").details(details)
}

fn reader_lost(_: WorkerLost) -> Notice {
    Notice::reader_lost()
}

impl Importing {
    pub fn new(work: WorkState, cities: Cities, notices: Notices) -> Self {
        let (progress, draft, waiting, shown_doubt, choices, files_read, task) = Default::default();
        let importing =
            Self { progress, draft, waiting, shown_doubt, choices, files_read, task, work, cities, notices };
        Effect::new(move || {
            draft.track();
            cities.base.track();
            shown_doubt.set(Vec::new());
        });
        importing
    }

    pub fn is_under_way(self) -> bool {
        self.progress.read().is_some() || self.is_reviewing()
    }

    pub fn is_reviewing(self) -> bool {
        self.draft.read().is_some()
    }

    /// The files and the choices of the city on screen. Clean files stand in where it has none.
    pub(super) async fn input_on_screen(self) -> Result<Option<Input>, Notice> {
        let Some(base) = untrack(|| self.cities.current_base()) else { return Ok(None) };
        if !base.files.is_empty() {
            let choices = self.work.city.read_untracked().own().map(|own| own.choices.clone()).unwrap_or_default();
            return Ok(Some(Input { files: base.files.clone(), choices, earlier: Some(base) }));
        }
        let mut files = reader::clean_files(base.packed.clone(), false).await.map_err(reader_lost)?;
        for file in &mut files {
            file.name = stand_in_name(&base.summary, &file.name);
        }
        Ok(Some(Input { files, choices: Choices::default(), earlier: Some(base) }))
    }

    /// Opens the review screen for the files of the city on screen.
    pub fn review_current(self) {
        self.run(async move {
            if let Some(input) = self.input_on_screen().await? {
                self.show_for_review(self.make_draft(input).await?);
            }
            Ok(())
        });
    }

    pub(super) fn review(self, input: Input) {
        self.choices.set_value(input.choices.clone());
        self.run(async move {
            self.draft.set(Some(self.make_draft(input).await?));
            Ok(())
        });
    }

    pub(super) fn show_for_review(self, draft: Shared<Draft>) {
        self.choices.set_value(draft.input.choices.clone());
        self.draft.set(Some(draft));
    }

    pub fn change_choices(self, change: impl FnOnce(&mut Choices)) {
        if let Some(draft) = self.draft.get_untracked() {
            let mut choices = self.choices.get_value();
            change(&mut choices);
            self.review(Input { choices, ..draft.input.clone() });
        }
    }

    /// In the draft under review, or else in the city on screen.
    pub fn apply_fixes(self, fixes: Vec<Fix>) {
        let apply = move |choices: &mut Choices| fixes.iter().for_each(|fix| choices.apply(fix));
        if self.draft.read_untracked().is_some() {
            return self.change_choices(apply);
        }
        self.run(async move {
            let Some(mut input) = self.input_on_screen().await? else { return Ok(()) };
            apply(&mut input.choices);
            let draft = self.make_draft(input).await?;
            if draft.city.is_ok() {
                self.accept(&draft)
            } else {
                self.show_for_review(draft)
            }
            Ok(())
        });
    }

    /// Files under review are dropped.
    pub fn cancel(self) {
        self.task.abort();
        if self.progress.read_untracked().is_some() {
            self.restart_reader();
        }
        if let Some(draft) = self.draft.get_untracked() {
            self.waiting.write().retain(|file| !draft.input.files.contains(file));
        }
        self.draft.set(None);
        self.progress.set(None);
    }

    /// Gives back the reader's memory, and with it the files that it holds.
    pub(super) fn restart_reader(self) {
        self.files_read.set_value(Vec::new());
        reader::restart();
    }

    /// Shows progress until the task is done, and then its notice if it fails.
    pub(super) fn run(self, task: impl Future<Output = Result<(), Notice>> + 'static) {
        self.notices.clear(Topic::Files);
        self.progress.set(Some(ReadProgress::default()));
        self.task.run(async move {
            self.work.started().await;
            if let Err(notice) = task.await {
                self.notices.post(notice);
            }
            self.progress.set(None);
        });
    }

    pub(super) async fn open_project(self, file: &File) -> Result<(), Notice> {
        let opened = BaseCity::from_project(new_key(), file).await;
        let (base, stored) = opened.map_err(|error| unusable(error.to_string().lines()))?;
        let (mut work, skipped) = stored.restore();
        let linked = self.is_awaited(&base).then(|| self.work.link());
        if let Some(link) = &linked {
            work = Work::from_link(link);
        }
        let dropped = work.fit_to(&base.summary.network);
        let (addresses, file_names) = match &file.address {
            Some(address) => (vec![address.clone()], Vec::new()),
            None => (Vec::new(), vec![file.name.clone()]),
        };
        let city = OwnCity { addresses, file_names, ..own_city(&base, stored.choices()) };
        let warning = self.warning_if_not_awaited(&base);
        self.cities.remember(Shared::new(base));
        self.draft.set(None);
        self.work.switch(|workspace| workspace.add_city(city, work, &new_key()));
        self.work.to_select.set(linked.unwrap_or_default().shown);
        self.work.warn_of_skipped(&skipped);
        self.warn_of_dropped(&dropped);
        if let Some(notice) = warning {
            self.notices.post(notice);
        }
        Ok(())
    }

    fn on_progress(self) -> Option<OnProgress> {
        // A report may still come after the user has cancelled.
        Some(Rc::new(move |report| {
            if self.progress.read_untracked().is_some() {
                self.progress.set(Some(report));
            }
        }))
    }

    /// Hands the files to the reader.
    pub(super) async fn read(self, files: &[File]) -> Result<Contents, Notice> {
        self.files_read.set_value(Vec::new());
        let (names, attachments) = files::attach(files);
        let reply =
            reader::ask::<Result<Contents, Problems>>(&ToReader::Read { names }, attachments, self.on_progress()).await;
        let contents = reply.map_err(reader_lost)?.body.map_err(|problems| unusable(&problems.0))?;
        self.files_read.set_value(files.to_vec());
        Ok(contents)
    }

    pub(super) async fn make_draft(self, input: Input) -> Result<Shared<Draft>, Notice> {
        if *self.files_read.read_value() != input.files || !reader::is_alive() {
            self.read(&input.files).await?;
        }
        let stands_in = input.earlier.as_ref().filter(|_| input.files.iter().any(is_stand_in));
        let inherited = stands_in.map(|earlier| earlier.summary.provenance.clone().into());
        let request = ToReader::Draft { choices: input.choices.clone(), inherited };
        let mut reply = reader::ask(&request, Vec::new(), self.on_progress()).await.map_err(reader_lost)?;
        let Drafted { city, review } = reply.body;
        let city = city.map(|city| {
            let layout = Shared::new(Layout::new(&city.summary.network));
            let base = BaseCity::without_files(new_key(), city, reply.attachments.swap_remove(0));
            DraftCity { base: Shared::new(BaseCity { files: input.files.clone(), ..base }), layout }
        });
        Ok(Shared::new(Draft { input, city, review }))
    }

    /// Whether it is the very city that the awaited link was made with.
    pub(super) fn is_awaited(self, city: &BaseCity) -> bool {
        let awaited = self.work.awaited.get_untracked();
        awaited.is_some_and(|link| link.files.fingerprint.as_ref() == Some(&city.fingerprint))
    }

    /// A warning, if the awaited link says which city it was made with, and that is another.
    fn warning_if_not_awaited(self, city: &BaseCity) -> Option<Notice> {
        let files = self.work.awaited.get_untracked()?.files.clone();
        files.fingerprint.as_ref().filter(|&wanted| *wanted != city.fingerprint)?;
        let sources = words::list(files.sources(), "and");
        let title = "These files give another city than the link was made with, so the answer may differ.";
        Some(Notice::warning(Topic::LinkFiles, title).details([format!("The sender's was read from {sources}.")]))
    }

    /// Makes a draft the city on screen.
    pub fn accept(self, draft: &Draft) {
        let Ok(DraftCity { base, .. }) = &draft.city else { return };
        let on_screen = untrack(|| self.cities.current_base());
        let (mut city, likeness) =
            (own_city(base, draft.input.choices.clone()), draft.likeness(base, on_screen.as_ref()));
        let given_name = self.work.city.read_untracked().own().and_then(|own| own.name.clone());
        if likeness == Likeness::NewReading && given_name != on_screen.map(|old| default_name(&old.summary)) {
            city.name = given_name.or(city.name);
        }
        let awaited = self.work.awaited.get_untracked();
        let needs_more = awaited.clone().filter(|link| !self.is_awaited(base) && base.files.len() < link.files.count());
        let linked = awaited.filter(|_| needs_more.is_none()).map(|_| self.work.link());
        let warning = self.warning_if_not_awaited(base).filter(|_| linked.is_some());

        self.cities.remember(base.clone());
        self.draft.set(None);
        self.waiting.write().retain(|file| !draft.input.files.contains(file));
        let (network, work) = (&base.summary.network, linked.as_ref().map(Work::from_link));
        let dropped = self.work.switch(|workspace| workspace.add_files(city, network, likeness, work, &new_key()));
        self.work.to_select.set(linked.unwrap_or_default().shown);
        self.work.set_awaited(needs_more);
        self.warn_of_dropped(&dropped);
        if let Some(notice) = warning {
            self.notices.post(notice);
        }
    }

    fn warn_of_dropped(self, dropped: &[Dropped]) {
        self.notices.warn_of(Topic::DroppedWork, "These do not fit this city's stations, and were left out.", dropped);
    }
}
