//! Files on their way into a city: being read, under review, or waiting for others.

use std::collections::{BTreeMap, VecDeque};

use crate::blob::File;
use crate::import::{Problems, Review};
use crate::reader::{ChoiceEdit, FileSet, ReadProgress};
use crate::session::{BaseCity, Shared};
use crate::store::UnfinishedImport;
use crate::work::Record;

#[derive(Default)]
pub struct Imports {
    /// The reader takes these one at a time and in order, so the result does not depend on the user's pace.
    pub queue: VecDeque<ImportTask>,
    pub progress: ReadProgress,
    pub review: Option<Shared<UnderReview>>,
    /// The files that were added and are in no city yet: they are under review, or wait for others.
    pub waiting: Vec<File>,
    /// The id under which the files that are in no city yet are saved, and those files.
    pub saved_as: Option<(String, Vec<File>)>,
    /// The reviews that others have interrupted, by the ids under which they are saved.
    pub set_aside: BTreeMap<String, UnfinishedImport>,
}

pub struct ImportTask {
    pub step: ImportStep,
    pub target: Target,
}

pub enum ImportStep {
    Fetch(Vec<String>),
    Add(Vec<File>),
    Remove(File),
    Review(Option<FileSet>),
    Edit(Vec<ChoiceEdit>),
    /// Reads the target's files as the awaited link's sender did, in case that gives the sender's city.
    TryLinkedReading,
}

/// The record that was on screen when the user added files. They go to it, wherever the user has gone since.
#[derive(Clone)]
pub struct Target {
    pub key: String,
    /// The record as it stood then, which is needed only if it is not kept.
    pub record: Record,
}

/// What a set of files makes, before the user has accepted it.
pub struct UnderReview {
    pub set: FileSet,
    pub city: Result<Shared<BaseCity>, Problems>,
    pub review: Review,
    pub(in crate::session) target: Target,
    /// The target's files whose place others of the same name will take.
    pub(in crate::session) replaced: Vec<File>,
}
