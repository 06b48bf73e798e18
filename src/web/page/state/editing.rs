//! The user's changes to lines and to the city, with undo and redo.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use nextline::internal::city::{NamedLine, PlannedStation, Position, Scenario};
use nextline::internal::params::StationIds;
use nextline::internal::plan::{Edit, Failure, History, Planner, Progress};
use wasm_bindgen::JsCast;

use super::importing::broke_off;
use super::{App, Latest, Notice, Selection, State, Step, latched};
use crate::browser::files::File;
use crate::browser::workers;
use nextline::internal::city::PlannedDemand;
use nextline::internal::import::Problems;
use nextline::internal::web::ToReader;

/// What a click on the map does, when it does not just pick a station.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    /// Adds a stop at the end.
    Draw,
    /// Adds a stop where it fits best.
    Edit,
    PlaceStation,
}

/// All that undo restores.
#[derive(Clone, PartialEq)]
pub struct Edits {
    pub line: StationIds,
    pub scenario: Scenario,
    pub pinned: Vec<NamedLine>,
}

#[derive(Clone, Copy, Default)]
pub struct Editing {
    pub tool: RwSignal<Option<Tool>>,
    pub history: RwSignal<History<Edits>>,
    /// Where a planned station is about to go.
    pub site: RwSignal<Option<Position>>,
    /// The share done of the search from the drawn line, while it runs.
    pub improving: RwSignal<Option<f64>>,
    pub is_stopping: RwSignal<bool>,
    search: Latest,
}

impl State {
    fn edits(&self) -> Edits {
        let line = self.address.link.read_untracked().line.clone();
        Edits { line, scenario: self.cities.scenario.get_untracked(), pinned: self.comparing.pinned.get_untracked() }
    }

    pub fn edit(&self, change: impl FnOnce(&mut Edits)) {
        let before = self.edits();
        let mut after = before.clone();
        change(&mut after);
        if after != before {
            self.editing.history.write().record(before);
            self.restore_edits(after);
        }
    }

    fn restore_edits(&self, Edits { line, scenario, pinned }: Edits) {
        self.editing.search.abort();
        self.editing.improving.set(None);
        if line != self.address.link.read_untracked().line {
            let is_drawing = !line.0.is_empty() || self.editing.tool.read_untracked().is_some();
            self.select(if is_drawing { Selection::Drawn } else { Selection::Proposal(0) });
            self.change_link(Step::Same, |link| link.line = line);
        }
        // Setting the scenario loads the city again.
        if scenario != *self.cities.scenario.read_untracked() {
            self.cities.scenario.set(scenario);
        }
        self.comparing.pinned.set(pinned);
    }

    pub fn undo(&self) {
        let earlier = self.editing.history.write().undo(self.edits());
        earlier.into_iter().for_each(|edits| self.restore_edits(edits));
    }

    pub fn redo(&self) {
        let later = self.editing.history.write().redo(self.edits());
        later.into_iter().for_each(|edits| self.restore_edits(edits));
    }

    pub(super) fn forget_edits(&self) {
        self.editing.search.abort();
        self.editing.improving.set(None);
        self.editing.history.set(History::default());
        self.editing.tool.set(None);
        self.editing.site.set(None);
    }

    pub(super) fn listen_for_undo(self: App) {
        let on_key = move |event: &web_sys::Event| {
            let Some(event) = event.dyn_ref::<web_sys::KeyboardEvent>() else { return };
            // Text fields have an undo of their own.
            let is_typing = gloo::utils::document()
                .active_element()
                .is_some_and(|focus| ["INPUT", "TEXTAREA"].contains(&&*focus.tag_name()));
            match (event.key().to_lowercase().as_str(), (event.ctrl_key() || event.meta_key()) && !is_typing) {
                ("z", true) if !event.shift_key() => self.undo(),
                ("z" | "y", true) => self.redo(),
                ("escape", _) => return self.editing.tool.set(None),
                _ => return,
            }
            event.prevent_default();
        };
        EventListener::new_with_options(
            &gloo::utils::window(),
            "keydown",
            EventListenerOptions::enable_prevent_default(),
            on_key,
        )
        .forget();
    }

    fn set_drawn(&self, stops: &[usize]) {
        if let Some(city) = self.cities.shown.get_untracked() {
            self.edit(|edits| edits.line = StationIds(city.summary.network.ids(stops)));
        }
    }

    /// Makes `stops` the drawn line, and takes up a tool.
    pub fn start_editing(&self, tool: Tool, stops: &[usize]) {
        self.editing.tool.set(Some(tool));
        self.set_drawn(stops);
        self.select(Selection::Drawn);
    }

    pub fn edit_line(&self, edit: Edit) {
        if let (Some(question), Ok(stops)) = (self.question.get_untracked(), self.selecting.drawn.get_untracked()) {
            self.set_drawn(&edit.apply(&question.city.summary.network, &stops));
        }
    }

