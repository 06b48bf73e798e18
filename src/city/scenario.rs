//! What the user has added to a city: planned stations, lines taken as built, closed areas and names of sites.
//!
//! Stations go by their text ids, so that a scenario outlives one reading of the city's files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    Change, ChangeKind, City, ClosedArea, Colour, Demand, Network, NetworkError, Operation, Position, Station, gravity,
    words,
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub planned: Vec<PlannedStation>,
    pub built: Vec<NamedChange>,
    pub closed_areas: Vec<ClosedArea>,
    /// By the site's text id.
    pub site_names: BTreeMap<String, String>,
}

/// A site that the user placed, with its trips.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedStation {
    pub id: String,
    pub name: String,
    pub position: Position,
    pub demand: PlannedDemand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlannedDemand {
    /// Trips to and from the station in all, which a gravity model shares among the other stations.
    Estimated(f64),
    Given(Vec<PlannedFlow>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedFlow {
    pub origin: String,
    pub destination: String,
    pub trips: f64,
}

/// A [`Change`] that the user keeps: built, or pinned for comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedChange {
    pub name: String,
    pub kind: ChangeKind,
    pub stops: Vec<String>,
    /// As it was when the change was built. A pinned change runs as the parameters on screen say.
    pub operation: Operation,
}

/// Why a scenario does not fit its city.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum ScenarioError {
    #[error("The line “{line}” stops at a station that the city lacks. Take the line back first.")]
    UnknownStop { line: String },
    #[error("The extension “{line}” starts where no service ends. Take it back first.")]
    NoTerminus { line: String },
    #[error("The trips at {station} are no count. Give a number, 0 or more.")]
    BadTrips { station: String },
    #[error(transparent)]
    Network(#[from] NetworkError),
}

impl NamedChange {
    pub fn new(name: String, change: &Change, network: &Network) -> Self {
        Self { name, kind: change.kind, stops: network.text_ids(&change.stops), operation: Operation::default() }
    }

    /// None if the network lacks one of its stops, or if it has fewer than two.
    pub fn resolve(&self, network: &Network) -> Option<Change> {
        Some(Change { kind: self.kind, stops: network.find_all(&self.stops)? }).filter(|change| change.stops.len() > 1)
    }
}

impl PlannedStation {
    /// A text id made of `name`, that no station of `network` has.
    pub fn unused_id(network: &Network, name: &str) -> String {
        let parts: Vec<String> = name
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|part| !part.is_empty())
            .map(str::to_lowercase)
            .collect();
        words::first_unused(&format!("planned-{}", parts.join("-")), "-", |id| network.find(id).is_some())
    }

    pub fn site(&self) -> Station {
        Station { id: self.id.clone(), name: self.name.clone(), position: self.position, weight: None }
    }

    /// Its trips to and from the stations of `city`, which does not have it yet.
    fn flows(&self, city: &City) -> Vec<PlannedFlow> {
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

impl Scenario {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn rename_sites(site_names: &BTreeMap<String, String>, network: &mut Network) {
        for (id, name) in site_names {
            if let Some(site) = network.find(id) {
                network.rename(site, name);
            }
        }
    }

    pub(super) fn with_built_lines(&self, mut city: City) -> Result<City, ScenarioError> {
        for built in &self.built {
            let change =
                built.resolve(&city.network).ok_or_else(|| ScenarioError::UnknownStop { line: built.name.clone() })?;
            if change.kind == ChangeKind::Extension && change.extended_lines(&city.network).is_empty() {
                return Err(ScenarioError::NoTerminus { line: built.name.clone() });
            }
            let colour = Colour::fallback(city.network.lines().len());
            city.network = change.apply(&city.network, built.operation, &built.name, colour)?;
        }
        Ok(city)
    }

    pub(super) fn with_planned_stations(&self, city: City) -> Result<City, ScenarioError> {
        if self.planned.is_empty() {
            return Ok(city);
        }
        let mut network = city.network.with_sites(self.planned.iter().map(PlannedStation::site))?;
        network.site_marks.planned = network.station_ids().skip(city.network.station_count()).collect();
        let mut demand = city.demand.grown_to(network.station_count());
        let mut provenance = city.provenance.clone();
        for station in &self.planned {
            if matches!(station.demand, PlannedDemand::Estimated(_)) {
                provenance.notes.push(format!("Demand at the planned station {} is estimated.", station.name));
            }
            for flow in station.flows(&city) {
                if !(0.0..=Demand::MAX_TRIPS).contains(&flow.trips) {
                    return Err(ScenarioError::BadTrips { station: station.name.clone() });
                }
                // The other end may be a planned station that has since been removed.
                if let (Some(origin), Some(destination)) = (network.find(&flow.origin), network.find(&flow.destination))
                {
                    demand.add(origin.place(), destination.place(), flow.trips);
                }
            }
        }
        Ok(City { network, demand, provenance, ..city })
    }
}
