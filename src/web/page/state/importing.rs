//! From the user's files to a city, by way of the review screen where something is in doubt.

use std::rc::Rc;

use futures::future::LocalBoxFuture;
use leptos::prelude::*;
use nextline::internal::city::Station;
use nextline::internal::drawing::Layout;
use nextline::internal::import::{Choices, Problems, Review, clean};
use nextline::internal::plan::CrewLost;
use nextline::internal::report::{Work, is_project};
use nextline::internal::web::{Drafted, ToReader};
use wasm_bindgen::JsCast;

use super::cities::{Base, open_project};
use super::{App, Latest, Notice, OWN, Shared, State, Step};
use crate::browser::files::{self, File};
use crate::browser::workers::{self, OnProgress};

const UNUSABLE: &str = "These files cannot be used. The city on screen stays as it was.";

/// What the reader makes of some files under some choices.
pub struct Draft {
    pub city: Result<(Shared<Base>, Shared<Layout>), Problems>,
    pub review: Review,
    pub choices: Choices,
    files: Vec<File>,
    /// Where the files were fetched from, if they were.
    addresses: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Importing {
    /// The file being read, and the share of it that is.
    pub reading: RwSignal<Option<(String, f64)>>,
    /// The draft on the review screen.
    pub draft: RwSignal<Option<Shared<Draft>>>,
    /// The choices that the newest draft will have.
    choices: StoredValue<Choices>,
    /// The files that the reader holds.
    held: StoredValue<Vec<File>>,
    task: Latest,
}

impl Importing {
    pub fn is_under_way(self) -> bool {
        self.reading.read().is_some() || self.draft.read().is_some()
    }

    pub fn is_under_way_untracked(self) -> bool {
        untrack(|| self.is_under_way())
    }
}

impl State {
    pub fn add_files(self: App, files: Vec<File>) {
        self.import(self.read_new(files, Vec::new()));
    }

    pub fn add_dropped(self: App, files: LocalBoxFuture<'static, Vec<File>>) {
        self.import(async move { self.read_new(files.await, Vec::new()).await });
    }

    /// Fetches the files that the link names: at once from this site, and from any other only if the user agrees.
    pub(super) fn offer_linked_data(self: App) {
        let link = self.address.link.get_untracked();
        self.notices.clear("data");
        let is_loaded = self.has_own_city() && *self.saving.own_addresses.read_value() == link.data;
        if link.data.is_empty() || link.example.is_some() || is_loaded {
            return;
        }
        let here = gloo::utils::window().location();
        let origin_of =
            |address: &str| web_sys::Url::new_with_base(address, &here.href().ok()?).ok().map(|url| url.origin());
        if link.data.iter().all(|address| origin_of(address) == here.origin().ok()) && !self.has_own_city() {
            return self.fetch_data(link.data);
        }
        let title = if self.has_own_city() {
            "This link names data files, which would replace your own city. Fetch them?"
        } else {
            "This link names data files on another site. Fetch them?"
        };
        let notice = Notice::warning("data", title).details(link.data.clone());
        let decline = move || self.change_link(Step::Same, |link| link.data.clear());
        self.notices.post(
            notice
                .action("Fetch the files", move || self.fetch_data(link.data.clone()))
                .action("Do not fetch", decline),
        );
    }

    pub fn fetch_data(self: App, addresses: Vec<String>) {
        self.import(async move {
            let fetched = futures::future::join_all(addresses.iter().map(|address| files::fetch(address))).await;
            let faults: Vec<String> = fetched.iter().filter_map(|file| file.clone().err()).collect();
            if faults.is_empty() {
                self.read_new(fetched.into_iter().flatten().collect(), addresses).await
            } else {
                Err(Notice::error("files", UNUSABLE).details(faults))
            }
        });
    }