    /// Takes a station off the drawn line, or puts it on.
    pub fn toggle_stop(&self, station: usize) {
        let stops = self.selecting.drawn.get_untracked().unwrap_or_default();
        self.edit_line(match stops.iter().position(|&stop| stop == station) {
            Some(place) => Edit::Remove { place },
            None if self.editing.tool.get_untracked() == Some(Tool::Draw) => {
                Edit::Insert { place: stops.len(), station }
            }
            None => Edit::Add(station),
        });
    }

    pub fn discard_drawn(&self) {
        self.editing.tool.set(None);
        self.set_drawn(&[]);
        self.select(Selection::Proposal(0));
    }

    /// Runs the search from the drawn line, and puts the result in its place.
    pub fn improve(self: App) {
        let Editing { improving, is_stopping, search, .. } = self.editing;
        let (Some(question), stops) = (self.question.get_untracked(), self.selecting.stops.get_untracked()) else {
            return;
        };
        improving.set(Some(0.0));
        is_stopping.set(false);
        self.notices.clear("improve");
        search.run(async move {
            let is_stale = latched(|| self.question.read_untracked().as_ref() != Some(&question));
            let (on_progress, is_stopped) = (
                |progress: &Progress| improving.set(Some(progress.share)),
                || is_stopping.get_untracked() || is_stale(),
            );
            let improved = Planner { on_progress: &on_progress, is_stopped: &is_stopped, ..question.planner() }
                .improve(&stops)
                .await;
            improving.set(None);
            match improved {
                _ if is_stale() => {}
                Ok(line) if line == stops || line.iter().rev().eq(&stops) => {
                    self.notices.post(Notice::warning("improve", "The search found no better line from this one."))
                }
                Ok(line) => self.set_drawn(&line),
                Err(Failure::NoLine(no_line)) => self.notices.post(Notice::error("improve", no_line.message)),
                Err(Failure::Stopped) => {}
                Err(Failure::CrewLost) => self.tell_of_death(),
            }
        });
    }

    /// Makes a line part of today's network.
    pub fn build(&self, stops: &[usize]) {
        let Some(city) = self.cities.shown.get_untracked() else { return };
        let network = &city.summary.network;
        let name = network.free_line_name("Built line");
        self.editing.tool.set(None);
        self.edit(|edits| {
            edits.scenario.built.push(NamedLine { name, stations: network.ids(stops) });
            if edits.line.0 == network.ids(stops) {
                edits.line = StationIds::default();
            }
        });
    }

    /// Adds a station at the site. Its demand is read from the file if one is given, else `trips` are shared out.
    /// The error says what is wrong with the file.
    pub async fn add_planned(
        &self,
        name: String,
        position: Position,
        trips: f64,
        file: Option<File>,
    ) -> Result<(), String> {
        let Some(city) = self.cities.shown.get_untracked() else { return Ok(()) };
        let id = PlannedStation::free_id(&city.summary.network, &name);
        let mut station = PlannedStation { id, name, position, demand: PlannedDemand::Estimated(trips) };
        if let Some(File { name, blob }) = file {
            let network = Scenario { planned: vec![station.clone()], built: Vec::new() }
                .network_with_planned(&city.summary.network)?;
            let request = ToReader::ReadPlanned { name, network, station: station.id.clone() };
            let (read, _) = workers::ask_reader::<Result<_, Problems>>(&request, vec![blob.into()], None)
                .await
                .map_err(|lost| broke_off(lost).title)?;
            station.demand = read.map_err(|problems| problems.to_string())?;
        }
        self.edit(|edits| edits.scenario.planned.push(station));
        self.editing.site.set(None);
        Ok(())
    }

    /// Takes a planned station off the map, and off every line and list that names it.
    pub fn remove_planned(&self, PlannedStation { id, .. }: &PlannedStation) {
        self.edit(|Edits { line, scenario, pinned }| {
            scenario.planned.retain(|station| station.id != *id);
            line.0.retain(|stop| stop != id);
            for lines in [&mut scenario.built, pinned] {
                lines.iter_mut().for_each(|line| line.stations.retain(|stop| stop != id));
                lines.retain(|line| line.stations.len() > 1);
            }
        });
        self.change_link(Step::Same, |link| {
            [&mut link.parameters.require, &mut link.parameters.exclude]
                .into_iter()
                .for_each(|ids| ids.0.retain(|other| other != id))
        });
    }

    /// Puts a station in `require` or in `exclude`, and out of the other; or takes it out if it is in.
    pub fn toggle_limit(&self, key: &str, id: &str) {
        self.change_link(Step::New, |link| {
            let (require, exclude) = (&mut link.parameters.require.0, &mut link.parameters.exclude.0);
            let (own, other) = if key == "require" { (require, exclude) } else { (exclude, require) };
            other.retain(|other| other != id);
            if own.extract_if(.., |other| other == id).count() == 0 {
                own.push(id.to_owned());
            }
        });
    }
}
