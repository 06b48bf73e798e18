//! Turns a city as it was read into the city that is planned for: adds its demand, then its sites, then its
//! modifications.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::scenario::with_positions;
use super::suggest::suggest_sites;
use super::{City, MAX_STATIONS, Network, PlannedDemand, PlannedStation, Scenario, StationId, site_position};

/// Suggestions leave this much room under [`MAX_STATIONS`], for sites that the user draws.
const ROOM_FOR_DRAWN_SITES: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub scenario: Scenario,
    /// Sites are suggested until the city has this many, if it has zones.
    pub site_count: usize,
    /// The text ids that lines and limits name. Each that is a position becomes a site, unless it is one already.
    pub named_stations: BTreeSet<String>,
}

impl From<Scenario> for Setup {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, ..Self::default() }
    }
}

impl Setup {
    /// Returns the city to plan for. Its demand is estimated if the files give none.
    pub fn prepare(&self, city: City) -> City {
        self.apply(city.with_estimated_demand())
    }

    /// Returns `city` with the sites and the modifications. A note names each part of the scenario that does not fit.
    pub fn apply(&self, mut city: City) -> City {
        let (mut scenario, mut set_aside) = (self.scenario.clone(), Vec::new());
        let network = scenario.add_planned_stations(city.network.clone(), &mut set_aside);
        let mut network = self.add_sites(network, &city);
        Scenario::rename_sites(&scenario.site_names, &mut network);
        let mut network = scenario.modify(network, &mut set_aside);

        let served = network.served();
        let is_closed = |&site: &StationId| {
            !served[site] && scenario.closed_areas.iter().any(|area| area.contains(network.position(site)))
        };
        network.site_marks.closed = network.station_ids().filter(is_closed).collect();
        move_to_network(&mut city, network, &scenario.planned);
        city.provenance.built.extend(scenario.modifications.into_iter().map(|modification| modification.name));
        city.provenance.notes.extend(set_aside.iter().map(|part| part.to_string().into()));
        city
    }

    /// Returns `network` with the suggested and the drawn sites. Suggestions come first, so that drawing and building
    /// move none of them.
    fn add_sites(&self, network: Network, city: &City) -> Network {
        let sites = network.served().iter().filter(|&&is_served| !is_served).count();
        let room = (MAX_STATIONS - ROOM_FOR_DRAWN_SITES).saturating_sub(network.station_count());
        let wanted = self.site_count.saturating_sub(sites).min(room);
        let suggested = suggest_sites(&network, &city.zones, &self.scenario.closed_areas, wanted);
        let mut ids: Vec<&str> = suggested.iter().map(String::as_str).collect();
        ids.extend(self.positions_named().into_iter().filter(|id| suggested.iter().all(|other| other != id)));

        let (first_suggested, first_drawn) = (network.station_count(), network.station_count() + suggested.len());
        let mut network = with_positions(network, &ids, &city.zones);
        network.site_marks.suggested = (first_suggested..first_drawn).map(StationId::new).collect();
        network.site_marks.drawn = network.station_ids().skip(first_drawn).collect();
        network
    }

    /// Returns whether this gives the same city as `earlier`, which gave `network`. A line may name other suggested
    /// sites than before.
    pub fn gives_same_city(&self, earlier: &Self, network: &Network) -> bool {
        let named = self.positions_named();
        self == earlier
            || (&self.scenario, self.site_count) == (&earlier.scenario, earlier.site_count)
                && named.iter().all(|id| network.find(id).is_some())
                && network.site_marks.drawn.iter().all(|&site| named.contains(network.text_id(site)))
    }

    fn positions_named(&self) -> BTreeSet<&str> {
        let named = self.named_stations.iter().map(String::as_str).filter(|id| site_position(id).is_some());
        named.chain(self.scenario.positions_named()).collect()
    }
}

/// Gives `city` a network that has more sites than its own, and the trips of the `planned` stations among them.
fn move_to_network(city: &mut City, network: Network, planned: &[PlannedStation]) {
    let flows: Vec<_> = planned.iter().flat_map(|station| station.flows(city)).collect();
    if network.station_count() > city.network.station_count() {
        city.demand = city.demand.grown_to(network.station_count());
    }
    for flow in flows {
        // The other end may be a planned station that has since been removed.
        if let (Some(origin), Some(destination)) = (network.find(&flow.origin), network.find(&flow.destination)) {
            city.demand.add(origin.place(), destination.place(), flow.trips);
        }
    }
    for station in planned.iter().filter(|station| matches!(station.demand, PlannedDemand::Estimated(_))) {
        city.provenance.notes.push(format!("Demand at the planned station {} is estimated.", station.name).into());
    }
    city.network = network;
}
