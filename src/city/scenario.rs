//! A scenario: the sites that the user adds to a city or rules out, and an ordered list of modifications to its
//! network.
//!
//! A part that does not fit a city is set aside alone, and the others still apply.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ClosedArea, MAX_STATIONS, Misfit, Modification, Network, PlannedStation, Zone, site_position, sites_at};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub planned: Vec<PlannedStation>,
    pub closed_areas: Vec<ClosedArea>,
    /// The user's names for sites, by their text ids.
    pub site_names: BTreeMap<String, String>,
    /// The modifications, in order. Each applies to the network that those before it give.
    pub modifications: Vec<Modification>,
}

/// A part of a scenario that does not fit its city.
#[derive(Clone, Debug, PartialEq)]
pub struct SetAside {
    pub name: String,
    pub misfit: Misfit,
}

impl fmt::Display for SetAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}” is set aside. {}", self.name, self.misfit)
    }
}

impl Scenario {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Takes out each planned station and each modification that does not fit `network`, and returns those.
    pub fn fit_to(&mut self, network: &Network) -> Vec<SetAside> {
        let mut set_aside = Vec::new();
        let network = self.add_planned_stations(network.clone(), &mut set_aside);
        let network = with_positions(network, &self.positions_named(), &[]);
        self.modify(network, &mut set_aside);
        set_aside
    }

    pub fn rename_sites(site_names: &BTreeMap<String, String>, network: &mut Network) {
        for (id, name) in site_names {
            if let Some(site) = network.find(id) {
                network.rename(site, name);
            }
        }
    }

    /// Returns the stops of the modifications that are positions, and must be made sites first.
    pub(super) fn positions_named(&self) -> BTreeSet<&str> {
        let stops = self.modifications.iter().flat_map(|modification| &modification.stops);
        stops.map(String::as_str).filter(|id| site_position(id).is_some()).collect()
    }

    /// Returns `network` with the planned stations as sites. Those that do not fit move to `set_aside`.
    pub(super) fn add_planned_stations(&mut self, network: Network, set_aside: &mut Vec<SetAside>) -> Network {
        apply_each(&mut self.planned, network, PlannedStation::apply, |station| &station.name, set_aside)
    }

    /// Returns `network` with the modifications applied in order. Those that do not fit move to `set_aside`.
    pub(super) fn modify(&mut self, network: Network, set_aside: &mut Vec<SetAside>) -> Network {
        apply_each(&mut self.modifications, network, Modification::apply, |line| &line.name, set_aside)
    }
}

fn apply_each<T>(
    parts: &mut Vec<T>,
    mut network: Network,
    apply: fn(&T, &Network) -> Result<Network, Misfit>,
    name: fn(&T) -> &String,
    set_aside: &mut Vec<SetAside>,
) -> Network {
    parts.retain(|part| match apply(part, &network) {
        Ok(changed) => {
            network = changed;
            true
        }
        Err(misfit) => {
            set_aside.push(SetAside { name: name(part).clone(), misfit });
            false
        }
    });
    network
}

/// Returns `network` with a site at each of the positions `ids` that it lacks, as far as there is room.
pub(super) fn with_positions<'a>(
    network: Network,
    ids: impl IntoIterator<Item = &'a &'a str>,
    zones: &[Zone],
) -> Network {
    let room = MAX_STATIONS - network.station_count();
    let missing: Vec<&str> = ids.into_iter().copied().filter(|id| network.find(id).is_none()).take(room).collect();
    if missing.is_empty() {
        return network;
    }
    network.with_sites(sites_at(missing, &network, zones)).expect("the sites are new, on the Earth and few enough")
}
