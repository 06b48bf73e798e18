//! Finds the stations that a user names, in a link, a flag or a form.

use ordered_float::OrderedFloat;
use serde::{Deserialize, Serialize};

use super::{Change, ChangeKind, Network, StationId, words};

/// The most unknown names that a message lists. [`MAX_NAME_CHARS`] limits how much of each it shows.
const MAX_LISTED: usize = 10;
const MAX_NAME_CHARS: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnknownStation {
    pub given: String,
    /// The text id that is spelled most like the given name.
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
    #[error("{}", no_terminus_message(.station, .termini, "set build=line"))]
    NotATerminus { station: String, termini: Vec<String> },
}

impl LookupError {
    /// Returns the message with no parameter's key.
    pub fn for_page(&self) -> String {
        match self {
            Self::NotATerminus { station, termini } => no_terminus_message(station, termini, "make it a new line"),
            _ => self.to_string(),
        }
    }
}

fn unknown_list(stations: &[UnknownStation]) -> String {
    let item = |unknown: &UnknownStation| format!("“{}” (the nearest id is “{}”)", unknown.given, unknown.nearest_id);
    words::list(stations.iter().map(item), "or")
}

/// Returns the message for an extension that starts at no terminus. `otherwise` says how to ask for a new line instead.
fn no_terminus_message(station: &str, nearest: &[String], otherwise: &str) -> String {
    let advice = match nearest {
        [] => "This city has no terminus, so".to_owned(),
        _ => format!("Start at a terminus, such as {}, or", words::list(nearest, "or")),
    };
    format!("No service ends at {station}, so no extension can start there. {advice} {otherwise}.")
}

/// Returns the station with this text id, or else the only one with this id or name, ignoring case.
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

/// Returns a change through the stops that the user gave, ready to be scored.
pub fn find_change(network: &Network, kind: ChangeKind, given: &[String]) -> Result<Change, LookupError> {
    let stops = find_stations(network, given)?;
    match stops.windows(2).find(|hop| hop[0] == hop[1]) {
        Some(hop) => Err(LookupError::RepeatedStop { station: network.name(hop[0]).to_owned() }),
        None if stops.len() < 2 => Err(LookupError::TooFewStops),
        None => from_terminus(network, Change { kind, stops }),
    }
}

/// Does what [`find_change`] does, for a line that is still being drawn: it may have fewer than two stops, and any
/// start.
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
