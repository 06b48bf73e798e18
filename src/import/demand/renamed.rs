//! Guesses which station an unmatched name is, from where its trips go. A station that was renamed shares no word
//! with its old name, but its riders go where those of its neighbours go.

use super::entries::Entry;
use crate::city::{ByStation, City, StationId};
use crate::import::best::highest_scoring;

const MIN_OVERLAP: f64 = 0.8;

/// Returns the one of `candidates` whose nearest neighbour's trips are spread most like the name's. `station_of` gives
/// the station of each other name, and `others` are the stations that have trips.
pub fn likeliest_station(
    name: u32,
    entries: &[Entry],
    station_of: impl Fn(u32) -> Option<StationId>,
    candidates: &[StationId],
    others: &[StationId],
    city: &City,
) -> Option<StationId> {
    let network = &city.network;
    let mut trips: ByStation<f64> = network.station_ids().map(|_| 0.0).collect();
    for entry in entries.iter().filter(|entry| entry.origin == name || entry.destination == name) {
        if let Some(other) = station_of(entry.origin).or(station_of(entry.destination)) {
            trips[other] += entry.trips;
        }
    }
    let likeness = |&candidate: &StationId| {
        let km = |other: &&StationId| network.straight_km(candidate, **other);
        let neighbour = *others.iter().min_by(|a, b| km(a).total_cmp(&km(b)))?;
        let rest = others.iter().filter(|&&other| other != neighbour);
        let pairs = rest.map(|&other| [trips[other], city.demand.both_ways(neighbour.place(), other.place())]);
        overlap(&pairs.collect::<Vec<_>>()).filter(|&overlap| overlap >= MIN_OVERLAP)
    };
    highest_scoring(candidates.iter().copied(), likeness)
}

/// Returns the Bhattacharyya coefficient of two distributions: 1 if they are alike, and 0 if they have nothing in
/// common.
fn overlap(pairs: &[[f64; 2]]) -> Option<f64> {
    let [first, second] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>());
    (first * second > 0.0).then(|| pairs.iter().map(|[a, b]| (a * b).sqrt()).sum::<f64>() / (first * second).sqrt())
}
