//! Water, parks and boundaries, which the map shows and no result depends on.

use serde::{Deserialize, Serialize};

use super::Position;

/// The kinds of outline, in the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum OutlineKind {
    Park,
    Water,
    Boundary,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub kind: OutlineKind,
    /// Whether `paths` are an outer ring and its holes, and not lines such as a river's.
    pub is_area: bool,
    pub paths: Vec<Vec<Position>>,
}

impl OutlineKind {
    pub const ALL: [Self; 3] = [Self::Park, Self::Water, Self::Boundary];

    /// Returns the kind as clean files and flags write it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Park => "park",
            Self::Water => "water",
            Self::Boundary => "boundary",
        }
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.key() == key)
    }
}
