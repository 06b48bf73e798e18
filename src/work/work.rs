//! All that the user has chosen and drawn for one city.

use std::fmt;

use crate::city::zones::ZONE_REACH_KM;
use crate::city::{ChangeKind, NamedChange, Network, Position, Scenario, Setup, find_station, site_position};
use crate::params::{LineHeadways, Link, Model, ModelChoice, Parameters, Preset, StationList};

/// Stations go by their text ids. Undo restores all of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    pub preset: Option<&'static Preset>,
    pub parameters: Parameters,
    /// The stops of the drawn line.
    pub drawn: StationList,
    pub scenario: Scenario,
    /// Lines kept for comparison.
    pub pinned: Vec<NamedChange>,
}

/// The two parameters that name stations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StationLimit {
    Require,
    Exclude,
}

/// A part of the work that names stations which a city lacks, or plans one that it has.
#[derive(Clone, Debug, PartialEq)]
pub enum Dropped {
    PlannedStation { name: String },
    Line { name: String },
    DrawnLine { stops: StationList },
    Limit { limit: StationLimit, station: String },
    Headway { line: String },
}

impl fmt::Display for Dropped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PlannedStation { name } => write!(f, "the planned station {name}"),
            Self::Line { name } => write!(f, "the line {name}"),
            Self::DrawnLine { stops } => write!(f, "the drawn line: {stops}"),
            Self::Limit { limit, station } => write!(f, "{}: {station}", limit.key()),
            Self::Headway { line } => write!(f, "the headway of {line}"),
        }
    }
}

impl StationLimit {
    pub const BOTH: [Self; 2] = [Self::Require, Self::Exclude];

    pub fn key(self) -> &'static str {
        match self {
            Self::Require => "require",
            Self::Exclude => "exclude",
        }
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::BOTH.into_iter().find(|limit| limit.key() == key)
    }

    pub fn stations(self, parameters: &Parameters) -> &[String] {
        match self {
            Self::Require => &parameters.require.0,
            Self::Exclude => &parameters.exclude.0,
        }
    }

    fn stations_mut(self, parameters: &mut Parameters) -> &mut Vec<String> {
        match self {
            Self::Require => &mut parameters.require.0,
            Self::Exclude => &mut parameters.exclude.0,
        }
    }
}

impl Work {
    /// What the page starts with. A link or a stored work that names no model is `simple`, as in release 1.
    pub fn new() -> Self {
        let model_choice = ModelChoice { is_made: true };
        Self {
            parameters: Parameters { model: Model::Realistic, model_choice, ..Parameters::default() },
            ..Self::default()
        }
    }

    pub fn from_link(link: &Link) -> Self {
        let Link { preset, parameters, line, scenario, pinned, .. } = link.clone();
        Self { preset, parameters, drawn: line, scenario, pinned }
    }

    /// It names no city.
    pub fn link(&self) -> Link {
        Link { scenario: self.scenario.clone(), pinned: self.pinned.clone(), ..self.short_link() }
    }

    /// Only the preset, the parameters and the drawn line.
    pub fn short_link(&self) -> Link {
        Link { preset: self.preset, parameters: self.parameters.clone(), line: self.drawn.clone(), ..Link::default() }
    }

    /// All of the work that changes the city itself.
    pub fn setup(&self) -> Setup {
        // An excluded position need not be a site, but is made one so that the limit names a station of the city.
        let limits = StationLimit::BOTH.into_iter().flat_map(|limit| limit.stations(&self.parameters));
        let named = self.pinned.iter().flat_map(|line| &line.stops).chain(&self.drawn.0).chain(limits);
        let named_stations = named.filter(|id| site_position(id).is_some()).cloned().collect();
        Setup { scenario: self.scenario.clone(), site_count: self.parameters.site_count(), named_stations }
    }

    /// The parameters that name no station and no line, as a start for work on another city.
    pub fn settings_only(&self) -> Self {
        let mut settings = Self { preset: self.preset, parameters: self.parameters.clone(), ..Self::default() };
        for limit in StationLimit::BOTH {
            limit.stations_mut(&mut settings.parameters).clear();
        }
        settings.parameters.line_headways = LineHeadways::default();
        settings
    }

    /// Whether putting `other` in its place would lose a line or a station that the user drew, built, planned or picked.
    pub fn would_lose_to(&self, other: &Self) -> bool {
        let is_lost = |own: &[String], others: &[String]| !own.is_empty() && own != others;
        let loses_limit =
            |limit: StationLimit| is_lost(limit.stations(&self.parameters), limit.stations(&other.parameters));
        is_lost(&self.drawn.0, &other.drawn.0)
            || StationLimit::BOTH.into_iter().any(loses_limit)
            || !self.scenario.is_empty() && self.scenario != other.scenario
            || self.pinned.iter().any(|line| !other.pinned.contains(line))
    }

    /// Whether the user changed any parameter but the model.
    pub fn has_own_parameters(&self) -> bool {
        Parameters { model: Parameters::default().model, ..self.parameters.clone() } != Parameters::default()
    }

