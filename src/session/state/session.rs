//! The state of one tab.

use std::collections::BTreeMap;

use super::cities::Cities;
use super::editing::Editing;
use super::imports::Imports;
use super::linking::Linking;
use super::results::Results;
use super::saving::Saving;
use crate::session::jobs::Jobs;
use crate::session::notice::Notices;
use crate::session::{Command, Example, Lane};
use crate::work::Workspace;

#[derive(Default)]
pub struct Session {
    /// Commands wait here until the saved work is read, since they may depend on it. None means that it has been read.
    pub(in crate::session) early_commands: Option<Vec<Command>>,
    pub(in crate::session) examples: Vec<Example>,
    pub(in crate::session) workspace: Workspace,
    pub(in crate::session) notices: Notices,
    pub(in crate::session) linking: Linking,
    pub(in crate::session) cities: Cities,
    pub(in crate::session) imports: Imports,
    pub(in crate::session) editing: Editing,
    pub(in crate::session) results: Results,
    pub(in crate::session) saving: Saving,
    /// The name under which each export that is being written will be downloaded.
    pub(in crate::session) exports: BTreeMap<Lane, &'static str>,
    pub(in crate::session) jobs: Jobs,
    pub(in crate::session) tab_id: String,
    pub(in crate::session) keys_made: u32,
}

impl Session {
    /// Returns a key for a new record or city, which no other tab will make. Keys sort by age.
    pub(in crate::session) fn new_key(&mut self) -> String {
        self.keys_made += 1;
        format!("{}-{:05x}", self.tab_id, self.keys_made)
    }
}
