//! Stations on different lines that may be the halves of one interchange.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use crate::city::{ByStation, ChoiceKey, Doubt, DoubtKind, Fix, Flag, Network, StationId, words};
use crate::import::names;
use crate::import::network::ImportedNetwork;
use crate::import::network::geometry::project;
use crate::import::network::point_index::PointIndex;

/// The halves of an interchange are up to this far apart, or with the same name up to [`NAMESAKE_KM`].
const INTERCHANGE_KM: f64 = 0.45;
const NAMESAKE_KM: f64 = 0.8;
/// Two stations need no interchange if their lines meet within this many stops of the two, added up.
const NEARBY_STOPS: usize = 4;

pub fn find(imported: &ImportedNetwork) -> Vec<Doubt> {
    let network = &imported.network;
    let served = network.served_stations();
    let Some(centre) = served.first().map(|&station| network.position(station)) else { return Vec::new() };
    let point = |station: StationId| project(network.position(station), centre);
    let index = PointIndex::new(served.iter().map(|&station| (station.index(), point(station))));
    let stems: ByStation<String> = network.stations().iter().map(|station| names::stem(&station.name)).collect();
    let (lines_at, nearby) = (lines_by_station(network), stops_nearby(network));
    let mut pairs = Vec::new();
    for &a in &served {
        for found in index.within(point(a), NAMESAKE_KM).into_iter().take(20) {
            let b = StationId::new(found.id);
            let is_close = found.km <= INTERCHANGE_KM || stems[a] == stems[b];
            let meet_nearby = || {
                nearby[a]
                    .iter()
                    .any(|(station, stops)| nearby[b].get(station).is_some_and(|more| stops + more <= NEARBY_STOPS))
            };
            if a < b
                && is_close
                && lines_at[a].is_disjoint(&lines_at[b])
                && !imported.are_known_apart(a, b)
                && !meet_nearby()
            {
                pairs.push(([a, b], found.km));
            }
        }
    }
    // Lines that run side by side have many close pairs. Of those between the same lines, the closest stands for all.
    pairs.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    let mut raised: Vec<[StationId; 2]> = Vec::new();
    let mut doubts = Vec::new();
    // These track the stations as they would be with every fix taken. No fix may then make one station of two stops of
    // a line.
    let (mut joined, mut lines_at) = (UnionFind::new(network.station_count()), lines_at);
    for ([a, b], km) in pairs {
        let [group_a, group_b] = [a, b].map(|station| StationId::new(joined.find(station.index())));
        let is_beside = |&[c, d]: &[StationId; 2]| {
            let is_near = |one: StationId, other: StationId| nearby[one].get(&other).is_some_and(|&stops| stops <= 2);
            (is_near(a, c) && is_near(b, d)) || (is_near(a, d) && is_near(b, c))
        };
        let are_namesakes = stems[a] == stems[b];
        if (are_namesakes || !raised.iter().any(is_beside)) && lines_at[group_a].is_disjoint(&lines_at[group_b]) {
            joined.union(a.index(), b.index());
            lines_at[StationId::new(joined.find(a.index()))] = &lines_at[group_a] | &lines_at[group_b];
            raised.push([a, b]);
            doubts.push(doubt(network, [a, b], km, are_namesakes));
        }
    }
    doubts
}

fn doubt(network: &Network, pair: [StationId; 2], km: f64, are_namesakes: bool) -> Doubt {
    let [a, b] = pair.map(|station| network.name(station));
    let metres = words::fixed(1000.0 * km, 0);
    let (kind, finding) = if are_namesakes {
        (
            DoubtKind::Namesakes,
            format!(
                "Two stations named “{a}” are {metres} m apart on different lines, with no interchange between them."
            ),
        )
    } else {
        (
            DoubtKind::NoInterchange,
            format!("“{a}” and “{b}” are {metres} m apart on different lines, with no interchange between them."),
        )
    };
    Doubt::at(kind, &pair, network, finding, vec![join(network, pair)])
}

pub fn join(network: &Network, mut pair: [StationId; 2]) -> Fix {
    pair.sort();
    Fix::new("Join them", [Flag::of_pair(ChoiceKey::Join, pair.map(|station| network.text_id(station)))])
}

fn lines_by_station(network: &Network) -> ByStation<BTreeSet<usize>> {
    let mut lines_at: ByStation<BTreeSet<usize>> = network.station_ids().map(|_| BTreeSet::new()).collect();
    for (index, line) in network.lines().iter().enumerate() {
        for &stop in line.services.iter().flat_map(|service| &service.stations) {
            lines_at[stop].insert(index);
        }
    }
    lines_at
}

/// Returns, for each station, those that a train reaches within [`NEARBY_STOPS`], and in how many stops.
fn stops_nearby(network: &Network) -> ByStation<BTreeMap<StationId, usize>> {
    let mut nearby: ByStation<BTreeMap<StationId, usize>> = network.station_ids().map(|_| BTreeMap::new()).collect();
    for service in network.services() {
        for (position, &from) in service.stations.iter().enumerate() {
            for (stops, &to) in service.stations[position..].iter().enumerate().take(NEARBY_STOPS + 1) {
                for (one, other) in [(from, to), (to, from)] {
                    let fewest = nearby[one].entry(other).or_insert(stops);
                    *fewest = stops.min(*fewest);
                }
            }
        }
    }
    nearby
}
