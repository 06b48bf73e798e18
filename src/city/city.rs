//! A network with its demand: what is planned for.

use serde::{Deserialize, Serialize};

use super::{
    ByPlace, Demand, DemandKind, DemandPeriod, Network, Outline, Provenance, Zone, ZoneTotals, gravity, zones,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct City {
    pub network: Network,
    pub demand: Demand,
    /// The zones near the network. A city may have none.
    pub zones: Vec<Zone>,
    pub outlines: Vec<Outline>,
    pub provenance: Provenance,
}

/// A city without its matrix of trips and its zones, which is all that a report or the page needs of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CitySummary {
    pub network: Network,
    pub provenance: Provenance,
    pub zones: ZoneTotals,
    pub trips: f64,
    /// The trips between stations that no lines connect.
    pub unserved_trips: f64,
    pub trips_starting: ByPlace<f64>,
    pub trips_ending: ByPlace<f64>,
}

impl City {
    pub fn without_demand(network: Network) -> Self {
        Self {
            demand: Demand::empty(network.station_count()),
            network,
            zones: Vec::new(),
            outlines: Vec::new(),
            provenance: Provenance::default(),
        }
    }

    /// Keeps the zones that are near the network, and notes the stations that they do not cover.
    pub fn set_zones(&mut self, zones: Vec<Zone>) {
        self.zones = zones::near_network(zones, &self.network);
        if !self.zones.is_empty() {
            self.provenance.notes.extend(zones::coverage_note(&self.zones, &self.network).map(Into::into));
        }
    }

    /// Returns this city, with estimated demand if it came with none.
    ///
    /// The estimate is never stored, so that a better one reaches work that was saved before it.
    pub fn with_estimated_demand(mut self) -> Self {
        if self.provenance.demand == DemandKind::None {
            let (demand, note) = gravity::estimate(&self.network);
            self.demand = demand;
            self.provenance.demand = DemandKind::Estimated;
            self.provenance.period = DemandPeriod::of(1, "day");
            self.provenance.notes.push(note.into());
        }
        self
    }
}

impl CitySummary {
    pub fn new(city: &City) -> Self {
        Self::with_demand(city, &city.demand)
    }

    /// Returns the summary that `city` would have with another demand.
    pub(super) fn with_demand(city: &City, demand: &Demand) -> Self {
        let none: ByPlace<f64> = demand.places().map(|_| 0.0).collect();
        let mut summary = Self {
            network: city.network.clone(),
            provenance: city.provenance.clone(),
            zones: ZoneTotals::of(&city.zones),
            trips: demand.total(),
            unserved_trips: 0.0,
            trips_starting: none.clone(),
            trips_ending: none,
        };
        let component = city.network.component_labels();
        for flow in demand.flows() {
            if component[flow.origin.station()] != component[flow.destination.station()] {
                summary.unserved_trips += flow.trips;
            }
            summary.trips_starting[flow.origin] += flow.trips;
            summary.trips_ending[flow.destination] += flow.trips;
        }
        summary
    }

    pub fn name(&self) -> &str {
        self.provenance.name.as_deref().unwrap_or("Your city")
    }

    pub fn has_zones(&self) -> bool {
        self.zones.count > 0
    }

    /// Returns the number of stations, without the sites that are only candidates.
    pub fn station_count(&self) -> usize {
        self.network.station_count() - self.network.unused_sites().len()
    }

    /// Returns the number of connected components, without the sites that are only candidates.
    pub fn component_count(&self) -> usize {
        self.network.components().len() - self.network.unused_sites().len()
    }

    /// Returns the words that follow a count of trips or hours, such as "a weekday".
    pub fn period(&self) -> &str {
        self.provenance.period.as_ref().map_or("in the demand's period", |period| &period.label)
    }

    pub fn has_estimated_demand(&self) -> bool {
        self.provenance.demand == DemandKind::Estimated
    }
}
