//! Which city is on screen: an example or the user's own, with the scenario on top, in the hands of the planners.

use leptos::prelude::*;
use nextline::internal::city::{Scenario, words};
use nextline::internal::drawing::Layout;
use nextline::internal::import::{Choices, Problems};
use nextline::internal::params::{Link, StationIds};
use nextline::internal::plan::{CrewLost, find_stations};
use nextline::internal::report::{CitySummary, Work};
use nextline::internal::web::{Opened, ToPlanner, ToReader};
use serde::Deserialize;
use wasm_bindgen::JsValue;

use super::{App, Latest, Notice, Shared, State, Step, address};
use crate::browser::files::{self, File};
use crate::browser::workers::{self, Hands, Reply};

/// The key of the user's own city. No example has it, since theirs are the names of folders.
pub const OWN: &str = "/own";
const FIRST_EXAMPLE: &str = "berlin";

#[derive(Clone, PartialEq, Deserialize)]
pub struct Example {
    pub id: String,
    pub name: String,
}

/// A city as it was read.
pub struct Base {
    /// An example's id, or [`OWN`].
    pub key: String,
    pub summary: CitySummary,
    /// The whole city, which only workers unpack.
    pub packed: JsValue,
    pub choices: Choices,
    /// The files that it was read from, while this tab still has them.
    pub files: Vec<File>,
    /// Those of them that hold its network.
    pub network_files: Vec<File>,
}

/// A city with its scenario, ready to draw and to plan.
pub struct Shown {
    pub summary: CitySummary,
    pub layout: Shared<Layout>,
    pub hands: Hands,
    pub base: Shared<Base>,
    scenario: Scenario,
}

#[derive(Clone, Copy, Default)]
pub struct Cities {
    pub examples: RwSignal<Vec<Example>>,
    pub own: RwSignal<Option<Shared<Base>>>,
    pub base: RwSignal<Option<Shared<Base>>>,
    pub scenario: RwSignal<Scenario>,
    pub shown: RwSignal<Option<Shared<Shown>>>,
    pub(super) is_opening: RwSignal<bool>,
    /// Whether the planners hold another edition than the one shown.
    is_loading: RwSignal<bool>,
    /// How often the planners have died on this city.
    deaths: RwSignal<u32>,
    pub(super) has_lost_planners: StoredValue<bool>,
    editions: StoredValue<u32>,
    /// Whether the examples and the saved work are known yet.
    is_listed: StoredValue<bool>,
    opening: Latest,
}

impl Cities {
    /// The city on screen, unless another is on its way.
    pub fn settled(self) -> Option<Shared<Shown>> {
        let is_current = |shown: &Shared<Shown>| {
            self.base.read().as_ref() == Some(&shown.base) && *self.scenario.read() == shown.scenario
        };
        self.shown.get().filter(|shown| is_current(shown) && !self.is_opening.get() && !self.is_loading.get())
    }
}

impl State {
    pub(super) async fn open_first_city(self: App) {
        workers::start_planners();
        self.take_link(&address::fragment());
        self.follow_address();
        let index = async { gloo::net::http::Request::get("./examples/index.json").send().await?.text().await };
        let (index, saved_link) = futures::join!(index, self.restore());
        // The browser's own JSON parser spares the page a second one.
        let index = index.ok().and_then(|index| serde_wasm_bindgen::from_value(js_sys::JSON::parse(&index).ok()?).ok());
        self.cities.examples.set(index.unwrap_or_default());
        self.cities.is_listed.set_value(true);
        // Files may have been added while this waited.
        if self.importing.is_under_way_untracked() || self.cities.base.read_untracked().is_some() {
            return;
        }
        if address::fragment().is_empty() && *self.address.link.read_untracked() == Link::default() {
            self.take_link(&saved_link);
            self.write_address(false);
        }
        self.open_city_of_link();
    }

    pub fn has_own_city(&self) -> bool {
        self.cities.own.read_untracked().is_some() || self.saving.own_project.read_untracked().is_some()
    }

