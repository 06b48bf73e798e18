//! Where people live and work.

use serde::{Deserialize, Serialize};

use super::{NearestIndex, Network, Position, StationId, words};

/// Zones farther than this from every served station are left out.
pub const ZONE_REACH_KM: f64 = 25.0;
/// The most zones that may lie near the network. Time and memory grow in proportion to this.
pub const MAX_ZONES: usize = 500_000;
/// People this near to a station are counted as within a walk of it.
pub const WALK_KM: f64 = 0.8;
/// A station with no zone this near is taken to lie outside the area that the zones cover.
const MIN_UNCOVERED_KM: f64 = 1.5;
const SURROUNDING_KM: f64 = 6.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zone {
    pub position: Position,
    pub population: f64,
    pub jobs: f64,
    /// The zone's name, which is empty if it has none.
    pub name: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ZoneTotals {
    pub count: usize,
    pub population: f64,
    pub jobs: f64,
}

impl ZoneTotals {
    pub fn of(zones: &[Zone]) -> Self {
        let sum = |count: fn(&Zone) -> f64| zones.iter().fold(0.0, |sum, zone| sum + count(zone));
        Self { count: zones.len(), population: sum(|zone| zone.population), jobs: sum(|zone| zone.jobs) }
    }
}

pub fn served_index(network: &Network) -> NearestIndex {
    NearestIndex::new(network.served_stations().into_iter().map(|station| network.position(station)))
}

/// Returns the zones that are within reach of the network, in an order that does not depend on their file's.
pub fn near_network(mut zones: Vec<Zone>, network: &Network) -> Vec<Zone> {
    let served = served_index(network);
    zones.retain(|zone| served.has_within(ZONE_REACH_KM, zone.position));
    let key = |zone: &Zone| [zone.position.lat, zone.position.lon, zone.population, zone.jobs].map(f64::to_bits);
    zones.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.name.cmp(&b.name)));
    zones
}

/// Returns a sentence on the stations that the zones do not cover, if there are any.
pub fn coverage_note(zones: &[Zone], network: &Network) -> Option<String> {
    let (index, served) = (NearestIndex::new(zones.iter().map(|zone| zone.position)), network.served_stations());
    let km = |station: StationId| index.to(network.position(station)).map_or(f64::INFINITY, |nearest| nearest.km);
    let mut distances: Vec<f64> = served.iter().map(|&station| km(station)).collect();
    distances.sort_by(f64::total_cmp);
    // Large zones are far from stations even where they cover them.
    let limit_km = MIN_UNCOVERED_KM.max(4.0 * distances.get(distances.len() / 4)?).min(4.0 * MIN_UNCOVERED_KM);
    let uncovered: Vec<StationId> = served
        .iter()
        .copied()
        .filter(|&station| km(station) > limit_km && !is_surrounded(network.position(station), zones))
        .collect();
    if uncovered.is_empty() {
        return None;
    }
    let more = uncovered.len().checked_sub(4).map(|more| format!("{} more", more + 1));
    let names = words::list(network.names(&uncovered).into_iter().take(3).chain(more), "and");
    Some(format!(
        "The zones cover only part of the network: none is within {} km of {} of its {} ({names}). Stations there keep their own trips, and no site is suggested there.",
        words::fixed(limit_km, 1),
        uncovered.len(),
        words::count(served.len(), "station"),
    ))
}

/// Returns whether there are zones on all sides, as around an airport or a park.
fn is_surrounded(position: Position, zones: &[Zone]) -> bool {
    let mut has_zone = [false; 4];
    for zone in
        zones.iter().filter(|zone| (zone.position.lat - position.lat).abs() * Position::KM_PER_DEGREE < SURROUNDING_KM)
    {
        let [east, north] = zone.position.flat_km(position);
        has_zone[2 * usize::from(east > 0.0) + usize::from(north > 0.0)] |=
            east * east + north * north < SURROUNDING_KM * SURROUNDING_KM;
    }
    has_zone == [true; 4]
}

/// Returns the people who are within a walk of one of `stops`, and of no station that is served today.
pub fn people_newly_within_walk(zones: &[Zone], network: &Network, stops: &[StationId]) -> f64 {
    let is_served = network.served();
    let sites: Vec<Position> =
        stops.iter().filter(|&&stop| !is_served[stop]).map(|&stop| network.position(stop)).collect();
    if sites.is_empty() {
        return 0.0;
    }
    let served = served_index(network);
    let is_near = |site: &Position, zone: &Zone| {
        // Latitude alone rules out most zones, at far less cost than the distance.
        (site.lat - zone.position.lat).abs() * Position::KM_PER_DEGREE <= WALK_KM
            && site.straight_km(zone.position) <= WALK_KM
    };
    let reached = zones.iter().filter(|zone| sites.iter().any(|site| is_near(site, zone)));
    reached.filter(|zone| !served.has_within(WALK_KM, zone.position)).fold(0.0, |sum, zone| sum + zone.population)
}
