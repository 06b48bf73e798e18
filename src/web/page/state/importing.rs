//! From the user's files to a city, by way of the review screen where something is in doubt.

use std::rc::Rc;

use leptos::prelude::*;
use nextline::internal::city::{Network, Station};
use nextline::internal::drawing::Layout;
use nextline::internal::import::{Choices, Contents, Problems, Review};
use nextline::internal::plan::WorkerLost;
use nextline::internal::store::is_project;
use nextline::internal::web::{Drafted, ReadProgress, ToReader};
use nextline::internal::work::{Dropped, Likeness, OwnCity};

use super::cities::{BaseCity, Cities};
use super::notices::{Notice, Notices, Topic};
use super::work::{WorkState, new_key};
use super::{Latest, Shared};
use crate::browser::files::{self, File};
use crate::browser::reader::{self, OnProgress};

/// Files to read, and how.
#[derive(Clone, Default)]
pub struct Input {
    pub files: Vec<File>,
    pub choices: Choices,
    /// Where the files were fetched from, if they were.
    pub addresses: Vec<String>,
}

/// What the reader makes of some input.
pub struct Draft {
    pub input: Input,
    pub city: Result<DraftCity, Problems>,
    pub review: Review,
}

#[derive(Clone)]
pub struct DraftCity {
    pub base: Shared<BaseCity>,
    pub layout: Shared<Layout>,
}

