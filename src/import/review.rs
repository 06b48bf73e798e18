//! How the files were read, for the user to check.

use serde::{Deserialize, Serialize};

use super::Question;
use crate::city::Position;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub files: Vec<FileRole>,
    pub questions: Vec<Question>,
    pub filters: Vec<Filter>,
    /// A sentence that says which rows are added up. It is empty without demand.
    pub summed: String,
    pub joins: Vec<Join>,
    /// The names in the demand that match no station, most trips first.
    pub unmatched: Vec<UnmatchedName>,
    /// The files of zones or outlines that lie nowhere near the network.
    pub far_files: Vec<String>,
    /// Whether the user should look before going on.
    pub in_doubt: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileRole {
    pub name: String,
    /// What the file was read as, such as "98 stations" or "demand, a row per pair".
    pub taken_for: String,
    pub is_used: bool,
    /// Why the file was set aside, in whole sentences. It is `None` for a file that is used.
    pub reason: Option<String>,
}

/// What a set of files holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Contents {
    pub has_network: bool,
    /// Roughly where the network is, if the files say.
    pub centre: Option<Position>,
}

/// A column of the demand that is neither station nor count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub column: String,
    pub values: Vec<FilterValue>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FilterValue {
    pub value: String,
    /// The trips with this value, in the rows that the other filters keep.
    pub trips: f64,
    pub kept: bool,
}

/// Parts that were made one station.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    pub name: String,
    pub parts: Vec<JoinedPart>,
    /// Why the parts were joined, such as "same name, 40 m apart".
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JoinedPart {
    /// The part's id, which `Choices::splits` takes.
    pub id: String,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnmatchedName {
    pub name: String,
    pub trips: f64,
    /// The ids of the stations that the name may mean, likeliest first.
    pub suggestions: Vec<String>,
}
