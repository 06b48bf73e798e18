//! Changes that the user makes to the stops of a drawn line.

use crate::city::{Network, StationId};

/// A `position` is an index into the line's stops.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StopEdit {
    /// Puts a station where it lengthens the line least.
    Add {
        station: StationId,
    },
    Insert {
        position: usize,
        station: StationId,
    },
    Remove {
        position: usize,
    },
    /// Moves a stop to another station.
    Replace {
        position: usize,
        station: StationId,
    },
    SwapWithNext {
        position: usize,
    },
}

impl StopEdit {
    /// An edit that would repeat a station, or whose position is not on the line, changes nothing.
    pub fn apply(self, network: &Network, stops: &[StationId]) -> Vec<StationId> {
        let mut edited = stops.to_vec();
        match self {
            Self::Add { station } | Self::Insert { station, .. } | Self::Replace { station, .. }
                if stops.contains(&station) => {}
            Self::Add { station } => edited.insert(cheapest_position(network, stops, station), station),
            Self::Insert { position, station } if position <= stops.len() => edited.insert(position, station),
            Self::Remove { position } if position < stops.len() => _ = edited.remove(position),
            Self::Replace { position, station } if position < stops.len() => edited[position] = station,
            Self::SwapWithNext { position } if position + 1 < stops.len() => edited.swap(position, position + 1),
            _ => {}
        }
        edited
    }
}

fn cheapest_position(network: &Network, stops: &[StationId], station: StationId) -> usize {
    let added_km = |position: usize| match (stops[..position].last(), stops.get(position)) {
        (Some(&before), Some(&after)) => {
            network.straight_km(before, station) + network.straight_km(after, station)
                - network.straight_km(before, after)
        }
        (Some(&end), None) | (None, Some(&end)) => network.straight_km(end, station),
        (None, None) => 0.0,
    };
    // From the far end, so that a tie lengthens the line there.
    (0..=stops.len()).rev().min_by(|&a, &b| added_km(a).total_cmp(&added_km(b))).unwrap_or(0)
}
