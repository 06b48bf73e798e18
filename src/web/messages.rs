//! What the page asks of its workers. Each variant names its attachments, then its reply.

use serde::{Deserialize, Serialize};

use crate::city::{Network, Scenario};
use crate::import::{Choices, Problems, Review};
use crate::params::Parameters;
use crate::plan::Task;
use crate::report::{CitySummary, Work};

/// With the city attached, if it opened.
pub type Opened = Result<(CitySummary, Work), Problems>;
/// With the city attached, if there is one.
pub type Drafted = (Result<CitySummary, Problems>, Review);

#[derive(Serialize, Deserialize)]
pub enum ToPlanner {
    /// A city that the site's build packed, perhaps without demand: [`Opened`].
    OpenExample,

    /// A city: `Result<CitySummary, String>`, with the scenario applied. Later tasks are on it.
    Load { edition: u32, scenario: Scenario },
    /// `Option<Result<Outcome, NoLine>>`, which is `None` if another edition of the city is loaded.
    Run { edition: u32, parameters: Box<Parameters>, task: Task },
}

#[derive(Serialize, Deserialize)]
pub enum ToReader {
    /// Files: `Result<bool, Problems>`, which is whether they hold a network. They are kept for `Draft`.
    Read { names: Vec<String> },
    /// A project: [`Opened`].
    OpenProject { name: String },
    /// [`Drafted`], from the files last read.
    Draft(Choices),
    /// A demand file: `Result<PlannedDemand, Problems>`, its trips to and from the station with this id.
    ReadPlanned { name: String, network: Network, station: String },
    /// A city: the project file, attached.
    WriteProject(Work),
    /// A city: the clean network and the clean demand, attached.
    WriteClean,
    /// The network with this line, or as it is with none: attached as clean GeoJSON, or as GTFS.
    WriteNetwork { city: CitySummary, line: Vec<usize>, as_gtfs: bool },
}
