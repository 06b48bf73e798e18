//! What the page asks of its workers. A *packed city* is a blob that only workers unpack.

use serde::{Deserialize, Serialize};

use crate::city::{Backdrop, Change, City, CitySummary, Network, Provenance, Setup, fingerprint};
use crate::import::clean::Forecast;
use crate::import::{Choices, Problems, Review};
use crate::params::Parameters;
use crate::plan::tasks::AnyTask;
use crate::store::StoredWork;

#[derive(Serialize, Deserialize)]
pub enum ToPlanner {
    /// Attached: a city that the site's build packed, perhaps without demand.
    /// Reply: [`OpenedCity`], with the packed city attached.
    OpenExample,
    /// Attached: a packed city, which later tasks are on, with the setup applied.
    /// Reply: `Result<CitySummary, ScenarioError>`.
    Load { generation: u32, setup: Setup },
    /// Reply: `Option<Result<AnyOutput, NoLine>>`, which is `None` if another city has been loaded since.
    Run { generation: u32, parameters: Box<Parameters>, task: AnyTask },
}

#[derive(Serialize, Deserialize)]
pub enum ToReader {
    /// Attached: the files, which are kept for `Draft`.
    /// Reply: `Result<Contents, Problems>`.
    Read { names: Vec<String> },
    /// Reply: [`Drafted`], from the files last read.
    /// `inherited` is what was known of the city whose clean files are among them.
    Draft { choices: Choices, inherited: Option<Box<Provenance>> },
    /// Attached: a project file. Reply: `Result<OpenedProject, Problems>`.
    OpenProject { name: String },
    /// Attached: a demand file.
    /// Reply: `Result<PlannedDemand, Problems>`, its trips to and from the station with the text id `station`.
    ReadPlanned { name: String, network: Network, station: String },
    /// Attached: a packed city. Reply: the project file, attached.
    WriteProject { work: Box<StoredWork>, name: Option<String> },
    /// Attached: a packed city. Reply: the names of its clean files, with the files attached.
    WriteClean { with_estimates: bool },
    /// Reply: the network, with the change built, attached.
    WriteNetwork {
        city: Box<CitySummary>,
        parameters: Box<Parameters>,
        change: Change,
        forecast: Forecast,
        format: NetworkFormat,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum NetworkFormat {
    GeoJson,
    Gtfs,
}

/// What the page holds of a city as it was read.
#[derive(Serialize, Deserialize)]
pub struct OpenedCity {
    pub summary: CitySummary,
    pub backdrop: Backdrop,
    pub fingerprint: String,
}

impl OpenedCity {
    pub(super) fn new(city: &City) -> Self {
        let summary = CitySummary::new(city);
        Self { fingerprint: fingerprint(&summary), summary, backdrop: Backdrop::of(city) }
    }
}

/// With the packed city attached, if there is one.
#[derive(Serialize, Deserialize)]
pub struct Drafted {
    pub city: Result<OpenedCity, Problems>,
    pub review: Review,
}

/// With the packed city attached.
#[derive(Serialize, Deserialize)]
pub struct OpenedProject {
    pub city: OpenedCity,
    pub work: StoredWork,
}

/// Sent while the reply is still to come.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ReadProgress {
    pub file: String,
    /// From 0 to 1.
    pub share: f64,
}
