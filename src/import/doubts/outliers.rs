//! Stations and links that lie far outside the pattern of the rest.

use std::collections::BTreeSet;

use crate::city::{ChoiceKey, Doubt, DoubtKind, Fix, Flag, Network, Service, StationId, StationPair, words};
use crate::import::network::ImportedNetwork;

/// A link is too long at this many times both the city's median and the longest link next to it. A tunnel under a bay
/// comes to less than 4.
const LONG_LINK_RATIO: f64 = 4.5;
const MIN_LONG_LINK_KM: f64 = 2.0;
const MAX_KM_A_MINUTE: f64 = 2.0;
/// A station is far off at this many median links from every other.
const FAR_STATION_RATIO: f64 = 15.0;
const MIN_FAR_KM: f64 = 15.0;

pub fn find(imported: &ImportedNetwork) -> Vec<Doubt> {
    let network = &imported.network;
    let mut lengths: Vec<f64> = network.links().into_values().collect();
    lengths.sort_by(f64::total_cmp);
    let Some(&median_km) = lengths.get(lengths.len().saturating_sub(1) / 2) else { return Vec::new() };
    let long_km = MIN_LONG_LINK_KM.max(LONG_LINK_RATIO * median_km);
    let mut doubts = Vec::new();
    let mut misplaced = BTreeSet::new();
    let mut doubt_station = |station: StationId, finding: String| {
        if misplaced.insert(station) {
            let fix = Fix::new("Leave it out", [Flag::new(ChoiceKey::Drop, network.text_id(station))]);
            doubts.push(Doubt::at(DoubtKind::FarStation, &[station], network, finding, vec![fix]));
        }
    };
    let far_km = MIN_FAR_KM.max(FAR_STATION_RATIO * median_km);
    for station in network.station_ids() {
        let distances =
            || network.station_ids().filter(|&other| other != station).map(|other| network.straight_km(station, other));
        if distances().all(|km| km > far_km) {
            let km = words::rounded(distances().fold(f64::INFINITY, f64::min));
            doubt_station(station, format!("“{}” is {km} km from every other station.", network.name(station)));
        }
    }
    for stops in network.services().flat_map(|service| service.stations.windows(3)) {
        let &[before, station, after] = stops else { continue };
        let km = network.straight_km(before, station).min(network.straight_km(station, after));
        if before != after && km > long_km && km > 2.0 * network.straight_km(before, after) {
            let [before, name, after] = [before, station, after].map(|station| network.name(station));
            doubt_station(
                station,
                format!("“{name}” lies {} km off its line between “{before}” and “{after}”.", words::rounded(km)),
            );
        }
    }

    let mut seen = BTreeSet::new();
    for service in network.services() {
        for (link, pair) in StationPair::along(&service.stations).enumerate() {
            let km = service.lengths_km[link];
            // Whoever wrote a clean file meant each link, so only an extreme one is doubted.
            let limit_km = if pair.ends().iter().all(|&end| imported.is_exact(end)) { 2.0 * long_km } else { long_km };
            let is_long = km > limit_km
                && km > LONG_LINK_RATIO * longest_beside_km(service, link)
                && !is_confirmed(service, link);
            if is_long && pair.ends().iter().all(|end| !misplaced.contains(end)) && seen.insert(pair) {
                doubts.push(long_link(network, pair, km, median_km));
            }
        }
    }
    doubts
}

/// Returns whether the link follows drawn track, or the timetable allows for its length.
fn is_confirmed(service: &Service, link: usize) -> bool {
    let has_track = service.bends.get(link).is_some_and(|bends| bends.len() >= 3);
    has_track
        || service
            .running_time(link)
            .minutes()
            .is_some_and(|minutes| service.lengths_km[link] <= MAX_KM_A_MINUTE * minutes)
}

/// Returns the length in km of the longer link next to `link`, or 0 if the service has no other link.
fn longest_beside_km(service: &Service, link: usize) -> f64 {
    let beside = [link.checked_sub(1), Some(link + 1)].into_iter().flatten();
    beside.filter_map(|other| service.lengths_km.get(other).copied()).fold(0.0, f64::max)
}

fn long_link(network: &Network, pair: StationPair, km: f64, median_km: f64) -> Doubt {
    let [a, b] = pair.ends().map(|end| network.name(end));
    let finding = format!(
        "The link from “{a}” to “{b}” is {} km long, where most are about {} km.",
        words::fixed(km, 1),
        words::fixed(median_km, 1)
    );
    let fix = Fix::new("Cut this link", [Flag::of_pair(ChoiceKey::Cut, pair.ends().map(|end| network.text_id(end)))]);
    Doubt::at(DoubtKind::LongLink, &pair.ends(), network, finding, vec![fix])
}
