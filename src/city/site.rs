//! Sites that are named by their position, as `at:LATITUDE:LONGITUDE`, and areas where no site may be.

use geo::{Contains, Coord, LineString, Polygon};
use serde::{Deserialize, Serialize};

use super::zones::served_index;
use super::{NearestIndex, Network, Position, Station, Zone, words};

/// If a city's files have more stations on no line than this, they are candidates and not plans.
pub const MAX_PLANNED_IN_FILES: usize = 20;
const ID_PREFIX: &str = "at:";
/// A site takes the name of a zone that is this near.
const MAX_NAMING_KM: f64 = 1.0;
const COMPASS: [&str; 8] = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/// An area where no new station may go, such as a lake or a park.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClosedArea {
    pub corners: Vec<Position>,
}

impl ClosedArea {
    pub fn contains(&self, position: Position) -> bool {
        let ring: LineString = self.corners.iter().map(|corner| Coord::from(corner.flat_km(position))).collect();
        Polygon::new(ring, Vec::new()).contains(&Coord::zero())
    }
}

/// Returns the text id of a site at `position`, which it gives to about a metre.
pub fn site_id(position: Position) -> String {
    let degrees = |value: f64| (value * 1e5).round() / 1e5 + 0.0;
    format!("{ID_PREFIX}{}:{}", degrees(position.lat), degrees(position.lon))
}

/// Returns the position that a site's id names, or `None` for any other id.
pub fn site_position(id: &str) -> Option<Position> {
    let (lat, lon) = id.strip_prefix(ID_PREFIX)?.split_once(':')?;
    Some(Position { lon: lon.parse().ok()?, lat: lat.parse().ok()? }).filter(|position| position.is_on_earth())
}

/// Returns sites for those of `ids` that are positions. Each has its zone's name, else one such as "1.4 km north-east
/// of Pankow".
pub fn sites_at<'a>(ids: impl IntoIterator<Item = &'a str>, network: &Network, zones: &[Zone]) -> Vec<Station> {
    let named: Vec<&Zone> = zones.iter().filter(|zone| !zone.name.is_empty()).collect();
    let (zone_index, served) = (NearestIndex::new(named.iter().map(|zone| zone.position)), network.served_stations());
    let station_index = served_index(network);
    let mut sites: Vec<Station> = Vec::new();
    for (id, position) in ids.into_iter().filter_map(|id| Some((id, site_position(id)?))) {
        let is_taken = |name: &str| network.stations().iter().chain(&sites).any(|station| station.name == name);
        let zone = zone_index
            .to(position)
            .filter(|nearest| nearest.km <= MAX_NAMING_KM)
            .map(|nearest| &named[nearest.index].name);
        let name = match (zone.filter(|name| !is_taken(name)), station_index.to(position)) {
            (Some(name), _) => name.clone(),
            (None, Some(nearest)) => {
                let station = served[nearest.index];
                let (km, direction) = (words::fixed(nearest.km, 1), compass_point(network.position(station), position));
                words::first_unused(&format!("{km} km {direction} of {}", network.name(station)), ", no. ", is_taken)
            }
            (None, None) => id.to_owned(),
        };
        sites.push(Station { id: id.to_owned(), name, position, weight: None });
    }
    sites
}

fn compass_point(from: Position, to: Position) -> &'static str {
    let [east, north] = to.flat_km(from);
    let eighths = libm::atan2(east, north) / std::f64::consts::FRAC_PI_4;
    COMPASS[(eighths.round() + 8.0) as usize % 8]
}
