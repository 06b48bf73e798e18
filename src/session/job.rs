//! The slow work that a session asks for, and what comes of it.

use super::{CityToLoad, Example, FetchError, Inputs, OpenError};
use crate::blob::{Blob, File};
use crate::city::{Change, CitySummary, Modification, Setup};
use crate::plan::{Author, NoLine, Plan, PlanError, Proposal, Sweep, WorkerLost};
use crate::reader::{FromReader, PackedCity, ReadProgress, ToReader};
use crate::store::{SaveOutcome, SaveRequest, Snapshot, StorageError};

#[derive(Clone, Debug, PartialEq)]
pub enum Job {
    /// Reads the list of examples and the saved work.
    Start,
    /// Opens the project that one of the user's cities is saved as, or else the example with this id.
    OpenCity {
        id: String,
        project: Option<Blob>,
    },
    LoadCity(CityToLoad),
    /// Plans after a pause. With `stopped_at`, it only scores that line, as the result of a search that was stopped.
    Plan {
        inputs: Inputs,
        pause_ms: u32,
        stopped_at: Option<Change>,
    },
    Describe(LinesToDescribe),
    Improve {
        inputs: Inputs,
        change: Change,
    },
    /// `setup` is that of the work, from which cells that need other sites start.
    Sweep {
        inputs: Inputs,
        setup: Setup,
        sweep: Sweep,
    },
    PaperCases {
        inputs: Inputs,
        setup: Setup,
    },
    Fetch(Vec<String>),
    Read(ToReader),
    /// Writes one of the user's cities as the project that it is saved as.
    WriteCity {
        id: String,
        packed: Blob,
    },
    Save(SaveRequest),
    ClearStorage,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LinesToDescribe {
    pub inputs: Inputs,
    pub lines: Vec<(Author, Change)>,
}

pub enum Event {
    // These come while the job goes on.
    /// The share of the job that is done, from 0 to 1.
    Progress(f64),
    ReadProgress(ReadProgress),
    BestSoFar(Change),
    SweptSoFar(Sweep),

    // Each of these ends its job.
    Started {
        examples: Vec<Example>,
        saved: Result<Snapshot, StorageError>,
    },
    Opened(Result<PackedCity, OpenError>),
    Loaded(CitySummary),
    Planned(Result<Plan, PlanError>),
    /// There are no lines if the parameters allow no scoring, which the plan then explains.
    Described(Vec<Proposal>),
    Improved(Result<Change, PlanError>),
    Swept,
    /// Each of the paper's cases by its name, with its line.
    ComparedCases(Vec<(&'static str, Result<Modification, NoLine>)>),
    PlannersLost(WorkerLost),
    Fetched(Vec<Result<File, FetchError>>),
    Read(Result<FromReader, WorkerLost>),
    CityWritten(Option<Blob>),
    Saved(Result<SaveOutcome, StorageError>),
    Cleared(Result<(), StorageError>),
}

impl Event {
    pub(super) fn ends_job(&self) -> bool {
        !matches!(self, Self::Progress(_) | Self::ReadProgress(_) | Self::BestSoFar(_) | Self::SweptSoFar(_))
    }
}
