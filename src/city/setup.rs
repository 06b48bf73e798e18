//! From a city as it was read to the city that is planned for.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::suggest::suggest_sites;
use super::{City, MAX_STATIONS, Network, Scenario, ScenarioError, StationId, site_position, sites_at};

/// Room that suggestions leave under [`MAX_STATIONS`], for sites that the user draws.
const ROOM_FOR_DRAWN_SITES: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub scenario: Scenario,
    /// Sites are suggested until the city has this many, if it has zones.
    pub site_count: usize,
    /// Text ids that lines and limits name. Each that is a position becomes a site, unless it is one already.
    pub named_stations: BTreeSet<String>,
}

impl From<Scenario> for Setup {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, ..Self::default() }
    }
}

impl Setup {
    /// Suggestions come before drawn sites and built lines, so that drawing and building move none of them.
    pub fn apply(&self, city: City) -> Result<City, ScenarioError> {
        let Scenario { closed_areas, site_names, .. } = &self.scenario;
        let mut city = self.scenario.with_planned_stations(city)?;
        let sites = city.network.served().iter().filter(|&&is_served| !is_served).count();
        let room = (MAX_STATIONS - ROOM_FOR_DRAWN_SITES).saturating_sub(city.network.station_count());
        let suggested =
            suggest_sites(&city.network, &city.zones, closed_areas, self.site_count.saturating_sub(sites).min(room));
        let is_missing = |id: &&str| city.network.find(id).is_none() && suggested.iter().all(|other| other != id);
        let drawn: Vec<&str> = self.positions_named().into_iter().filter(is_missing).collect();
        if !suggested.is_empty() || !drawn.is_empty() {
            let added = sites_at(suggested.iter().map(String::as_str).chain(drawn), &city.network, &city.zones);
            let (first_suggested, first_drawn) =
                (city.network.station_count(), city.network.station_count() + suggested.len());
            city.network = city.network.with_sites(added)?;
            city.demand = city.demand.grown_to(city.network.station_count());
            city.network.site_marks.suggested = (first_suggested..first_drawn).map(StationId::new).collect();
            city.network.site_marks.drawn = city.network.station_ids().skip(first_drawn).collect();
        }
        Scenario::rename_sites(site_names, &mut city.network);
        let mut city = self.scenario.with_built_lines(city)?;
        let (network, served) = (&city.network, city.network.served());
        let is_closed =
            |&site: &StationId| !served[site] && closed_areas.iter().any(|area| area.contains(network.position(site)));
        city.network.site_marks.closed = network.station_ids().filter(is_closed).collect();
        Ok(city)
    }

    /// Whether this gives the same city as `earlier`, which gave `network`. A line may name other suggested sites.
    pub fn gives_same_city(&self, earlier: &Self, network: &Network) -> bool {
        let named = self.positions_named();
        (&self.scenario, self.site_count) == (&earlier.scenario, earlier.site_count)
            && named.iter().all(|id| network.find(id).is_some())
            && network.site_marks.drawn.iter().all(|&site| named.contains(network.text_id(site)))
    }

    fn positions_named(&self) -> BTreeSet<&str> {
        let built = self.scenario.built.iter().flat_map(|line| &line.stops);
        self.named_stations.iter().chain(built).map(String::as_str).filter(|id| site_position(id).is_some()).collect()
    }
}
