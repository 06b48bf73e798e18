//! Builds the track from a network's links.

use std::collections::BTreeMap;

use geo::Coord;
use ordered_float::OrderedFloat;

use super::graph::Track;
use super::{express, junctions, shape};
use crate::city::{ByStation, Network, Position, StationPair};
use crate::drawing::geometry;

struct Link {
    stations: StationPair,
    /// The link's polyline in km, from the lower station to the higher.
    shape: Vec<Coord>,
    length_km: f64,
}

/// Builds the track of `network`. `station_points` are the stations' positions, as `project` maps them to km.
pub fn build_track(network: &Network, station_points: &ByStation<Coord>, project: impl Fn(Position) -> Coord) -> Track {
    let mut links = Vec::new();
    for (stations, bends) in most_detailed_bends(network, project) {
        let [lower, higher] = stations.ends();
        let shape = shape::between(station_points[lower], bends, station_points[higher]);
        links.push(Link { stations, length_km: geometry::length(&shape), shape });
    }
    // Short links go first, so that an express link finds the local track that it runs beside.
    links.sort_by_key(|link| OrderedFloat(link.length_km));

    let mut track = Track::with_stations(station_points.len());
    for Link { stations, shape, .. } in links {
        let [lower, higher] = stations.ends();
        let edges = match express::local_path(&track, station_points, stations, &shape) {
            Some(edges) => edges,
            None => vec![track.add_edge(track.node_of(lower), track.node_of(higher), shape)],
        };
        track.links.insert(stations, edges);
    }
    junctions::merge_shared_track(&mut track);
    track
}

/// Returns the bends between each pair of adjacent stations, from the lower to the higher. They are those of the
/// service that has most.
fn most_detailed_bends(network: &Network, project: impl Fn(Position) -> Coord) -> BTreeMap<StationPair, Vec<Coord>> {
    let mut bends_of: BTreeMap<StationPair, Vec<Coord>> = BTreeMap::new();
    for service in network.services() {
        for (link_index, link) in service.stations.windows(2).enumerate() {
            let (from, to) = (link[0], link[1]);
            let best = bends_of.entry(StationPair::new(from, to)).or_default();
            if let Some(bends) = service.bends.get(link_index)
                && bends.len() > best.len()
            {
                *best = bends.iter().filter(|bend| bend.is_on_earth()).map(|&bend| project(bend)).collect();
                if from > to {
                    best.reverse();
                }
            }
        }
    }
    bends_of
}
