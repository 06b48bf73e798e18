//! A site that the user placed, with trips of its own.

use serde::{Deserialize, Serialize};

use super::{City, Demand, Misfit, Network, Position, Station, gravity, words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedStation {
    pub id: String,
    pub name: String,
    pub position: Position,
    pub demand: PlannedDemand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlannedDemand {
    /// The trips to and from the station in all, which a gravity model shares among the other stations.
    Estimated(f64),
    Given(Vec<PlannedFlow>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedFlow {
    pub origin: String,
    pub destination: String,
    pub trips: f64,
}

impl PlannedStation {
    /// Returns a text id that is made of `name`, and is not taken.
    pub fn unused_id(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
        let parts: Vec<String> = name
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|part| !part.is_empty())
            .map(str::to_lowercase)
            .collect();
        words::first_unused(&format!("planned-{}", parts.join("-")), "-", is_taken)
    }

    /// Returns `network` with this station as a site.
    pub fn apply(&self, network: &Network) -> Result<Network, Misfit> {
        let is_count = |trips: f64| (0.0..=Demand::MAX_TRIPS).contains(&trips);
        let has_counts = match &self.demand {
            PlannedDemand::Estimated(trips) => is_count(*trips),
            PlannedDemand::Given(flows) => flows.iter().all(|flow| is_count(flow.trips)),
        };
        if !has_counts {
            return Err(Misfit::BadTrips);
        }
        if network.find(&self.id).is_some() {
            return Err(Misfit::IdTaken);
        }
        let site = Station { id: self.id.clone(), name: self.name.clone(), position: self.position, weight: None };
        let mut grown = network.with_sites([site])?;
        grown.site_marks.planned.extend(grown.station_ids().next_back());
        Ok(grown)
    }

    /// Returns the planned station's trips to and from the stations of `city`, which does not have it yet.
    pub(super) fn flows(&self, city: &City) -> Vec<PlannedFlow> {
        let trips = match &self.demand {
            PlannedDemand::Given(flows) => return flows.clone(),
            PlannedDemand::Estimated(trips) => trips,
        };
        let each_way = gravity::estimate_for_new_station(&city.network, &city.demand, self.position, trips / 2.0);
        let mut flows = Vec::new();
        for (other, trips) in city.network.stations().iter().zip(each_way) {
            flows.push(PlannedFlow { origin: self.id.clone(), destination: other.id.clone(), trips });
            flows.push(PlannedFlow { origin: other.id.clone(), destination: self.id.clone(), trips });
        }
        flows
    }
}
