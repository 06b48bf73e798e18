//! What the user has added to a city: planned stations, and lines taken as built.

use serde::{Deserialize, Serialize};

use super::{City, Colour, Demand, Line, Network, Position, Service, Station, gravity};

/// Projects store this, so its fields never change. Stations go by id.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Scenario {
    pub planned: Vec<PlannedStation>,
    pub built: Vec<NamedLine>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedStation {
    pub id: String,
    pub name: String,
    pub position: Position,
    pub demand: PlannedDemand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PlannedDemand {
    /// Trips to and from the station in all, which a gravity model shares among the others.
    Estimated(f64),
    /// Origin, destination and trips.
    Given(Vec<(String, String, f64)>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedLine {
    pub name: String,
    pub stations: Vec<String>,
}

impl PlannedStation {
    /// An id made of `name`, that no station of `network` has.
    pub fn free_id(network: &Network, name: &str) -> String {
        let words: Vec<String> = name
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect();
        first_free(&format!("planned-{}", words.join("-")), "-", |id| network.index_of(id).is_none())
    }
}

/// `wanted`, with a number after it if that is needed to make it free.
fn first_free(wanted: &str, gap: &str, is_free: impl Fn(&str) -> bool) -> String {
    let mut tries = std::iter::once(wanted.to_owned()).chain((2..).map(|count| format!("{wanted}{gap}{count}")));
    tries.find(|name| is_free(name)).unwrap_or_default()
}

impl Scenario {
    /// The error says what does not fit the city.
    pub fn apply(&self, mut city: City) -> Result<City, String> {
        if !self.planned.is_empty() {
            city = self.with_planned(city)?;
        }
        for line in &self.built {
            let unknown = || {
                format!("The line “{}” stops at a station that the city lacks. Take the line back first.", line.name)
            };
            let stops = city.network.indices_of(&line.stations).ok_or_else(unknown)?;
            city.network = city.network.with_line(&line.name, Colour::fallback(city.network.lines().len()), &stops)?;
        }
        Ok(city)
    }

    fn with_planned(&self, City { network: old, demand: old_demand, mut origin }: City) -> Result<City, String> {
        let network = self.network_with_planned(&old)?;
        let renumbered = network.indices_of(&old.ids(&(0..old.len()).collect::<Vec<_>>())).unwrap_or_default();
        let mut demand = Demand::empty(network.len());
        old_demand.pairs().for_each(|(from, to, trips)| demand.add(renumbered[from], renumbered[to], trips));
        for PlannedStation { id, name, position, demand: planned } in &self.planned {
            let rows = match planned {
                PlannedDemand::Given(rows) => rows.clone(),
                PlannedDemand::Estimated(trips) => {
                    origin.notes.push(format!("Demand at the planned station {name} is estimated."));
                    let shares = gravity::estimate_for_new_station(&old, &old_demand, *position, trips / 2.0);
                    let both_ways = |(other, trips): (&Station, f64)| {
                        [(id.clone(), other.id.clone(), trips), (other.id.clone(), id.clone(), trips)]
                    };
                    old.stations().iter().zip(shares).flat_map(both_ways).collect()
                }
            };
            for (from, to, trips) in rows {
                if !(0.0..=Demand::MAX_TRIPS).contains(&trips) {
                    return Err(format!("The trips at {name} are no count. Give a number, 0 or more."));
                }
                // The other end may be a planned station that has since been removed.
                if let Some((from, to)) = network.index_of(&from).zip(network.index_of(&to)) {
                    demand.add(from, to, trips);
                }
            }
        }
        Ok(City { network, demand, origin })
    }

    pub fn network_with_planned(&self, network: &Network) -> Result<Network, String> {
        let planned = self.planned.iter().map(|station| Station {
            id: station.id.clone(),
            name: station.name.clone(),
            position: station.position,
            weight: None,
        });
        let stations = network.stations().iter().cloned().chain(planned).collect();
        Network::new(stations, network.lines().to_vec()).map_err(|faults| faults[0].to_string())
    }
}

impl Network {
    pub fn free_line_name(&self, wanted: &str) -> String {
        first_free(wanted, " ", |name| self.lines().iter().all(|line| line.name != name))
    }
    /// With one more line, whose hops follow the shortest existing link where there is one.
    /// A number is put after its name if a line has that already.
    pub fn with_line(&self, name: &str, colour: Colour, stops: &[usize]) -> Result<Self, String> {
        let mut service = Service::straight(stops.to_vec(), self.stations());
        let links = self.links();
        for (hop, km) in stops.windows(2).zip(&mut service.lengths_km) {
            *km = links.get(&(hop[0].min(hop[1]), hop[0].max(hop[1]))).copied().unwrap_or(*km);
        }
        let line = Line { name: self.free_line_name(name), colour, services: vec![service] };
        Self::new(self.stations().to_vec(), [self.lines(), &[line]].concat()).map_err(|faults| faults[0].to_string())
    }
}
