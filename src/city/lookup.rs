//! Finds the stations that a user names, in a link, a flag or a form.

use ordered_float::OrderedFloat;
use serde::{Deserialize, Serialize};

use super::{Change, ChangeKind, Network, StationId, words};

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
    #[error("No service ends at {station}, so no extension can start there. {}", termini_advice(.termini))]
    NotATerminus { station: String, termini: Vec<String> },
}

fn unknown_list(stations: &[UnknownStation]) -> String {
    let item = |unknown: &UnknownStation| format!("“{}” (the nearest id is “{}”)", unknown.given, unknown.nearest_id);
    words::list(stations.iter().map(item), "or")
}

fn termini_advice(nearest: &[String]) -> String {
    match nearest {
        [] => "This city has no terminus, so set build=line.".to_owned(),
        _ => format!("Start at a terminus, such as {}, or set build=line.", words::list(nearest, "or")),
    }
}

/// The station with this text id, else the only one with this id or name in any case.
pub fn find_station(network: &Network, given: &str) -> Option<StationId> {
    if let Some(station) = network.find(given) {
        return Some(station);
    }
    let given = given.to_lowercase();
    let is_given = |text: &str| text.trim().to_lowercase() == given;
    let mut matches: Vec<StationId> =
        network.station_ids().filter(|&it| is_given(network.text_id(it)) || is_given(network.full_name(it))).collect();
    if matches.is_empty() {
        matches.extend(network.station_ids().filter(|&it| is_given(network.name(it))));
    }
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

/// A change through the stops that the user gave, ready to be scored.
pub fn find_change(network: &Network, kind: ChangeKind, given: &[String]) -> Result<Change, LookupError> {
    let stops = find_stations(network, given)?;
    match stops.windows(2).find(|hop| hop[0] == hop[1]) {
        Some(hop) => Err(LookupError::RepeatedStop { station: network.name(hop[0]).to_owned() }),
        None if stops.len() < 2 => Err(LookupError::TooFewStops),
        None => from_terminus(network, Change { kind, stops }),
    }
}

/// As [`find_change`], for a line that is still being drawn: it may have fewer than two stops, and any start.
pub fn find_drawn(network: &Network, kind: ChangeKind, given: &[String]) -> Result<Change, LookupError> {
    let mut stops = find_stations(network, given)?;
    stops.dedup();
    let change = Change { kind, stops };
    Ok(if change.stops.is_empty() { change } else { from_terminus(network, change.clone()).unwrap_or(change) })
}

/// Turns an extension round if only its last stop is a terminus.
fn from_terminus(network: &Network, mut change: Change) -> Result<Change, LookupError> {
    let [first, last] = change.ends();
    if change.kind == ChangeKind::Extension && !network.is_terminus(first) {
        if !network.is_terminus(last) {
            return Err(not_a_terminus(network, first));
        }
        change.stops.reverse();
    }
    Ok(change)
}

pub fn not_a_terminus(network: &Network, station: StationId) -> LookupError {
    let mut termini = network.termini();
    termini.sort_by_cached_key(|&terminus| OrderedFloat(network.straight_km(station, terminus)));
    termini.truncate(3);
    LookupError::NotATerminus { station: network.name(station).to_owned(), termini: network.names(&termini) }
}

fn with_nearest_id(network: &Network, given: &str) -> UnknownStation {
    let given: String = given.chars().take(MAX_NAME_CHARS).collect();
    let ids = network.text_order().iter().map(|&station| network.text_id(station));
    let nearest_id = match given.starts_with("at:") {
        true => "at:LATITUDE:LONGITUDE".to_owned(),
        false => ids.min_by_key(|id| strsim::levenshtein(id, &given)).unwrap_or_default().to_owned(),
    };
    UnknownStation { given, nearest_id }
}
