//! Drawing and editing a line, building it, and planning stations. Each change is an edit of the work, so undo covers it.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use nextline::internal::city::{
    ChangeKind, ClosedArea, NamedChange, NetworkError, PlannedDemand, PlannedStation, Position, StationId,
    site_position, unused_line_name,
};
use nextline::internal::import::Problems;
use nextline::internal::model;
use nextline::internal::params::StationList;
use nextline::internal::plan::{PlanError, Planner, Progress, WorkerLost};
use nextline::internal::report::sentences;
use nextline::internal::web::ToReader;
use nextline::internal::work::StopEdit;
use wasm_bindgen::JsCast;

use super::cities::Cities;
use super::latest::{Latest, latched};
use super::notices::{Notice, Notices, Topic};
use super::planning::Planning;
use super::selection::{Selecting, Selection};
use super::work::{Step, WorkState};
use crate::browser::files::File;
use crate::browser::reader;

/// What a click on the map does, when it does not just pick a station.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    /// Adds a stop at the end.
    Draw,
    /// Adds a stop where it fits best.
    Edit,
    PlaceStation,
    /// Adds a corner to an area where no station may go.
    CloseArea,
}

#[derive(Debug, thiserror::Error)]
pub enum PlannedStationError {
    #[error(transparent)]
    Network(#[from] NetworkError),
    #[error(transparent)]
    DemandFile(#[from] Problems),
    #[error("Reading the file broke off, perhaps for want of memory. Close other tabs, and try again.")]
    ReaderLost,
}

#[derive(Clone, Copy)]
pub struct Editing {
    pub tool: RwSignal<Option<Tool>>,
    /// Where a planned station is about to go.
    pub new_station: RwSignal<Option<Position>>,
    /// The corners so far of the area that is being marked.
    pub new_area: RwSignal<Vec<Position>>,
    /// The share done of the search from the drawn line, while it runs.
    pub improving: RwSignal<Option<f64>>,
    pub is_stopping: RwSignal<bool>,
    improvement: Latest,
    work: WorkState,
    cities: Cities,
    planning: Planning,
    selecting: Selecting,
    notices: Notices,
}

impl Editing {
    pub fn new(work: WorkState, cities: Cities, planning: Planning, selecting: Selecting, notices: Notices) -> Self {
        let (tool, new_station, new_area, improving, is_stopping, improvement) = Default::default();
        let editing = Self {
            tool,
            new_station,
            new_area,
            improving,
            is_stopping,
            improvement,
            work,
            cities,
            planning,
            selecting,
            notices,
        };
        editing.keep_selection_valid();
        editing.listen_for_keys();
        editing
    }

    fn keep_selection_valid(self) {
        let has_drawn = move || !self.work.drawn.read_untracked().0.is_empty() || untrack(|| self.is_editing_line());
        let select_drawn_or_best =
            move || self.selecting.select(if has_drawn() { Selection::Drawn } else { Selection::BEST });
        Effect::new(move || {
            self.work.opened.track();
            self.tool.set(None);
            self.new_station.set(None);
            select_drawn_or_best();
        });
        // The drawn line shows whenever it changes, by undo too.
        Effect::new(move || {
            self.work.drawn.track();
            self.improvement.abort();
            self.improving.set(None);
            select_drawn_or_best();
        });
        Effect::new(move || {
            self.planning.is_held.set_value(self.is_editing_line());
            self.new_area.set(Vec::new());
        });
        // New inputs have new proposals. A drawn line stays, to be scored again.
        let inputs = Memo::new(move |_| self.planning.inputs.get().map(|inputs| (inputs.city.pool, inputs.parameters)));
        Effect::new(move || {
            inputs.track();
            if !untrack(|| self.selecting.is_drawn()) || !has_drawn() {
                self.selecting.select(Selection::BEST);
            }
        });
    }

    fn listen_for_keys(self) {
        let on_key = move |event: &web_sys::Event| {
            let Some(event) = event.dyn_ref::<web_sys::KeyboardEvent>() else { return };
            // Text fields have an undo of their own.
            let is_typing =
                document().active_element().is_some_and(|focus| ["INPUT", "TEXTAREA"].contains(&&*focus.tag_name()));
            let is_command = (event.ctrl_key() || event.meta_key()) && !is_typing;
            match event.key().to_lowercase().as_str() {
                "z" if is_command && !event.shift_key() => self.work.undo(),
                "z" | "y" if is_command => self.work.redo(),
                "escape" => return self.tool.set(None),
                _ => return,
            }
            event.prevent_default();
        };
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window(), "keydown", options, on_key).forget();
    }

    pub fn is_editing_line(self) -> bool {
        matches!(self.tool.get(), Some(Tool::Draw | Tool::Edit))
    }

    /// Shows another line. Only the drawn one can be edited.
    pub fn select(self, selection: Selection) {
        if selection != Selection::Drawn {
            self.tool.set(None);
        }
        self.selecting.select(selection);
    }

    fn set_drawn(self, stops: &[StationId]) {
        if let Some(city) = self.cities.loaded.get_untracked() {
            self.work.edit(Step::Same, |work| work.drawn = StationList(city.summary.network.text_ids(stops)));
        }
    }

    /// Makes `stops` the drawn line, and takes up a tool.
    pub fn start(self, tool: Tool, stops: &[StationId]) {
        self.tool.set(Some(tool));
        self.set_drawn(stops);
        self.selecting.select(Selection::Drawn);
    }

    /// Makes the selected line the drawn one. A pinned line may be of another kind than `build` says.
    pub fn edit_selected(self) {
        let Some(change) = self.selecting.change.get_untracked() else { return };
        self.work.edit(Step::New, |work| work.parameters.build = change.kind);
        self.start(Tool::Edit, &change.stops);
    }

    /// The text ids of the drawn line, in the order on screen.
    fn drawn_ids(self) -> Vec<String> {
        match (untrack(|| self.cities.current()), self.selecting.drawn.get_untracked()) {
            (Some(city), Ok(drawn)) => city.summary.network.text_ids(&drawn.stops),
            _ => self.work.drawn.get_untracked().0,
        }
    }

    pub fn edit_stops(self, edit: StopEdit) {
        let Some(city) = self.cities.loaded.get_untracked() else { return };
        let stops = self.drawn_ids();
        self.work.edit(Step::Same, |work| {
            // A new station that is dragged keeps the name that the user gave it.
            if let StopEdit::Replace { position, station } = &edit
                && site_position(station).is_some()
                && let Some(name) = stops.get(*position).and_then(|moved| work.scenario.site_names.remove(moved))
            {
                work.rename_site(station, &name);
            }
            work.drawn = StationList(edit.apply(&city.summary.network, &stops));
        });
    }

    /// Takes the station with this text id off the drawn line, or puts it on.
    pub fn toggle_stop(self, station: String) {
        let stops = self.drawn_ids();
        self.edit_stops(match stops.iter().position(|stop| *stop == station) {
            Some(position) => StopEdit::Remove { position },
            None if self.tool.get_untracked() == Some(Tool::Draw) => {
                StopEdit::Insert { position: stops.len(), station }
            }
            None => StopEdit::Add { station },
        });
    }

    /// Puts down the tool. An area that has been marked is closed to new stations.
    pub fn finish(self) {
        let corners = self.new_area.get_untracked();
        if corners.len() >= 3 {
            self.work.edit(Step::Same, |work| work.scenario.closed_areas.push(ClosedArea { corners }));
        }
        self.tool.set(None);
    }

    pub fn discard_drawn(self) {
        self.set_drawn(&[]);
        self.select(Selection::BEST);
    }

    /// Runs the search from the drawn line, and puts the result in its place.
    pub fn improve(self) {
        let (Some(inputs), Some(drawn)) = (self.planning.inputs.get_untracked(), self.selecting.change.get_untracked())
        else {
            return;
        };
        self.improving.set(Some(0.0));
        self.is_stopping.set(false);
        self.notices.clear(Topic::Improve);
        self.improvement.run(async move {
            let is_stale = latched(|| self.planning.inputs.read_untracked().as_ref() != Some(&inputs));
            let on_progress = |progress: &Progress| self.improving.set(Some(progress.share));
            let is_stopped = || self.is_stopping.get_untracked() || is_stale();
            let planner = Planner { on_progress: &on_progress, is_stopped: &is_stopped, ..inputs.planner() };
            let improved = planner.improve(&drawn).await;
            self.improving.set(None);
            if is_stale() {
                return;
            }
            match self.cities.report_if_lost(improved) {
                Ok(change) if change.clone().normalised(inputs.network()) == drawn.normalised(inputs.network()) => {
                    self.notices
                        .post(Notice::warning(Topic::Improve, "The search found no better line from this one."));
                }
                Ok(change) => self.set_drawn(&change.stops),
                Err(PlanError::NoLine(no_line)) => {
                    self.notices.post(Notice::error(Topic::Improve, no_line.to_string()))
                }
                Err(PlanError::Stopped | PlanError::WorkerLost) => {}
            }
        });
    }

    /// Makes the selected line part of today's network.
    pub fn build_selected(self) {
        let (Some(inputs), Some(change)) =
            (self.planning.inputs.get_untracked(), self.selecting.change.get_untracked())
        else {
            return;
        };
        let name = match change.kind {
            ChangeKind::NewLine => unused_line_name(inputs.network(), "Built line"),
            ChangeKind::Extension => format!("Extension {}", sentences::title(inputs.network(), &change.stops)),
        };
        let line = NamedChange {
            operation: model::operation(&inputs.parameters),
            ..NamedChange::new(name, &change, inputs.network())
        };
        self.tool.set(None);
        self.work.edit(Step::Same, |work| work.build(line));
    }

    /// Adds a planned station. Its demand is read from the file if one is given, else `trips` are shared out.
    pub async fn add_planned(
        self,
        name: String,
        position: Position,
        trips: f64,
        demand_file: Option<File>,
    ) -> Result<(), PlannedStationError> {
        let Some(city) = self.cities.loaded.get_untracked() else { return Ok(()) };
        let id = PlannedStation::unused_id(&city.summary.network, &name);
        let mut station = PlannedStation { id, name, position, demand: PlannedDemand::Estimated(trips) };
        let network = city.summary.network.with_sites([station.site()])?;
        if let Some(File { name, blob, .. }) = demand_file {
            let request = ToReader::ReadPlanned { name, network, station: station.id.clone() };
            let reply = reader::ask::<Result<_, Problems>>(&request, vec![blob.into()], None).await;
            station.demand = reply.map_err(|WorkerLost| PlannedStationError::ReaderLost)?.body?;
        }
        // Another city may have been opened while the file was read.
        if city.base.id == self.work.city.read_untracked().id() {
            self.work.edit(Step::Same, |work| work.scenario.planned.push(station));
            self.new_station.set(None);
        }
        Ok(())
    }
}
