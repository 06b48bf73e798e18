//! What the user adds to a city: built lines, planned stations and closed areas.

use crate::city::{
    ChangeKind, ClosedArea, Modification, Network, PlannedDemand, PlannedStation, Position, Station, unused_line_name,
};
use crate::model;
use crate::plan::WorkerLost;
use crate::reader::{FromReader, ToReader};
use crate::report::sentences;
use crate::session::state::Step;
use crate::session::{Command, Job, Lane, Notice, Session, StationDemand, Tool, Topic};

/// A station this near to a planned one is most likely that one, built.
const SAME_PLACE_KM: f64 = 0.25;

impl Session {
    pub fn tool(&self) -> Option<Tool> {
        self.editing.tool
    }

    /// Returns the corners so far of the area that is being marked.
    pub fn new_area(&self) -> &[Position] {
        &self.editing.new_area
    }

    /// Returns the position at which the form of a planned station is open.
    pub fn new_station(&self) -> Option<Position> {
        self.editing.new_station
    }

    /// Returns why the station in that form could not be added.
    pub fn station_error(&self) -> Option<&str> {
        self.editing.station_error.as_deref()
    }

    pub(super) fn build_selected(&mut self) {
        let Some((selected, city)) = self.settled().zip(self.shown_city()) else { return };
        let (change, network) = (&selected.change, &city.summary.network);
        let name = match change.kind {
            ChangeKind::NewLine => unused_line_name(network, "Built line"),
            ChangeKind::Extension => format!("Extension {}", sentences::title(network, &change.stops)),
        };
        let line =
            Modification { operation: model::operation(self.parameters()), ..Modification::new(name, change, network) };
        if let Err(misfit) = line.resolve(network) {
            return self.notices.post(Notice::error(Topic::Build, "This line cannot be built.").details([misfit]));
        }
        self.notices.clear(Topic::Build);
        self.use_tool(None);
        self.edit(Step::Same, |work| work.build(line));
    }

    pub(super) fn take_back(&mut self, name: &str) {
        let position = self.work().scenario.modifications.iter().position(|line| line.name == name);
        let Some((position, base)) = position.zip(self.base().cloned()) else { return };
        let mut dropped = Vec::new();
        self.edit(Step::Same, |work| {
            work.take_back(position);
            dropped.extend(work.fit_lines_to(&base.summary.network));
            dropped.extend(work.fit_headways_to(&base.summary.network));
        });
        self.reset_form();
        self.warn_of_dropped(&dropped);
    }

    pub(super) fn use_tool(&mut self, tool: Option<Tool>) {
        if self.editing.tool != tool {
            self.editing.tool = tool;
            self.editing.new_area.clear();
            self.results.is_search_asked_for = false;
        }
    }

    pub(super) fn finish_tool(&mut self) {
        let corners = std::mem::take(&mut self.editing.new_area);
        if corners.len() >= 3 {
            self.edit(Step::Same, |work| work.scenario.closed_areas.push(ClosedArea { corners }));
        }
        self.use_tool(None);
    }

    pub(super) fn add_corner(&mut self, corner: Position) {
        if self.editing.tool == Some(Tool::CloseArea) {
            self.editing.new_area.push(corner);
        }
    }

    pub(super) fn reopen_area(&mut self, position: usize) {
        if position < self.work().scenario.closed_areas.len() {
            self.edit(Step::Same, |work| _ = work.scenario.closed_areas.remove(position));
        }
    }

    pub(super) fn place_station(&mut self, position: Option<Position>) {
        self.jobs.cancel(Lane::PlannedStation);
        (self.editing.new_station, self.editing.station_error) = (position, None);
        if self.editing.tool == Some(Tool::PlaceStation) {
            self.use_tool(None);
        }
    }

