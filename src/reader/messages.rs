//! What the page asks of the reader, and what it answers.

use serde::{Deserialize, Serialize};

use super::{ChoiceEdit, PackedCity};
use crate::blob::{Blob, File};
use crate::city::{Change, CitySummary, Flag, Network, PlannedDemand};
use crate::import::clean::Forecast;
use crate::import::{Choices, Problems, Review};
use crate::params::{LinkedFiles, Parameters};
use crate::store::StoredWork;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ToReader {
    Add(Box<ToAdd>),
    Redraft(Box<Redraft>),
    OpenProject(File),
    /// Reads a file's trips to and from the station of `network` that has the text id `station`.
    ReadPlanned {
        file: File,
        network: Box<Network>,
        station: String,
    },
    /// `name` replaces the one that the city's files gave it.
    WriteProject {
        city: Blob,
        work: Box<StoredWork>,
        name: Option<String>,
    },
    /// Writes the city's clean files as one zip.
    WriteClean {
        city: Blob,
    },
    /// Writes the network with the change built.
    WriteNetwork {
        city: Box<CitySummary>,
        parameters: Box<Parameters>,
        change: Change,
        forecast: Forecast,
        format: NetworkFormat,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FromReader {
    Added(Box<Added>),
    Drafted(Box<Draft>),
    Project { file: File, city: Box<PackedCity>, work: Box<StoredWork> },
    Planned(PlannedDemand),
    Written(Blob),
    Refused(Problems),
}

/// New files, and all that they might belong with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ToAdd {
    pub files: Vec<File>,
    /// The files that were added earlier, and are in no city yet.
    pub waiting: Vec<File>,
    pub reviewed: Option<FileSet>,
    pub on_screen: Option<CityOnScreen>,
    /// The files of a link that waits for them.
    pub awaited: Option<LinkedFiles>,
}

/// A change to a set of files, or to how they are read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Redraft {
    /// Without a set, the change is to the files of the city on screen.
    pub set: Option<FileSet>,
    pub on_screen: Option<CityOnScreen>,
    pub removed: Option<File>,
    pub edits: Vec<ChoiceEdit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CityOnScreen {
    pub packed: Blob,
    pub summary: CitySummary,
    pub is_example: bool,
    /// An example and a project have no files, so their clean files stand in.
    pub files: Vec<File>,
    pub choices: Choices,
}

/// Files that are read together, and how.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FileSet {
    pub files: Vec<File>,
    pub choices: Choices,
    /// Whether they started from the files of the city on screen.
    pub is_new_reading: bool,
}

/// What a set of files makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub set: FileSet,
    pub city: Result<PackedCity, Problems>,
    pub review: Review,
    /// The choices that named something which these files no longer have, and were taken back.
    pub withdrawn: Vec<Flag>,
}

/// What became of new files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Added {
    pub placement: Placement,
    /// The files that belong to no city until a draft is accepted. The new ones are among them, unless they are refused.
    pub waiting: Vec<File>,
    /// The names of the files that waited for another city, far from the new ones, and wait no longer.
    pub abandoned: Vec<String>,
    /// The new files that hold no data, which are left out.
    pub unusable: Problems,
    /// The earlier files whose place a new one of the same name takes, with other contents.
    pub replaced: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Placement {
    /// They make a city, or may once the user has answered a question.
    Drafted(Box<Draft>),
    /// They wait for the rest of their city.
    Waiting { problems: Problems, tried_with_example: bool, reviewable: Option<FileSet> },
    /// No other file can mend them.
    Refused { problems: Problems, reviewable: Option<FileSet> },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum NetworkFormat {
    GeoJson,
    Gtfs,
}

/// The reader sends these while its reply is still to come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ReadProgress {
    pub file: String,
    /// The share of the file that is read, from 0 to 1.
    pub share: f64,
}

/// Stands in the name of each clean file that stands in for the files of a city that lacks them.
pub(super) const STAND_IN_MARK: &str = " (as read, ";

impl FileSet {
    pub fn has_stand_ins(&self) -> bool {
        self.files.iter().any(|file| file.name.contains(STAND_IN_MARK))
    }
}

/// Returns `files` and `new` together. A new file takes the place of one of the same name.
pub fn with_files(files: &[File], new: &[File]) -> Vec<File> {
    files.iter().filter(|old| new.iter().all(|file| file.name != old.name)).chain(new).cloned().collect()
}
