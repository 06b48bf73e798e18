//! The whole state of the page, and its start.

use leptos::prelude::*;
use nextline::internal::city::StationId;

use super::adding::Adding;
use super::batch::Batch;
use super::cities::Cities;
use super::comparing::Comparing;
use super::editing::Editing;
use super::explaining::Explaining;
use super::exporting::Exporting;
use super::fetching;
use super::form::Form;
use super::importing::Importing;
use super::notices::Notices;
use super::planning::Planning;
use super::saving::Saving;
use super::selection::Selecting;
use super::sweeping::Sweeping;
use super::work::{Example, WorkState};
use crate::browser::pool;
use crate::widgets::{StationChoice, station_choices};

/// The state lives as long as the page does, so every component can hold it.
#[derive(Clone, Copy)]
pub struct App(&'static State);

pub struct State {
    pub notices: Notices,
    pub work: WorkState,
    pub form: Form,
    pub cities: Cities,
    pub importing: Importing,
    pub adding: Adding,
    pub saving: Saving,
    pub planning: Planning,
    pub selecting: Selecting,
    pub editing: Editing,
    pub batch: Batch,
    pub comparing: Comparing,
    pub sweeping: Sweeping,
    pub explaining: Explaining,
    pub exporting: Exporting,
    /// The stations of the city on screen, for lists to pick from.
    pub station_choices: Memo<Vec<StationChoice>>,
}

impl std::ops::Deref for App {
    type Target = State;

    fn deref(&self) -> &State {
        self.0
    }
}

impl App {
    pub fn start() -> Self {
        let (notices, batch) = (Notices::default(), Batch::default());
        let work = WorkState::new(notices);
        let form = Form::new(work);
        let cities = Cities::new(work, notices);
        let importing = Importing::new(work, cities, notices);
        let adding = Adding { work, cities, importing, notices };
        let saving = Saving::new(work, cities, importing, notices);
        let planning = Planning::new(work, form, cities, importing);
        let selecting = Selecting::new(work, cities, planning);
        let editing = Editing::new(work, cities, planning, selecting, notices);
        let comparing = Comparing::new(work, cities, planning, batch, notices);
        let sweeping = Sweeping::new(cities, planning, batch);
        fetching::offer_linked_data(work, adding, notices);
        pool::start();
        leptos::task::spawn_local(async move {
            let examples = fetch_examples().await.unwrap_or_default();
            work.start(examples, saving.load().await);
        });
        let choices = move |_: Option<&_>| cities.loaded.get().map(|city| station_choices(&city.summary.network));
        Self(Box::leak(Box::new(State {
            editing,
            explaining: Explaining::new(work, cities, planning, selecting, editing, comparing, sweeping),
            exporting: Exporting { work, cities, planning, selecting, notices },
            station_choices: Memo::new(move |before| choices(before).unwrap_or_default()),
            notices,
            work,
            form,
            cities,
            importing,
            adding,
            saving,
            planning,
            selecting,
            batch,
            comparing,
            sweeping,
        })))
    }

    /// The text id of a station of the city on screen.
    pub fn text_id(self, station: StationId) -> Option<String> {
        Some(self.cities.loaded.get()?.summary.network.stations().get(station)?.id.clone())
    }

    pub fn fetch_data(self, addresses: Vec<String>) {
        fetching::fetch(self.adding, addresses);
    }
}

async fn fetch_examples() -> Option<Vec<Example>> {
    let index = gloo::net::http::Request::get("./examples/index.json").send().await.ok()?.text().await.ok()?;
    // The browser's own JSON parser spares the page a second one.
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(&index).ok()?).ok()
}
