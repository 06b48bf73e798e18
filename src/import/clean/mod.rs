//! The clean form: the files that Nextline writes, and always reads back unchanged.

mod backdrop;
mod demand;
mod network;
mod zones;

pub use backdrop::write_backdrop;
pub(super) use demand::HEADER as DEMAND_HEADER;
pub use demand::{read_demand, write_demand};
pub(super) use network::bends;
pub use network::{Forecast, read_network, write_network, write_network_with};
pub(super) use zones::is_zones_header;
pub use zones::write_zones;

use super::Problems;
use crate::city::{City, DemandKind};

pub const NETWORK_FILE: &str = "network.geojson";
pub const DEMAND_FILE: &str = "demand.csv";
pub const ZONES_FILE: &str = "zones.csv";
pub const BACKDROP_FILE: &str = "backdrop.geojson";

/// Reads text that is known to be clean, such as an example or a project, without the readers of other forms.
pub fn read_city(network: &str, demand: Option<&str>) -> Result<City, Problems> {
    let mut city = read_network(NETWORK_FILE, network)?;
    match demand {
        Some(demand) => read_demand(DEMAND_FILE, demand, &mut city)?,
        None => (city.provenance.demand, city.provenance.period) = (DemandKind::None, None),
    }
    Ok(city)
}

/// Does what [`read_city`] does, with all the files that a city may have.
pub fn read_whole_city(
    network: &str,
    demand: Option<&str>,
    zones: Option<&str>,
    backdrop: Option<&str>,
) -> Result<City, Problems> {
    let mut city = read_city(network, demand)?;
    if let Some(zones) = zones {
        city.set_zones(zones::read_zones(ZONES_FILE, zones)?);
    }
    if let Some(backdrop) = backdrop {
        city.outlines = backdrop::read_backdrop(BACKDROP_FILE, backdrop)?;
    }
    Ok(city)
}

/// Returns the name and the text of each file that the city has.
pub fn write_city(city: &City) -> Vec<(&'static str, String)> {
    let mut files = vec![(NETWORK_FILE, write_network(city))];
    if city.provenance.demand != DemandKind::None {
        files.push((DEMAND_FILE, write_demand(city)));
    }
    files.extend(write_zones(city).map(|text| (ZONES_FILE, text)));
    files.extend(write_backdrop(city).map(|text| (BACKDROP_FILE, text)));
    files
}
