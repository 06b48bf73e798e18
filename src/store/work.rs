//! The user's work, as projects and the browser store it. Add fields with defaults, and change none.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::city::{
    ChangeKind, ClosedArea, NamedChange, Operation, PlannedDemand, PlannedFlow, PlannedStation, Position, Scenario,
};
use crate::import::Choices;
use crate::params::{Link, ParameterError};
use crate::work::Work;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredWork {
    /// The preset, the parameters and the drawn line, as the fragment of a link.
    link: String,
    /// How the city's own files were read.
    choices: StoredChoices,
    scenario: StoredScenario,
    pinned: Vec<StoredLine>,
    /// The lines that were proposed when it was saved, best first. They are a record only, and are not read.
    proposed: Vec<StoredLine>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct StoredChoices {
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
    /// The corners of each.
    closed_areas: Vec<Vec<StoredPosition>>,
    site_names: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredLine {
    name: String,
    stations: Vec<String>,
    #[serde(default)]
    is_extension: bool,
    /// In minutes.
    #[serde(default)]
    headway: Option<f64>,
    /// In km/h.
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
        let Choices { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted } =
            choices.clone();
        Self {
            link: work.short_link().to_string(),
            choices: StoredChoices {
                answers,
                filters,
                matches,
                joins,
                splits,
                cuts,
                dropped_stations,
                dropped_lines,
                accepted,
            },
            scenario: StoredScenario {
                planned: work.scenario.planned.iter().map(StoredStation::new).collect(),
                built: work.scenario.built.iter().map(StoredLine::new).collect(),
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
        }
    }

    pub fn with_proposed(self, proposed: &[NamedChange]) -> Self {
        Self { proposed: proposed.iter().map(StoredLine::new).collect(), ..self }
    }

    /// The live work, and the parts of its link that had to be skipped.
    pub fn restore(&self) -> (Work, Vec<ParameterError>) {
        let (link, skipped) = Link::read(&self.link);
        let scenario = Scenario {
            planned: self.scenario.planned.iter().map(StoredStation::restore).collect(),
            built: self.scenario.built.iter().map(StoredLine::restore).collect(),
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
        (Work { scenario, pinned, ..Work::from_link(&link) }, skipped)
    }

    pub fn choices(&self) -> Choices {
        let StoredChoices { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted } =
            self.choices.clone();
        Choices { answers, filters, matches, joins, splits, cuts, dropped_stations, dropped_lines, accepted }
    }
}

impl StoredLine {
    fn new(line: &NamedChange) -> Self {
        let (is_extension, Operation { headway, speed }) = (line.kind == ChangeKind::Extension, line.operation);
        Self { name: line.name.clone(), stations: line.stops.clone(), is_extension, headway, speed }
    }

    fn restore(&self) -> NamedChange {
        let Self { name, stations, is_extension, headway, speed } = self.clone();
        let kind = if is_extension { ChangeKind::Extension } else { ChangeKind::NewLine };
        NamedChange { name, kind, stops: stations, operation: Operation { headway, speed } }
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
