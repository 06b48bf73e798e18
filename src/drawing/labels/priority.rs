//! How important a station's label is, and what that allows it.

use crate::drawing::layout::MapStation;

/// An interchange of this many lines is a major station.
const MIN_LINES_AT_MAJOR_STATION: usize = 3;

/// The priorities of labels, lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// A station that is only a candidate, or that lies under the proposal, which does not stop there.
    Hidden,
    Stop,
    Interchange,
    /// A terminus, a planned station, or an interchange of many lines.
    Major,
    /// A station on a compared line, or among a layer's largest values.
    Featured,
    /// A station that the user marked, or where a trip starts, changes or ends.
    Marked,
    Proposal,
    ProposalEnd,
}

impl Priority {
    /// Returns the priority that `station` has whatever the picture shows.
    pub(in crate::drawing) fn in_network(station: &MapStation) -> Self {
        let is_large_interchange = station.is_interchange && station.lines.len() >= MIN_LINES_AT_MAJOR_STATION;
        if station.is_candidate {
            Self::Hidden
        } else if station.is_terminus || station.lines.is_empty() || is_large_interchange {
            Self::Major
        } else if station.is_interchange {
            Self::Interchange
        } else {
            Self::Stop
        }
    }

    pub fn is_bold(self) -> bool {
        self >= Self::Marked
    }

    /// Returns the longest leader line, in px. It is proportional to the `line_width`, so that a small map has few of
    /// them.
    pub fn max_leader_length_px(self, line_width: f64) -> f64 {
        match self {
            Self::Hidden | Self::Stop => 0.0,
            Self::Interchange | Self::Major => 7.0 * line_width,
            Self::Featured => 12.0 * line_width,
            Self::Proposal | Self::ProposalEnd => 24.0 * line_width,
            Self::Marked => f64::INFINITY,
        }
    }

    /// Returns the cost, in px of line covered, at which a place is ruled out. A label with no cheaper place is left
    /// out. The limit for minor labels grows with the zoom.
    pub fn cost_limit(self, line_width: f64) -> f64 {
        match self {
            Self::Hidden => 0.0,
            Self::Stop => (3.0 * line_width).max(11.0),
            Self::Interchange => 4.0 + 8.0 * line_width,
            Self::Major | Self::Featured => 60.0,
            Self::Marked | Self::Proposal | Self::ProposalEnd => f64::INFINITY,
        }
    }
}
