//! Finds the stations that a user names, in a link, a flag or a form.

use serde::{Deserialize, Serialize};

use super::{Network, StationId, words};

/// How many unknown names a message lists, and how much of each.
const MAX_LISTED: usize = 10;
const MAX_NAME_CHARS: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnknownStation {
    pub given: String,
    /// The text id that is spelled most like it.
    pub nearest_id: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum LookupError {
    #[error("This city has no station {}.", unknown_list(.stations))]
    Unknown { stations: Vec<UnknownStation> },
    #[error("The line stops at {station} twice in a row. Take one out.")]
    RepeatedStop { station: String },
    #[error("A line needs two stations or more. Give their ids in order.")]
    TooFewStops,
}

fn unknown_list(stations: &[UnknownStation]) -> String {
    let item = |unknown: &UnknownStation| format!("“{}” (the nearest id is “{}”)", unknown.given, unknown.nearest_id);
    words::list(stations.iter().map(item), "or")
}

/// The station with this text id, else the only one with this id or name in any case.
pub fn find_station(network: &Network, given: &str) -> Option<StationId> {
    if let Some(station) = network.find(given) {
        return Some(station);
    }
    let given = given.to_lowercase();
    let is_given = |text: &str| text.trim().to_lowercase() == given;
    let matches: Vec<StationId> =
        network.station_ids().filter(|&it| is_given(network.text_id(it)) || is_given(network.name(it))).collect();
    match matches[..] {
        [only] => Some(only),
        _ => None,
    }
}

pub fn find_stations(network: &Network, given: &[String]) -> Result<Vec<StationId>, LookupError> {
    let (mut found, mut unknown) = (Vec::new(), Vec::new());
    for text in given {
        match find_station(network, text) {
            Some(station) => found.push(station),
            None if unknown.len() < MAX_LISTED => unknown.push(with_nearest_id(network, text)),
            None => break,
        }
    }
    if unknown.is_empty() { Ok(found) } else { Err(LookupError::Unknown { stations: unknown }) }
}

/// The stops of a line that the user gave.
pub fn find_stops(network: &Network, given: &[String]) -> Result<Vec<StationId>, LookupError> {
    let stops = find_stations(network, given)?;
    match stops.windows(2).find(|hop| hop[0] == hop[1]) {
        Some(hop) => Err(LookupError::RepeatedStop { station: network.name(hop[0]).to_owned() }),
        None if stops.len() < 2 => Err(LookupError::TooFewStops),
        None => Ok(stops),
    }
}

fn with_nearest_id(network: &Network, given: &str) -> UnknownStation {
    let given: String = given.chars().take(MAX_NAME_CHARS).collect();
    let ids = network.text_order().iter().map(|&station| network.text_id(station));
    let nearest_id = ids.min_by_key(|id| strsim::levenshtein(id, &given)).unwrap_or_default().to_owned();
    UnknownStation { given, nearest_id }
}