#[derive(Clone, Copy)]
pub struct Importing {
    /// While files are being read.
    pub progress: RwSignal<Option<ReadProgress>>,
    /// The draft on the review screen.
    pub draft: RwSignal<Option<Shared<Draft>>>,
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
        let (progress, draft, choices, files_read, task) = Default::default();
        Self { progress, draft, choices, files_read, task, work, cities, notices }
    }

    pub fn is_under_way(self) -> bool {
        self.progress.read().is_some() || self.is_reviewing()
    }

    pub fn is_reviewing(self) -> bool {
        self.draft.read().is_some()
    }

    /// Reads files once they are at hand: chosen, dropped or fetched.
    pub fn add(self, input: impl Future<Output = Result<Input, Notice>> + 'static) {
        self.run(async move { self.read_new(input.await?).await });
    }

    pub fn add_files(self, files: impl Future<Output = Vec<File>> + 'static) {
        self.add(async move { Ok(Input { files: files.await, ..Input::default() }) });
    }

    /// Opens the review screen for the files of the city on screen.
    pub fn review_current(self) {
        if let (Some(base), Some(own)) = (self.cities.current_base(), self.work.city.get().own()) {
            self.review(Input {
                files: base.files.clone(),
                choices: own.choices.clone(),
                addresses: own.addresses.clone(),
            });
        }
    }

    fn review(self, input: Input) {
        self.choices.set_value(input.choices.clone());
        self.run(async move {
            self.draft.set(Some(self.make_draft(input).await?));
            Ok(())
        });
    }

    pub fn change_choices(self, change: impl FnOnce(&mut Choices)) {
        if let Some(draft) = self.draft.get_untracked() {
            let mut choices = self.choices.get_value();
            change(&mut choices);
            self.review(Input { choices, ..draft.input.clone() });
        }
    }

    pub fn cancel(self) {
        self.task.abort();
        if self.progress.read_untracked().is_some() {
            self.restart_reader();
        }
        self.draft.set(None);
        self.progress.set(None);
    }

    /// Gives back the reader's memory, and with it the files that it holds.
    pub(super) fn restart_reader(self) {
        self.files_read.set_value(Vec::new());
        reader::restart();
    }

    fn run(self, task: impl Future<Output = Result<(), Notice>> + 'static) {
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

    async fn read_new(self, mut input: Input) -> Result<(), Notice> {
        for file in &input.files {
            if is_project(&file.name, &file.start().await) {
                return match input.files.len() {
                    1 => self.open_project(file).await,
                    _ => Err(unusable([format!("{}: A project holds its own city. Add it alone.", file.name)])),
                };
            }
        }
        if input.files.is_empty() {
            return Ok(());
        }
        if !self.read(&input.files).await?.has_network
            && let Some(mut earlier) = self.input_to_complete().await?
        {
            earlier.files.retain(|old| input.files.iter().all(|new| new.name != old.name));
            input.files = [earlier.files, input.files].concat();
            input.choices = earlier.choices;
        }
        self.choices.set_value(input.choices.clone());
        let draft = self.make_draft(input).await?;
        let has_doubtful_guess = draft.review.questions.iter().any(|question| question.doubtful);
        match &draft.city {
            Ok(_) if !draft.review.in_doubt => self.accept(&draft),
            Err(problems) if !has_doubtful_guess => {
                let mut notice = unusable(&problems.0);
                if !draft.review.questions.is_empty() {
                    let input = draft.input.clone();
                    notice = notice.action("Check the guesses", move || self.review(input.clone()));
                }
                return Err(notice);
            }
            _ => self.draft.set(Some(draft)),
        }
        Ok(())
    }

    /// What files without a network go with: those under review, else the network on screen.
    async fn input_to_complete(self) -> Result<Option<Input>, Notice> {
        if let Some(draft) = self.draft.get_untracked() {
            return Ok(Some(draft.input.clone()));
        }
        let Some(base) = untrack(|| self.cities.current_base()) else { return Ok(None) };
        if !base.files.is_empty() {
            let choices = self.work.city.read_untracked().own().map(|own| own.choices.clone()).unwrap_or_default();
            return Ok(Some(Input { files: base.files.clone(), choices, ..Input::default() }));
        }
        let mut files = reader::clean_files(base.packed.clone(), false).await.map_err(reader_lost)?;
        for file in &mut files {
            file.name = format!("{} ({})", base.summary.name(), file.name);
        }
        Ok(Some(Input { files, ..Input::default() }))
    }

    async fn open_project(self, file: &File) -> Result<(), Notice> {
        let opened = BaseCity::from_project(new_key(), file).await;
        let (base, stored) = opened.map_err(|error| unusable(error.to_string().lines()))?;
        let (mut work, skipped) = stored.restore();
        let dropped = work.fit_to(&base.summary.network);
        let city = own_city(&base, &Input { choices: stored.choices(), ..Input::default() });
        self.cities.remember(Shared::new(base));
        self.draft.set(None);
        self.work.switch(|workspace| workspace.add_city(city, work, &new_key()));
        self.work.warn_of_skipped(&skipped);
        self.warn_of_dropped(&dropped);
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
    async fn read(self, files: &[File]) -> Result<Contents, Notice> {
        self.files_read.set_value(Vec::new());
        let (names, attachments) = files::attach(files);
        let reply =
            reader::ask::<Result<Contents, Problems>>(&ToReader::Read { names }, attachments, self.on_progress()).await;
        let contents = reply.map_err(reader_lost)?.body.map_err(|problems| unusable(&problems.0))?;
        self.files_read.set_value(files.to_vec());
        Ok(contents)
    }

    async fn make_draft(self, input: Input) -> Result<Shared<Draft>, Notice> {
        if *self.files_read.read_value() != input.files || !reader::is_alive() {
            self.read(&input.files).await?;
        }
        let request = ToReader::Draft { choices: input.choices.clone() };
        let mut reply = reader::ask(&request, Vec::new(), self.on_progress()).await.map_err(reader_lost)?;
        let Drafted { city, review } = reply.body;
        let city = city.map(|city| {
            let is_network =
                |file: &&File| review.files.iter().any(|role| role.is_network && role.name.starts_with(&file.name));
            let layout = Shared::new(Layout::new(&city.summary.network));
            let base = BaseCity {
                files: input.files.clone(),
                network_files: input.files.iter().filter(is_network).cloned().collect(),
                ..BaseCity::without_files(new_key(), city, reply.attachments.swap_remove(0))
            };
            DraftCity { base: Shared::new(base), layout }
        });
        Ok(Shared::new(Draft { input, city, review }))
    }

    /// Makes a draft the city on screen.
    pub fn accept(self, draft: &Draft) {
        let Ok(DraftCity { base, .. }) = &draft.city else { return };
        let (city, network) = (own_city(base, &draft.input), &base.summary.network);
        let on_screen = untrack(|| self.cities.current_base());
        let likeness = match on_screen.filter(|old| is_same_city(&old.summary.network, network)) {
            Some(old) if base.summary.has_estimated_demand() && !old.summary.has_estimated_demand() => {
                Likeness::SameCityWithLessData
            }
            Some(_) => Likeness::SameCity,
            None => Likeness::OtherCity,
        };
        self.cities.remember(base.clone());
        self.draft.set(None);
        let dropped = self.work.switch(|workspace| workspace.add_files(city, network, likeness, &new_key()));
        self.warn_of_dropped(&dropped);
        if likeness == Likeness::SameCityWithLessData {
            let notice = Notice::warning(Topic::Files, "These files have no demand, so it is estimated.");
            self.notices.post(
                notice.details(["Add the demand file too. The city as you had it is still in the list of cities."]),
            );
        }
    }

    fn warn_of_dropped(self, dropped: &[Dropped]) {
        self.notices.warn_of(Topic::DroppedWork, "These do not fit this city's stations, and were left out.", dropped);
    }
}

fn own_city(base: &BaseCity, input: &Input) -> OwnCity {
    // Files seldom give their city a name, and the list of cities must tell them apart.
    let first_file = base.network_files.first().map(|file| file.name.clone());
    let name = base.summary.provenance.name.clone().or(first_file);
    OwnCity { id: base.id.clone(), name, addresses: input.addresses.clone(), choices: input.choices.clone() }
}

/// Whether most of the old stations are still there, under the same ids and within a kilometre.
fn is_same_city(old: &Network, new: &Network) -> bool {
    let stays = |station: &&Station| {
        new.find(&station.id).is_some_and(|it| new.position(it).straight_km(station.position) < 1.0)
    };
    2 * old.stations().iter().filter(stays).count() > old.station_count()
}
