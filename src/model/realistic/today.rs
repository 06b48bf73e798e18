//! Today's network, as the realistic model sees it.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::access::Homes;
use super::graph::Graph;
use super::rides::{Boarding, Rides};
use super::street::Street;
use crate::city::{ByStation, City, Distances, Operation, PlaceId, StationId};
use crate::model::Timetable;
use crate::params::Parameters;

pub struct Today {
    pub city: Arc<City>,
    pub distances: Arc<Distances>,
    pub timetable: Timetable,
    pub street: Street,
    /// Of the change to come.
    pub operation: Operation,
    pub is_served: ByStation<bool>,
    pub homes: Homes,
    pub rides: Rides,
    pub graph: Graph,
    /// Equal for two stations if rides and walks connect them.
    component: ByStation<usize>,
}

impl Today {
    pub fn new(city: &Arc<City>, distances: &Arc<Distances>, parameters: &Parameters, operation: Operation) -> Self {
        let network = &city.network;
        let (timetable, street, is_served) =
            (Timetable::fitted(network, parameters), Street::new(parameters), network.served());
        let rides = Rides::new(&network.lines().raw, network.station_count(), &timetable, Boarding::new(parameters), 0);
        let served: Vec<StationId> = network.station_ids().filter(|&station| is_served[station]).collect();
        let graph = Graph::new(&rides, 0, &served, &is_served, distances, street);
        let mut connected = UnionFind::new(network.station_count());
        for &from in &served {
            for edge in graph.edges_from(from) {
                connected.union(from.index(), edge.to.index());
            }
        }
        Self {
            city: city.clone(),
            distances: distances.clone(),
            homes: Homes::new(network, &is_served, distances, street),
            component: connected.into_labeling().into(),
            timetable,
            street,
            operation,
            is_served,
            rides,
            graph,
        }
    }

    /// Whether today's network has a route between the homes of two places.
    pub fn connects(&self, a: PlaceId, b: PlaceId) -> bool {
        let component = |place| self.homes.of(place).map(|home| self.component[home.station]);
        component(a).is_some() && component(a) == component(b)
    }

    /// What it costs to go all the way on the street.
    pub fn street_cost(&self, a: PlaceId, b: PlaceId) -> f64 {
        self.street.surface(self.distances.straight_km(a.station(), b.station()))
    }
}