    /// Opens the review screen for the files of the city on screen.
    pub fn review_again(self: App, files: Vec<File>, choices: Choices) {
        let addresses = self.saving.own_addresses.get_value();
        self.import(async move {
            self.read(&files).await?;
            self.importing.draft.set(Some(self.draft(files, choices, addresses).await?));
            Ok(())
        });
    }

    pub fn change_choices(self: App, change: impl FnOnce(&mut Choices)) {
        let Some(draft) = self.importing.draft.get_untracked() else { return };
        self.importing.choices.update_value(change);
        self.import(async move {
            self.importing.draft.set(Some(
                self.draft(draft.files.clone(), self.importing.choices.get_value(), draft.addresses.clone()).await?,
            ));
            Ok(())
        });
    }

    pub fn cancel_import(self: App) {
        self.importing.task.abort();
        if self.importing.reading.read_untracked().is_some() {
            workers::restart_reader();
        }
        self.importing.draft.set(None);
        self.end_reading();
    }

    fn import(self: App, work: impl Future<Output = Result<(), Notice>> + 'static) {
        self.notices.clear("files");
        self.importing.reading.set(Some((String::new(), 0.0)));
        self.importing.task.run(async move {
            if let Err(notice) = work.await {
                self.notices.post(notice);
            }
            self.end_reading();
        });
    }

    fn end_reading(self: App) {
        self.importing.reading.set(None);
        // Start-up opens no city while files are being added.
        if self.cities.base.read_untracked().is_none() && !self.importing.is_under_way_untracked() {
            self.open_city();
        }
    }

    async fn read_new(self: App, mut files: Vec<File>, addresses: Vec<String>) -> Result<(), Notice> {
        for file in &files {
            if is_project(&file.name, &file.start().await) {
                return self.read_project(file, files.len()).await;
            }
        }
        if files.is_empty() {
            return Ok(());
        }
        let mut choices = Choices::default();
        if !self.read(&files).await?
            && let Some((earlier, earlier_choices)) = self.files_to_complete().await?
        {
            let earlier: Vec<File> =
                earlier.into_iter().filter(|old| files.iter().all(|new| new.name != old.name)).collect();
            (files, choices) = ([earlier, files].concat(), earlier_choices);
            self.read(&files).await?;
        }
        let draft = self.draft(files, choices, addresses).await?;
        match &draft.city {
            Ok(_) if !draft.review.in_doubt => self.accept(&draft),
            Err(problems) if draft.review.questions.iter().all(|question| !question.doubtful) => {
                let notice = Notice::error("files", UNUSABLE).problems(problems);
                let (files, has_guesses) = (draft.files.clone(), !draft.review.questions.is_empty());
                return Err(if has_guesses {
                    notice.action("Check the guesses", move || self.review_again(files.clone(), Choices::default()))
                } else {
                    notice
                });
            }
            _ => self.importing.draft.set(Some(draft)),
        }
        Ok(())
    }

    /// What files without a network go with: those under review, else the network on screen.
    async fn files_to_complete(&self) -> Result<Option<(Vec<File>, Choices)>, Notice> {
        let about_network = |choices: &Choices| Choices {
            joins: choices.joins.clone(),
            splits: choices.splits.clone(),
            ..Choices::default()
        };
        if let Some(draft) = self.importing.draft.get_untracked() {
            return Ok(Some((draft.files.clone(), about_network(&draft.choices))));
        }
        let Some(base) = self.cities.base.get_untracked() else { return Ok(None) };
        if !base.network_files.is_empty() {
            return Ok(Some((base.network_files.clone(), about_network(&base.choices))));
        }
        let request = ToReader::WriteNetwork { city: base.summary.clone(), line: Vec::new(), as_gtfs: false };
        let ((), written) = workers::ask_reader(&request, Vec::new(), None).await.map_err(broke_off)?;
        let network = written.into_iter().map(|blob| File {
            name: format!("{} ({})", base.summary.name(), clean::NETWORK_FILE),
            blob: blob.unchecked_into(),
        });
        Ok(Some((network.collect(), Choices::default())))
    }