    pub fn choose_city(self: App, key: &str) {
        // Each city keeps its own drawn line, and its own required and excluded stations.
        let saved = Link::read(&self.saved_work(key).link).0;
        self.remember_work();
        self.change_link(Step::New, |link| {
            link.example = (key != OWN).then(|| key.to_owned());
            (link.line, link.data) = (saved.line, saved.data);
            (link.parameters.require, link.parameters.exclude) = (saved.parameters.require, saved.parameters.exclude);
        });
        self.open_city();
    }

    pub(super) fn open_city_of_link(self: App) {
        self.open_city();
        self.offer_linked_data();
    }

    /// The link's example, else the user's own city, else the first example.
    pub(super) fn open_city(self: App) {
        if !self.cities.is_listed.get_value() {
            return;
        }
        let examples = self.cities.examples.get_untracked();
        let named = self.address.link.read_untracked().example.clone();
        let example = named.as_ref().and_then(|id| examples.iter().find(|example| example.id == *id));
        if let (Some(id), None) = (&named, example) {
            let known = words::list(examples.iter().map(|example| &example.id), "and");
            let skipped = format!("“{id}” is no example of this site, which has {known}.");
            self.notices.post(Notice::warning("example", "The link's example was skipped.").details([skipped]));
            self.change_link(Step::Same, |link| link.example = None);
        }
        let example =
            example.or(examples.iter().find(|example| example.id == FIRST_EXAMPLE && !self.has_own_city())).cloned();
        let key = example.as_ref().map_or(OWN, |example| &example.id);
        self.cities.opening.abort();
        let is_open = self.cities.base.read_untracked().as_ref().is_some_and(|base| base.key == key);
        self.cities.is_opening.set(!is_open);
        if is_open {
            return;
        }
        self.cities.opening.run(async move {
            match self.read_city(example).await {
                Ok(base) => self.show_city(base.clone(), self.saved_work(&base.key), false),
                Err(details) => {
                    if let Some(base) = self.cities.base.get_untracked() {
                        self.take_link(&self.saved_work(&base.key).link);
                        self.write_address(false);
                        self.cities.examples.notify();
                    }
                    self.cities.is_opening.set(false);
                    let notice = Notice::error("files", "The city could not be opened.").details(details);
                    self.notices.post(notice.action("Show Berlin", move || self.choose_city(FIRST_EXAMPLE)));
                }
            }
        });
    }

    async fn read_city(&self, example: Option<Example>) -> Result<Shared<Base>, Vec<String>> {
        let Some(Example { id, .. }) = example else {
            if let Some(own) = self.cities.own.get_untracked() {
                return Ok(own);
            }
            let project = self
                .saving
                .own_project
                .get_untracked()
                .ok_or(vec!["This site lists no example. Add your own files.".to_owned()])?;
            let (mut base, _) = open_project(&project).await?;
            base.choices = self.saved_work(OWN).choices;
            let own = Shared::new(base);
            self.mark_city_as_saved(&own);
            self.cities.own.set(Some(own.clone()));
            return Ok(own);
        };
        let address = format!("./examples/{}.city", js_sys::encode_uri_component(&id));
        let file = files::fetch(&address).await.map_err(|fault| vec![fault])?;

        let (mut base, _) = own_city(workers::ask_planner(&ToPlanner::OpenExample, vec![(&file.blob).into()]).await)?;
        base.key = id;
        Ok(Shared::new(base))
    }

    /// With `fit_link`, stations that the link names and this city lacks are taken out of it.
    pub(super) fn show_city(&self, base: Shared<Base>, mut work: Work, fit_link: bool) {
        self.cities.opening.abort();
        self.remember_work();
        let mut dropped = work.fit_to(&base.summary.network);
        if fit_link {
            dropped.extend(self.drop_unknown_stations(&base, &work.scenario));
        }
        self.notices.clear("stations");
        if !dropped.is_empty() {
            self.notices.post(
                Notice::warning("stations", "These do not fit this city's stations, and were taken out.")
                    .details(dropped),
            );
        }
        self.cities.scenario.set(work.scenario);
        self.comparing.pinned.set(work.pinned);
        self.cities.base.set(Some(base));
        self.cities.is_opening.set(false);
        self.cities.deaths.set(0);
        self.forget_edits();
    }

