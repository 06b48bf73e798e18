//! The user's work, as projects and the browser store it. Add fields with defaults, and change none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::city::{
    ChangeKind, ClosedArea, Modification, Operation, PlannedDemand, PlannedFlow, PlannedStation, Position, Scenario,
};
use crate::import::Choices;
use crate::params::{Link, ParameterError, ShownLine};
use crate::work::{Displaced, Work};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredWork {
    /// The preset, the parameters, the drawn line and a project's selected line, as the fragment of a link.
    link: String,
    /// How the city's own files were read.
    choices: StoredChoices,
    scenario: StoredScenario,
    pinned: Vec<StoredLine>,
    /// The lines that were proposed when it was saved, best first. They are a record only, and are not read.
    proposed: Vec<StoredLine>,
    /// What building each line took from the rest of the work, by the line's name.
    displaced: BTreeMap<String, StoredDisplaced>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct StoredDisplaced {
    was_drawn: bool,
    required: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredChoices {
    answers: BTreeMap<String, Vec<String>>,
    filters: BTreeMap<String, Vec<String>>,
    matches: BTreeMap<String, String>,
    joins: Vec<[String; 2]>,
    splits: Vec<String>,
    cuts: Vec<[String; 2]>,
    dropped_stations: Vec<String>,
    dropped_lines: Vec<String>,
    accepted: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct StoredScenario {
    planned: Vec<StoredStation>,
    built: Vec<StoredLine>,
    /// The corners of each closed area.
    closed_areas: Vec<Vec<StoredPosition>>,
    site_names: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredLine {
    name: String,
    stations: Vec<String>,
    #[serde(default)]
    is_extension: bool,
    /// The headway is in minutes.
    #[serde(default)]
    headway: Option<f64>,
    /// The speed is in km/h.
    #[serde(default)]
    speed: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredStation {
    id: String,
    name: String,
    position: StoredPosition,
    demand: StoredDemand,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct StoredPosition {
    lon: f64,
    lat: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredDemand {
    Estimated(f64),
    /// Rows of origin, destination and trips.
    Given(Vec<(String, String, f64)>),
}

impl StoredWork {
    pub fn new(work: &Work, choices: &Choices) -> Self {
        let displaced = work.displaced.clone().into_iter();
        Self {
            link: work.short_link().to_string(),
            choices: StoredChoices::new(choices),
            scenario: StoredScenario {
                planned: work.scenario.planned.iter().map(StoredStation::new).collect(),
                built: work.scenario.modifications.iter().map(StoredLine::new).collect(),
                closed_areas: work
                    .scenario
                    .closed_areas
                    .iter()
                    .map(|area| area.corners.iter().map(|&Position { lon, lat }| StoredPosition { lon, lat }).collect())
                    .collect(),
                site_names: work.scenario.site_names.clone(),
            },
            pinned: work.pinned.iter().map(StoredLine::new).collect(),
            proposed: Vec::new(),
            displaced: displaced
                .map(|(name, Displaced { was_drawn, required })| (name, StoredDisplaced { was_drawn, required }))
                .collect(),
        }
    }

    /// Adds what a project records of the result: the line that is selected, and those that were proposed.
    pub fn with_result(self, shown: ShownLine, proposed: &[Modification]) -> Self {
        let link = Link { shown, ..Link::read(&self.link).0 }.to_string();
        Self { link, proposed: proposed.iter().map(StoredLine::new).collect(), ..self }
    }

    pub fn shown(&self) -> ShownLine {
        Link::read(&self.link).0.shown
    }

    /// Returns the live work, and the parts of its link that had to be skipped.
    pub fn restore(&self) -> (Work, Vec<ParameterError>) {
        let (link, skipped) = Link::read(&self.link);
        let scenario = Scenario {
            planned: self.scenario.planned.iter().map(StoredStation::restore).collect(),
            modifications: self.scenario.built.iter().map(StoredLine::restore).collect(),
            closed_areas: self
                .scenario
                .closed_areas
                .iter()
                .map(|corners| ClosedArea {
                    corners: corners.iter().map(|&StoredPosition { lon, lat }| Position { lon, lat }).collect(),
                })
                .collect(),
            site_names: self.scenario.site_names.clone(),
        };
        let pinned = self.pinned.iter().map(StoredLine::restore).collect();
        let displaced = self.displaced.clone().into_iter();
        let displaced = displaced
            .map(|(name, StoredDisplaced { was_drawn, required })| (name, Displaced { was_drawn, required }))
            .collect();
        (Work { scenario, pinned, displaced, ..Work::from_link(&link) }, skipped)
    }

    pub fn choices(&self) -> Choices {
        self.choices.restore()
    }
}

impl StoredChoices {
    pub fn new(choices: &Choices) -> Self {
        let Choices { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted } =
            choices.clone();
        Self { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted }
    }

    pub fn restore(&self) -> Choices {
        let Self { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted } =
            self.clone();
        Choices { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted }
    }
}

impl StoredLine {
    fn new(line: &Modification) -> Self {
        let (is_extension, Operation { headway_minutes: headway, speed_kmh: speed }) =
            (line.kind == ChangeKind::Extension, line.operation);
        Self { name: line.name.clone(), stations: line.stops.clone(), is_extension, headway, speed }
    }

    fn restore(&self) -> Modification {
        let Self { name, stations, is_extension, headway, speed } = self.clone();
        let kind = if is_extension { ChangeKind::Extension } else { ChangeKind::NewLine };
        Modification {
            name,
            kind,
            stops: stations,
            operation: Operation { headway_minutes: headway, speed_kmh: speed },
        }
    }
}

impl StoredStation {
    fn new(station: &PlannedStation) -> Self {
        let PlannedStation { id, name, position: Position { lon, lat }, demand } = station.clone();
        let demand = match demand {
            PlannedDemand::Estimated(trips) => StoredDemand::Estimated(trips),
            PlannedDemand::Given(flows) => {
                StoredDemand::Given(flows.into_iter().map(|flow| (flow.origin, flow.destination, flow.trips)).collect())
            }
        };
        Self { id, name, position: StoredPosition { lon, lat }, demand }
    }

    fn restore(&self) -> PlannedStation {
        let Self { id, name, position: StoredPosition { lon, lat }, demand } = self.clone();
        let flow = |(origin, destination, trips)| PlannedFlow { origin, destination, trips };
        let demand = match demand {
            StoredDemand::Estimated(trips) => PlannedDemand::Estimated(trips),
            StoredDemand::Given(rows) => PlannedDemand::Given(rows.into_iter().map(flow).collect()),
        };
        PlannedStation { id, name, position: Position { lon, lat }, demand }
    }
}