    /// Takes the preset and the parameters of `link`, but keeps how results are shown.
    pub fn use_parameters_of(&mut self, link: &Link) {
        let presentation = self.parameters.changes_from(&self.parameters.for_planning());
        (self.preset, self.parameters) = (link.preset, link.parameters.clone());
        self.parameters.apply(&presentation);
    }

    /// Puts a station in `require` or in `exclude`, and out of the other. If it is in already, takes it out.
    pub fn toggle_limit(&mut self, limit: StationLimit, id: &str) {
        let was_in = limit.stations(&self.parameters).iter().any(|other| other == id);
        self.remove_from_limits(id);
        if !was_in {
            limit.stations_mut(&mut self.parameters).push(id.to_owned());
        }
    }

    fn remove_from_limits(&mut self, id: &str) {
        for limit in StationLimit::BOTH {
            limit.stations_mut(&mut self.parameters).retain(|other| other != id);
        }
    }

    /// Takes a planned station off the map, and off every line and list that names it.
    pub fn remove_planned(&mut self, id: &str) {
        self.scenario.planned.retain(|station| station.id != id);
        self.remove_from_limits(id);
        self.drawn.0.retain(|stop| stop != id);
        for lines in [&mut self.scenario.built, &mut self.pinned] {
            lines.retain(|line| {
                line.kind != ChangeKind::Extension || line.stops.first().is_none_or(|terminus| terminus != id)
            });
            for line in lines.iter_mut() {
                line.stops.retain(|stop| stop != id);
                line.stops.dedup();
            }
            lines.retain(|line| line.stops.len() > 1);
        }
    }

    /// An empty name gives the site its own again.
    pub fn rename_site(&mut self, id: &str, name: &str) {
        match name.trim() {
            "" => _ = self.scenario.site_names.remove(id),
            name => _ = self.scenario.site_names.insert(id.to_owned(), name.to_owned()),
        }
    }

    /// Pins a line, or unpins it if it is pinned.
    pub fn toggle_pin(&mut self, line: NamedChange) {
        match self.pinned.iter().position(|pinned| pinned.kind == line.kind && pinned.stops == line.stops) {
            Some(position) => _ = self.pinned.remove(position),
            None => self.pinned.push(line),
        }
    }

    /// Makes a line part of today's network.
    pub fn build(&mut self, line: NamedChange) {
        if self.drawn.0 == line.stops {
            self.drawn.0.clear();
        }
        if line.kind == ChangeKind::Extension {
            // It is a terminus no longer.
            self.parameters.require.0.retain(|station| !line.stops.contains(station));
        }
        self.scenario.built.push(line);
    }

    /// Takes back a built line, with any extension of it and its headway.
    pub fn take_back(&mut self, position: usize) {
        let mut removed = vec![self.scenario.built.remove(position)];
        let dependent = self.scenario.built.extract_if(position.., |later| {
            let starts_at = |station: Option<&String>| later.stops.first() == station;
            let extends = |line: &NamedChange| {
                starts_at(line.stops.last()) || line.kind == ChangeKind::NewLine && starts_at(line.stops.first())
            };
            let is_dependent = later.kind == ChangeKind::Extension && removed.iter().any(extends);
            if is_dependent {
                removed.push(later.clone());
            }
            is_dependent
        });
        dependent.for_each(drop);
        self.parameters.line_headways.0.remove(&removed[0].name);
    }

    /// Drops all that does not fit `network`, and says what that was.
    pub fn fit_to(&mut self, network: &Network) -> Vec<Dropped> {
        let Scenario { planned, built, .. } = &mut self.scenario;
        let existing = planned.extract_if(.., |station| network.find(&station.id).is_some());
        let mut dropped: Vec<Dropped> =
            existing.map(|station| Dropped::PlannedStation { name: station.name }).collect();
        let is_planned = |id: &String| planned.iter().any(|station| station.id == *id) || is_near_position(id, network);
        let is_id = |id: &String| network.find(id).is_some() || is_planned(id);
        for lines in [&mut *built, &mut self.pinned] {
            let unfit = lines.extract_if(.., |line| !line.stops.iter().all(is_id));
            dropped.extend(unfit.map(|line| Dropped::Line { name: line.name }));
        }
        // A link may also give a station by its name.
        let is_known = |given: &String| find_station(network, given).is_some() || is_planned(given);
        for limit in StationLimit::BOTH {
            let unknown = limit.stations_mut(&mut self.parameters).extract_if(.., |given| !is_known(given));
            dropped.extend(unknown.map(|station| Dropped::Limit { limit, station }));
        }
        let is_line = |name: &String| network.find_line(name).is_some() || built.iter().any(|line| line.name == *name);
        let unknown = self.parameters.line_headways.0.extract_if(.., |name, _| !is_line(name));
        dropped.extend(unknown.map(|(line, _)| Dropped::Headway { line }));
        if !self.drawn.0.iter().all(is_known) {
            dropped.push(Dropped::DrawnLine { stops: std::mem::take(&mut self.drawn) });
        }
        dropped
    }
}

/// Whether the id is a position at which the city could have a site.
fn is_near_position(id: &str, network: &Network) -> bool {
    let is_near = |position: Position| {
        network.stations().iter().any(|station| station.position.straight_km(position) <= 2.0 * ZONE_REACH_KM)
    };
    site_position(id).is_some_and(is_near)
}
