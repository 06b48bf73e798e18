//! All that the user has chosen and drawn for one city.

use std::collections::BTreeMap;

use super::{Displaced, StationLimit};
use crate::city::{ChangeKind, Modification, Scenario, Setup, site_position};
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
    pub pinned: Vec<Modification>,
    /// What building each line took from the rest of the work, by the line's name. It changes no answer, so no link has it.
    pub displaced: BTreeMap<String, Displaced>,
}

impl Work {
    /// Returns what the page starts with. A link or a stored work that names no model is `simple`, as in release 1.
    pub fn new() -> Self {
        let model_choice = ModelChoice { is_made: true };
        Self {
            parameters: Parameters { model: Model::Realistic, model_choice, ..Parameters::default() },
            ..Self::default()
        }
    }

    pub fn from_link(link: &Link) -> Self {
        let Link { preset, parameters, line, scenario, pinned, .. } = link.clone();
        Self { preset, parameters, drawn: line, scenario, pinned, displaced: BTreeMap::new() }
    }

    /// Returns a link that names no city.
    pub fn link(&self) -> Link {
        Link { scenario: self.scenario.clone(), pinned: self.pinned.clone(), ..self.short_link() }
    }

    /// Returns a link with only the preset, the parameters and the drawn line.
    pub fn short_link(&self) -> Link {
        Link { preset: self.preset, parameters: self.parameters.clone(), line: self.drawn.clone(), ..Link::default() }
    }

    /// Returns all of the work that changes the city itself.
    pub fn setup(&self) -> Setup {
        self.setup_under(&self.parameters)
    }

    /// Returns the setup that the work would have under other parameters.
    pub fn setup_under(&self, parameters: &Parameters) -> Setup {
        let stops = self.pinned.iter().flat_map(|line| &line.stops).chain(&self.drawn.0);
        let named_stations = stops.filter(|id| site_position(id).is_some()).cloned().collect();
        parameters.complete(Setup { named_stations, ..self.scenario.clone().into() })
    }

    /// Returns the parameters that name no station and no line, as a start for work on another city.
    pub fn settings_only(&self) -> Self {
        let mut settings = Self { preset: self.preset, parameters: self.parameters.clone(), ..Self::default() };
        for limit in StationLimit::BOTH {
            limit.stations_mut(&mut settings.parameters).clear();
        }
        settings.parameters.line_headways = LineHeadways::default();
        settings
    }

    /// Returns whether putting `other` in its place would lose a value that the user set, or a line or a station that
    /// they drew, built, planned or picked.
    pub fn would_lose_to(&self, other: &Self) -> bool {
        let own_settings = self.parameters.changes_from(&Parameters::default());
        let replaced = self.parameters.changes_from(&other.parameters);
        // The page itself picks the model of new work.
        replaced.iter().any(|setting| setting.key != "model" && own_settings.contains(setting))
            || !self.drawn.0.is_empty() && self.drawn != other.drawn
            || !self.scenario.is_empty() && self.scenario != other.scenario
            || self.pinned.iter().any(|line| !other.pinned.contains(line))
    }

    /// Returns the kind of the selected line with these stops. A pinned one may be of another kind than `build` says.
    pub fn kind_of(&self, stops: &StationList) -> ChangeKind {
        let pinned = self.pinned.iter().find(|line| line.stops == stops.0 && *stops != self.drawn);
        pinned.map_or(self.parameters.build, |line| line.kind)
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
    ///
    /// A line may be left without its terminus or with one stop. [`Self::fit_lines_to`] then sets it aside.
    pub fn remove_planned(&mut self, id: &str) {
        self.scenario.planned.retain(|station| station.id != id);
        self.scenario.site_names.remove(id);
        self.remove_from_limits(id);
        self.drawn.0.retain(|stop| stop != id);
        for line in self.scenario.modifications.iter_mut().chain(&mut self.pinned) {
            // Its next stop might be the terminus of other services.
            let starts_there = line.kind == ChangeKind::Extension && line.stops.first().is_some_and(|stop| stop == id);
            if !starts_there {
                line.stops.retain(|stop| stop != id);
                line.stops.dedup();
            }
        }
    }

    /// Gives a site a name. An empty one gives the site its own again.
    pub fn rename_site(&mut self, id: &str, name: &str) {
        match name.trim() {
            "" => _ = self.scenario.site_names.remove(id),
            name => _ = self.scenario.site_names.insert(id.to_owned(), name.to_owned()),
        }
    }

    /// Pins a line, or unpins it if it is pinned.
    pub fn toggle_pin(&mut self, line: Modification) {
        match self.pinned.iter().position(|pinned| pinned.is_same_track(&line)) {
            Some(position) => _ = self.pinned.remove(position),
            None => self.pinned.push(line),
        }
    }
}
