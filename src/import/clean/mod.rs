//! The clean form: the two files that Nextline writes, and always reads back unchanged.

mod demand;
mod network;

pub(super) use demand::HEADER as DEMAND_HEADER;
pub use demand::{read_demand, write_demand};
pub(super) use network::bends;
pub use network::{read_network, write_network};

use super::Problems;
use crate::city::{City, DemandKind};

/// The network of the example `berlin`.
pub const BERLIN: &str = include_str!("../../../cities/berlin/network.geojson");
pub const NETWORK_FILE: &str = "network.geojson";
pub const DEMAND_FILE: &str = "demand.csv";

/// Reads text that is known to be clean, such as an example or a project, without the readers of other forms.
pub fn read_city(network: &str, demand: Option<&str>) -> Result<City, Problems> {
    let mut city = read_network(NETWORK_FILE, network)?;
    match demand {
        Some(demand) => read_demand(DEMAND_FILE, demand, &mut city)?,
        None => city.provenance.demand = DemandKind::None,
    }
    Ok(city)
}
