//! A point of the files, and the reasons for which points are one station.

use std::collections::{BTreeMap, BTreeSet};

use crate::city::{Position, Station};
use crate::import::names;

/// One point of the files: a station, a platform, an entrance, or one line's half of an interchange.
pub struct Part {
    /// The part's id, which is empty if the file gives none.
    pub id: String,
    pub name: String,
    pub position: Position,
    pub weight: Option<f64>,
    /// Other properties and their values, by which the demand may name the part.
    pub aliases: Vec<(String, String)>,
    /// Whether the part stands for the whole station, and so gives it its id, name and position.
    pub is_parent: bool,
    /// The index of the part's source, among the networks that are read together.
    pub source: usize,
}

/// How much a network's files say about its interchanges.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Trust {
    #[default]
    Guessed,
    /// The files list the transfers between stations, so namesakes without one are separate.
    ListsTransfers,
    /// Nothing is joined or measured.
    Exact,
}

pub struct PartJoin {
    pub parts: [usize; 2],
    pub reason: JoinReason,
}

impl Part {
    /// Returns a stem that is the same for all platforms and entrances that are named after one station.
    pub fn station_name_stem(&self) -> String {
        names::stem(names::without_platform(&self.name))
    }
}

impl From<Station> for Part {
    fn from(Station { id, name, position, weight }: Station) -> Self {
        Self { id, name, position, weight, aliases: Vec::new(), is_parent: false, source: 0 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum JoinReason {
    SameId,
    SameName,
    SameParent,
    ListedTransfer,
    /// The parts are near each other. This is the only reason that is a guess: the files do not say that they belong
    /// together.
    Proximity,
    UserChoice,
}

impl JoinReason {
    pub fn text(self) -> &'static str {
        match self {
            Self::SameId => "same id",
            Self::SameName => "same name",
            Self::SameParent => "same parent",
            Self::ListedTransfer => "listed transfer",
            Self::Proximity => "close together on different lines",
            Self::UserChoice => "your choice",
        }
    }
}

/// Gives each part an id of its own. A part without an id gets one from its name. Repeats get `~2`, `~3` and so on.
pub fn make_ids_unique(parts: &mut [Part]) {
    let ids_in_files: BTreeSet<String> = parts.iter().map(|part| part.id.clone()).collect();
    let mut uses_by_id = BTreeMap::new();
    for part in parts {
        let base = if part.id.is_empty() { names::slug(&part.name) } else { part.id.clone() };
        let is_reserved = part.id.is_empty() && ids_in_files.contains(&base);
        let uses = uses_by_id.entry(base.clone()).or_insert(if is_reserved { 1 } else { 0 });
        *uses += 1;
        part.id = if *uses == 1 { base } else { format!("{base}~{uses}") };
    }
}
