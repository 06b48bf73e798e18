//! Drawing a line, editing it, and having the search improve it. Each change is an edit of the work, so undo covers it.

use crate::city::{Change, ChangeKind, LookupError, Modification, find_drawn, find_station, site_position};
use crate::params::StationList;
use crate::plan::PlanError;
use crate::report::sentences;
use crate::session::state::Step;
use crate::session::{Command, Inputs, Job, Lane, Notice, Selection, Session, Tool, Topic};
use crate::work::StopEdit;

impl Session {
    pub fn is_editing_line(&self) -> bool {
        matches!(self.editing.tool, Some(Tool::Draw | Tool::Edit))
    }

    /// Returns the drawn line, which may have fewer than two stops. The error names those that the city lacks.
    pub fn drawn(&self) -> Result<Change, LookupError> {
        let Some(city) = self.current_city() else {
            return Ok(Change::new_line(Vec::new()));
        };
        let (network, mut stops) = (&city.summary.network, self.work().drawn.0.clone());
        if !self.is_city_loaded() {
            // The line stays on the map while the planners take in a new site.
            stops.retain(|stop| find_station(network, stop).is_some());
        }
        find_drawn(network, self.parameters().build, &stops)
    }

    /// Returns the text ids of the drawn line, in the order on screen.
    fn drawn_ids(&self) -> Vec<String> {
        match (self.shown_city().filter(|_| self.is_city_loaded()), self.drawn()) {
            (Some(city), Ok(drawn)) => city.summary.network.text_ids(&drawn.stops),
            _ => self.work().drawn.0.clone(),
        }
    }

    /// Makes `stops` the drawn line, and takes up a tool.
    pub(super) fn start_drawing(&mut self, tool: Tool, stops: StationList, kind: ChangeKind) {
        if stops.0 != self.drawn_ids() {
            self.offer_to_keep_drawn();
        }
        self.use_tool(Some(tool));
        // A pinned line may be of another kind than `build` says.
        let step = if kind == self.parameters().build { Step::Same } else { Step::New };
        self.edit(step, |work| (work.drawn, work.parameters.build) = (stops, kind));
        self.select(Selection::Drawn);
    }

    fn offer_to_keep_drawn(&mut self) {
        let stops = self.drawn_ids();
        if stops.len() < 2 || self.work().pinned.iter().any(|line| line.stops == stops) {
            return;
        }
        let title = match (self.shown_city(), self.drawn()) {
            (Some(city), Ok(drawn)) if drawn.stops.len() == stops.len() => {
                sentences::title(&city.summary.network, &drawn.stops)
            }
            _ => self.work().drawn.to_string(),
        };
        let notice = Notice::remark(Topic::ReplacedLine, format!("This takes the place of your line {title}."));
        let line = Modification { name: title, kind: self.parameters().build, stops, operation: Default::default() };
        self.notices.post(notice.action("Keep that one as a pinned line", Command::Pin(line)));
    }

    pub(super) fn edit_selected(&mut self) {
        if self.results.selection == Selection::Drawn {
            self.use_tool(Some(Tool::Edit));
        } else if let Some((change, inputs)) = self.selected_change().zip(self.inputs()) {
            self.start_drawing(Tool::Edit, StationList(inputs.network().text_ids(&change.stops)), change.kind);
        }
    }

    pub(super) fn edit_stops(&mut self, edit: StopEdit) {
        let Some(city) = self.current_city().cloned() else { return };
        let stops = self.drawn_ids();
        self.edit(Step::Same, |work| {
            // A new station that is dragged keeps the name that the user gave it.
            if let StopEdit::Replace { position, station } = &edit
                && site_position(station).is_some()
                && !stops.contains(station)
                && let Some(name) = stops.get(*position).and_then(|moved| work.scenario.site_names.get(moved)).cloned()
            {
                work.scenario.site_names.entry(station.clone()).or_insert(name);
            }
            work.drawn = StationList(edit.apply(&city.summary.network, &stops));
        });
    }

    pub(super) fn toggle_stop(&mut self, station: String) {
        let stops = self.drawn_ids();
        self.edit_stops(match stops.iter().position(|stop| *stop == station) {
            Some(position) => StopEdit::Remove { position },
            None if self.editing.tool == Some(Tool::Draw) => StopEdit::Insert { position: stops.len(), station },
            None => StopEdit::Add { station },
        });
    }

    pub(super) fn discard_drawn(&mut self) {
        self.use_tool(None);
        self.edit(Step::Same, |work| work.drawn.0.clear());
        self.select(Selection::BEST);
    }

    pub(super) fn improve(&mut self) {
        if let Some((inputs, change)) =
            self.inputs().zip(self.drawn().ok()).filter(|(_, change)| change.stops.len() > 1)
        {
            self.notices.clear(Topic::Improve);
            self.jobs.start(Lane::Improve, Job::Improve { inputs, change });
        }
    }

    /// An improvement ends once the line or the inputs that it started from have changed.
    pub(super) fn reconcile_improvement(&mut self) {
        if let Some(Job::Improve { inputs, change }) = self.jobs.job(Lane::Improve)
            && (Some(inputs) != self.inputs().as_ref() || Ok(change) != self.drawn().as_ref())
        {
            self.jobs.cancel(Lane::Improve);
        }
    }

    pub(super) fn take_improved(&mut self, inputs: &Inputs, drawn: Change, improved: Result<Change, PlanError>) {
        let network = inputs.network();
        match improved {
            Ok(change) if change.clone().normalised(network) == drawn.normalised(network) => {
                self.notices.post(Notice::warning(Topic::Improve, "The search found no better line from this one."));
            }
            Ok(change) => self.edit(Step::Same, |work| work.drawn = StationList(network.text_ids(&change.stops))),
            Err(PlanError::NoLine(no_line)) => self.notices.post(Notice::error(Topic::Improve, no_line.for_page())),
            Err(PlanError::Stopped | PlanError::WorkerLost(_)) => {}
        }
    }
}