    pub(super) fn plan_station(&mut self, name: String, position: Position, demand: StationDemand) {
        let Some(city) = self.current_city() else { return };
        let (network, planned) = (&city.summary.network, &self.work().scenario.planned);
        let id = PlannedStation::unused_id(&name, |id| {
            network.find(id).is_some() || planned.iter().any(|other| other.id == id)
        });
        let trips = if let StationDemand::Trips(trips) = demand { trips } else { 0.0 };
        let station = PlannedStation { id, name, position, demand: PlannedDemand::Estimated(trips) };
        match (station.apply(network), demand) {
            (Err(misfit), _) => self.editing.station_error = Some(misfit.to_string()),
            (Ok(_), StationDemand::Trips(_)) => self.add_planned(station),
            (Ok(network), StationDemand::File(file)) => {
                let request = ToReader::ReadPlanned { file, network: network.into(), station: station.id.clone() };
                self.jobs.start(Lane::PlannedStation, Job::Read(request));
                self.editing.station_being_read = Some(station);
            }
        }
    }

    pub(super) fn take_station_demand(&mut self, reply: Result<FromReader, WorkerLost>) {
        match (self.editing.station_being_read.take(), reply) {
            (Some(station), Ok(FromReader::Planned(demand))) => self.add_planned(PlannedStation { demand, ..station }),
            (_, Ok(FromReader::Refused(problems))) => self.editing.station_error = Some(problems.for_page().join(" ")),
            (_, Err(lost)) => self.editing.station_error = Some(format!("Reading the file broke off. {lost}")),
            _ => {}
        }
    }

    /// Removes a planned station, and names each built or pinned line that runs without it from now on.
    pub(super) fn remove_planned(&mut self, id: &str) {
        let Some(station) = self.work().scenario.planned.iter().find(|station| station.id == id).cloned() else {
            return;
        };
        let lines = self.work().scenario.modifications.iter().chain(&self.work().pinned);
        let shortened =
            lines.filter(|line| line.stops.iter().any(|stop| stop == id)).map(|line| format!("“{}”", line.name));
        let title = format!("These lines no longer stop at {}.", station.name);
        let notice = Notice::warning(Topic::ShortenedLines, title).details(shortened);
        let network = self.shown_city().map(|city| city.summary.network.clone());
        let title_of = |line: &Modification| {
            let stops = network.as_ref()?.find_all(&line.stops).filter(|stops| stops.len() > 1)?;
            Some(sentences::title(network.as_ref()?, &stops))
        };
        self.edit(Step::Same, |work| {
            let is_titled: Vec<bool> =
                work.pinned.iter().map(|line| title_of(line).as_ref() == Some(&line.name)).collect();
            work.remove_planned(id);
            // A pinned line that is named after its ends must not keep the name of one that is gone.
            for (line, _) in work.pinned.iter_mut().zip(is_titled).filter(|(_, is_titled)| *is_titled) {
                line.name = title_of(line).unwrap_or_else(|| line.name.clone());
            }
        });
        self.notices.clear(Topic::ShortenedLines);
        self.notices.append(notice);
    }

    /// Offers to remove a planned station if a new reading of the city has opened a station at its place.
    pub(super) fn warn_of_opened_station(&mut self, earlier: &Network, now: &Network) {
        let near = |network: &Network, planned: &PlannedStation| {
            let is_near = |station: &&Station| station.position.straight_km(planned.position) < SAME_PLACE_KM;
            network.stations().iter().find(is_near).map(|station| station.name.clone())
        };
        let mut planned = self.work().scenario.planned.iter().filter(|planned| near(earlier, planned).is_none());
        if let Some((planned, opened)) = planned.find_map(|planned| Some((planned, near(now, planned)?))) {
            let title = format!(
                "The network now has {opened} where you planned {}, so trips there may count twice.",
                planned.name
            );
            let remove = Command::RemovePlanned(planned.id.clone());
            self.notices
                .post(Notice::warning(Topic::OpenedStation, title).action("Remove the planned station", remove));
        }
    }

    fn add_planned(&mut self, station: PlannedStation) {
        self.edit(Step::Same, |work| work.scenario.planned.push(station));
        self.place_station(None);
    }
}
