//! What the page asks of its workers. A *packed city* is a blob that only workers unpack.

use serde::{Deserialize, Serialize};

use crate::city::{Change, CitySummary, Network, Scenario};
use crate::import::{Choices, Problems, Review};
use crate::params::Parameters;
use crate::plan::tasks::AnyTask;
use crate::store::StoredWork;

#[derive(Serialize, Deserialize)]
pub enum ToPlanner {
    /// Attached: a city that the site's build packed, perhaps without demand.
    /// Reply: [`CitySummary`], with the packed city attached.
    OpenExample,
    /// Attached: a packed city, which later tasks are on, with the scenario applied.
    /// Reply: `Result<CitySummary, ScenarioError>`.
    Load { generation: u32, scenario: Scenario },
    /// Reply: `Option<Result<AnyOutput, NoLine>>`, which is `None` if another city has been loaded since.
    Run { generation: u32, parameters: Box<Parameters>, task: AnyTask },
}

#[derive(Serialize, Deserialize)]
pub enum ToReader {
    /// Attached: the files, which are kept for `Draft`.
    /// Reply: `Result<bool, Problems>`, which is whether they hold a network.
    Read { names: Vec<String> },
    /// Reply: [`Drafted`], from the files last read.
    Draft { choices: Choices },
    /// Attached: a project file. Reply: `Result<OpenedProject, Problems>`.
    OpenProject { name: String },
    /// Attached: a demand file.
    /// Reply: `Result<PlannedDemand, Problems>`, its trips to and from the station with the text id `station`.
    ReadPlanned { name: String, network: Network, station: String },
    /// Attached: a packed city. Reply: the project file, attached.
    WriteProject { work: StoredWork },
    /// Attached: a packed city. Reply: the clean network and the clean demand, attached.
    WriteClean,
    /// Reply: the network, with the change built if there is one, attached.
    WriteNetwork { city: Box<CitySummary>, parameters: Box<Parameters>, change: Option<Change>, format: NetworkFormat },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum NetworkFormat {
    GeoJson,
    Gtfs,
}

/// With the packed city attached, if there is one.
#[derive(Serialize, Deserialize)]
pub struct Drafted {
    pub city: Result<CitySummary, Problems>,
    pub review: Review,
}

/// With the packed city attached.
#[derive(Serialize, Deserialize)]
pub struct OpenedProject {
    pub city: CitySummary,
    pub work: StoredWork,
}

/// Sent while the reply is still to come.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ReadProgress {
    pub file: String,
    /// From 0 to 1.
    pub share: f64,
}