    async fn read_project(&self, file: &File, files: usize) -> Result<(), Notice> {
        let refuse = |details| Notice::error("files", UNUSABLE).details(details);
        if files > 1 {
            return Err(refuse(vec![format!("{}: A project holds its own city. Add it alone.", file.name)]));
        }
        let (base, work) = open_project(file).await.map_err(refuse)?;
        self.take_link(&work.link);
        self.adopt(Shared::new(base), work, Vec::new());
        Ok(())
    }

    fn on_progress(&self) -> Option<OnProgress> {
        let reading = self.importing.reading;
        Some(Rc::new(move |file, share| {
            reading.update(|reading| reading.iter_mut().for_each(|reading| *reading = (file.clone(), share)))
        }))
    }

    /// Whether the files hold a network.
    async fn read(&self, files: &[File]) -> Result<bool, Notice> {
        self.importing.held.set_value(Vec::new());
        let (names, attachments) = files::attach(files);
        let (read, _) =
            workers::ask_reader::<Result<bool, Problems>>(&ToReader::Read { names }, attachments, self.on_progress())
                .await
                .map_err(broke_off)?;
        let has_network = read.map_err(|problems| Notice::error("files", UNUSABLE).problems(&problems))?;
        self.importing.held.set_value(files.to_vec());
        Ok(has_network)
    }

    async fn draft(&self, files: Vec<File>, choices: Choices, addresses: Vec<String>) -> Result<Shared<Draft>, Notice> {
        self.importing.choices.set_value(choices.clone());
        if *self.importing.held.read_value() != files || !workers::is_reader_alive() {
            self.read(&files).await?;
        }
        let request = ToReader::Draft(choices.clone());
        let ((city, review), mut packed) =
            workers::ask_reader::<Drafted>(&request, Vec::new(), self.on_progress()).await.map_err(broke_off)?;
        let city = city.map(|summary| {
            let is_network =
                |file: &&File| review.files.iter().any(|role| role.is_network && role.name.starts_with(&file.name));
            let (layout, network_files) =
                (Layout::new(&summary.network), files.iter().filter(is_network).cloned().collect());
            let base = Base {
                key: OWN.to_owned(),
                summary,
                packed: packed.swap_remove(0),
                choices: choices.clone(),
                files: files.clone(),
                network_files,
            };
            (Shared::new(base), Shared::new(layout))
        });
        Ok(Shared::new(Draft { city, review, choices, files, addresses }))
    }

    /// Makes a draft the city on screen. Pinned lines and the scenario stay if it is much the same city.
    pub fn accept(&self, draft: &Draft) {
        let Ok((base, _)) = &draft.city else { return };

        let is_same_city = |old: &Shared<Base>| {
            let (old, new) = (&old.summary.network, &base.summary.network);
            let stays = |station: &&Station| {
                new.index_of(&station.id).is_some_and(|at| new.stations()[at].position.crow_km(station.position) < 1.0)
            };
            2 * old.stations().iter().filter(stays).count() > old.len()
        };
        self.remember_work();
        let earlier =
            [self.cities.base, self.cities.own].into_iter().filter_map(|city| city.get_untracked()).find(is_same_city);
        self.adopt(
            base.clone(),
            earlier.map(|city| self.saved_work(&city.key)).unwrap_or_default(),
            draft.addresses.clone(),
        );
    }

    fn adopt(&self, base: Shared<Base>, work: Work, addresses: Vec<String>) {
        self.importing.draft.set(None);
        self.cities.own.set(Some(base.clone()));
        self.show_city(base, work, true);
        self.saving.own_addresses.set_value(addresses.clone());
        self.address.link.update(|link| (link.example, link.data) = (None, addresses));
        self.write_address(true);
    }
}

pub(super) fn broke_off(CrewLost: CrewLost) -> Notice {
    Notice::error("files", "The work on the files broke off, perhaps for want of memory.")
        .details(["Your work is intact. Close other tabs or use a smaller file, and try again.".to_owned()])
}
