//! Changes that the user makes to the stops of a drawn line.

use crate::city::{Network, find_station, site_position};

/// A `position` is an index into the line's stops. A `station` is a text id, which may be of a site that is yet to be made.
#[derive(Clone, Debug, PartialEq)]
pub enum StopEdit {
    /// Puts a station where it lengthens the line least.
    Add {
        station: String,
    },
    Insert {
        position: usize,
        station: String,
    },
    Remove {
        position: usize,
    },
    /// Moves a stop to another station.
    Replace {
        position: usize,
        station: String,
    },
    SwapWithNext {
        position: usize,
    },
}

impl StopEdit {
    /// An edit that would repeat a station, or whose position is not on the line, changes nothing.
    pub fn apply(self, network: &Network, stops: &[String]) -> Vec<String> {
        let mut edited = stops.to_vec();
        match self {
            Self::Add { station } | Self::Insert { station, .. } | Self::Replace { station, .. }
                if stops.contains(&station) => {}
            Self::Add { station } => edited.insert(cheapest_position(network, stops, &station), station),
            Self::Insert { position, station } if position <= stops.len() => edited.insert(position, station),
            Self::Remove { position } if position < stops.len() => _ = edited.remove(position),
            Self::Replace { position, station } if position < stops.len() => edited[position] = station,
            Self::SwapWithNext { position } if position + 1 < stops.len() => edited.swap(position, position + 1),
            _ => {}
        }
        edited
    }
}

fn cheapest_position(network: &Network, stops: &[String], station: &str) -> usize {
    let position_of = |id: &str| site_position(id).or_else(|| Some(network.position(find_station(network, id)?)));
    let km = |a: &str, b: &str| position_of(a).zip(position_of(b)).map_or(0.0, |(a, b)| a.straight_km(b));
    let added_km = |position: usize| match (stops[..position].last(), stops.get(position)) {
        (Some(before), Some(after)) => km(before, station) + km(after, station) - km(before, after),
        (Some(end), None) | (None, Some(end)) => km(end, station),
        (None, None) => 0.0,
    };
    // The search starts from the far end, so that a tie lengthens the line there.
    (0..=stops.len()).rev().min_by(|&a, &b| added_km(a).total_cmp(&added_km(b))).unwrap_or(0)
}