    fn drop_unknown_stations(&self, base: &Base, scenario: &Scenario) -> Vec<String> {
        let is_known = |id: &String| {
            scenario.planned.iter().any(|station| station.id == *id)
                || find_stations(&base.summary.network, &StationIds(vec![id.clone()])).is_ok()
        };
        let mut dropped = Vec::new();
        self.change_link(Step::Same, |link| {
            for (key, ids) in [("require", &mut link.parameters.require), ("exclude", &mut link.parameters.exclude)] {
                dropped.extend(ids.0.extract_if(.., |id| !is_known(id)).map(|id| format!("{key}: {id}")));
            }
            if !link.line.0.iter().all(is_known) {
                dropped.push(format!("the drawn line: {}", std::mem::take(&mut link.line)));
            }
        });
        dropped
    }

    /// Loads the city again, into one planner alone, after a planner has died.
    pub fn revive_planners(&self) {
        *self.cities.deaths.write() += 1;
    }

    pub(super) fn keep_city_loaded(self: App) {
        let cities = self.cities;
        Latest::follow(move || {
            let (base, scenario, alone) = (cities.base.get()?, cities.scenario.get(), cities.deaths.get() > 0);
            *cities.editions.write_value() += 1;
            cities.is_loading.set(true);
            cities.has_lost_planners.set_value(false);
            Some(async move {
                let loaded = Hands::load(
                    cities.editions.get_value(),
                    &base.packed,
                    base.summary.network.len(),
                    scenario.clone(),
                    alone,
                );
                match loaded.await {
                    Ok(Ok((hands, summary))) => {
                        cities.shown.set(Some(Shared::new(Shown {
                            layout: Shared::new(Layout::new(&summary.network)),
                            summary,
                            hands,
                            base,
                            scenario,
                        })));
                        cities.is_loading.set(false);
                        workers::start_reader();
                    }
                    Ok(Err(fault)) => {
                        self.notices.post(
                            Notice::error("scenario", "That change does not fit the city, and was taken back.")
                                .details([fault]),
                        );
                        let last_good = cities
                            .shown
                            .get_untracked()
                            .filter(|shown| shown.base == base)
                            .map(|shown| shown.scenario.clone());
                        cities.scenario.set(last_good.unwrap_or_default());
                    }
                    Err(CrewLost) => self.tell_of_death(),
                }
            })
        });
    }

    pub(super) fn tell_of_death(self: App) {
        self.cities.has_lost_planners.set_value(true);
        let notice = Notice::error("worker", "The calculation broke off, perhaps for want of memory.");
        let details = ["Your work is intact. Trying again uses one core, which needs less memory.".to_owned()];
        self.notices.post(notice.details(details).action("Try again", move || self.revive_planners()));
    }
}

pub(super) async fn open_project(file: &File) -> Result<(Base, Work), Vec<String>> {
    own_city(
        workers::ask_reader(&ToReader::OpenProject { name: file.name.clone() }, vec![(&file.blob).into()], None).await,
    )
}

fn own_city(reply: Reply<Opened>) -> Result<(Base, Work), Vec<String>> {
    let lost =
        |CrewLost| vec!["Reading broke off, perhaps for want of memory. Close other tabs, and try again.".to_owned()];
    let (opened, mut attachments) = reply.map_err(lost)?;
    let (summary, work) =
        opened.map_err(|Problems(problems)| problems.iter().map(ToString::to_string).collect::<Vec<_>>())?;
    let (packed, choices) = (attachments.swap_remove(0), work.choices.clone());
    Ok((Base { key: OWN.to_owned(), summary, packed, choices, files: Vec::new(), network_files: Vec::new() }, work))
}
