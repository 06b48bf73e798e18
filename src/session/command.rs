//! All that the user, or the browser, can ask of a session. Stations go by their text ids.

use super::{Selection, Tool, Topic};
use crate::blob::File;
use crate::city::{Modification, Position};
use crate::params::{Parameters, Preset, Setting, StationList};
use crate::plan::{Sweep, WorkerLost};
use crate::reader::{ChoiceEdit, FileSet, NetworkFormat};
use crate::work::{StationLimit, StopEdit};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    // Cities and links.
    /// The address has changed: the user went back or forward, or opened a link in this tab.
    Navigate(Address),
    /// Opens the record with this key, or else the example with this id.
    OpenCity(String),
    RenameCity(String),
    AskToRemoveCity,
    /// Removes the record with this key, if it is still on screen.
    RemoveCity(String),
    GoOnWithoutLinkedFiles,

    // Files and their review.
    AddFiles(Vec<File>),
    FetchFiles(Vec<String>),
    /// Takes a file out of those that wait, of those under review, or of the city on screen.
    RemoveFile(File),
    /// Opens the review of a set of files, or else of those of the city on screen.
    Review(Option<FileSet>),
    /// Changes how the files under review are read, or else those of the city on screen.
    EditChoices(ChoiceEdit),
    AskToResetChoices,
    AcceptReview,
    /// Stops reading, and drops the files under review.
    CancelImport,
    /// Takes up the files that an earlier visit left under this id.
    ResumeImport(String),
    DiscardImport(String),

    // Parameters.
    /// Sets a parameter from its field, or flags the field. Keystrokes in one field make one step of undo.
    SetField {
        key: &'static str,
        text: String,
        is_typed: bool,
    },
    /// The field no longer shows the text that it was flagged for.
    ClearField(&'static str),
    ApplySettings(Vec<Setting>),
    UsePreset(PresetChoice),
    SavePreset(String),
    DeletePreset(String),
    ToggleLimit {
        limit: StationLimit,
        station: String,
    },
    /// Without minutes, the line has its own headway again.
    SetHeadway {
        line: String,
        minutes: Option<f64>,
    },

    // Planning.
    FindLine,
    StopSearch,
    /// A planner died during a task of the map's own, such as finding a trip.
    ReportLostPlanners(WorkerLost),
    Select(Selection),
    TogglePin,
    Pin(Modification),
    Unpin(Modification),
    ComparePaperCases,
    RunSweep(Sweep),
    /// Stops the sweep or the paper's cases. The sweep's cells that are done stay.
    StopBatch,

    // The drawn line.
    /// Starts a new drawn line with these stops.
    Draw(StationList),
    /// Makes the selected line the drawn one.
    EditSelected,
    EditStops(StopEdit),
    ToggleStop(String),
    DiscardDrawn,
    Improve,
    StopImproving,

    // The scenario.
    BuildSelected,
    /// Takes back the built line of this name.
    TakeBack(String),
    /// Takes up a tool, or puts the present one down and drops what it has marked.
    UseTool(Option<Tool>),
    /// Puts the tool down. An area that it has marked is closed to new stations.
    FinishTool,
    AddCorner(Position),
    ReopenArea(usize),
    /// Opens the form of a planned station at this position, or closes it.
    PlaceStation(Option<Position>),
    PlanStation {
        name: String,
        position: Position,
        demand: StationDemand,
    },
    RemovePlanned(String),
    RenameSite {
        site: String,
        name: String,
    },
    Undo,
    Redo,

    // Saving.
    Export(Export),
    /// Saves now, and takes in what other tabs have saved.
    Synchronise,
    /// Settles a conflict with another tab. The version that is not chosen is kept as a copy.
    KeepThisTabsWork,
    OpenOtherTabsWork,
    SaveAgain,
    AskToClearSavedWork,
    ClearSavedWork,

    Dismiss(Topic),
}

/// An entry of the browser's history.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Address {
    /// The link, with or without its `#`.
    pub fragment: String,
    /// The key of the record that the page wrote the entry for. A link that someone pasted has none.
    pub key: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PresetChoice {
    Defaults,
    Paper(&'static Preset),
    /// The user's own preset of this name.
    Own(String),
    /// The parameters that a pasted block of the paper's gives.
    Block(Box<Parameters>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum StationDemand {
    /// The trips to and from the station in all.
    Trips(f64),
    File(File),
}

/// The downloads that the reader writes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Project,
    /// The clean files of the city under review, or else of the one on screen.
    CleanFiles,
    /// The network with the selected line.
    Network(NetworkFormat),
}
