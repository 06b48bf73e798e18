//! Which line the map highlights and the panel describes, and what a click on the map does.

use crate::city::ChangeKind;
use crate::params::StationList;

#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    /// The plan's line of this rank.
    Proposal(usize),
    /// The stops are text ids, since the numbers of sites change with the scenario.
    Line {
        origin: Origin,
        kind: ChangeKind,
        stops: StationList,
    },
    Drawn,
}

/// Where the user picked a line that is no proposal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// It is a point of the gain-for-cost curve.
    Frontier,
    Pinned,
    /// A link or a project shows it, and the plan does not have it, or is still to come.
    Link,
}

/// What a click on the map does, when it does not just pick a station.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    /// A click adds a stop at the end.
    Draw,
    /// A click adds a stop where it fits best.
    Edit,
    PlaceStation,
    /// A click adds a corner to an area where no station may go.
    CloseArea,
}

impl Selection {
    pub const BEST: Self = Self::Proposal(0);
}

impl Default for Selection {
    fn default() -> Self {
        Self::BEST
    }
}
