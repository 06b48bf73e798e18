//! The supply of transport that one network gives: its rides and walks, and the stations that each place may use.

use petgraph::unionfind::UnionFind;

use super::access::{Access, Homes};
use super::graph::{Graph, Step};
use super::rides::{Boarding, Rides};
use super::street::Street;
use crate::city::{ByPlace, ByStation, Distances, Network, PlaceId};
use crate::model::Timetable;

pub struct Supply {
    pub rides: Rides,
    pub graph: Graph,
    pub is_served: ByStation<bool>,
    /// The stations that each place may use: its home, and then the sites that have been built, oldest first.
    pub accesses: ByPlace<Vec<Access>>,
    /// A label for each place. Two places have the same one if rides and walks connected their homes before any change
    /// was built.
    components: ByPlace<Option<usize>>,
}

/// All that a supply depends on besides its network. No change to the network alters any of it.
pub struct Assumptions {
    pub timetable: Timetable,
    pub street: Street,
    pub boarding: Boarding,
    pub homes: Homes,
}

impl Supply {
    pub fn new(network: &Network, assumptions: &Assumptions, distances: &Distances) -> Self {
        let Assumptions { timetable, street, boarding, homes } = assumptions;
        let rides = Rides::new(&network.lines().raw, network.station_count(), timetable, *boarding, 0);
        let (stages, is_served) = (network.opening_stages(), network.served());
        let graph = Graph::new(&rides, &is_served, distances, *street);

        let mut built_sites = network.text_order().to_vec();
        built_sites.retain(|&station| stages[station] > Some(0));
        built_sites.sort_by_key(|&site| stages[site]);
        let places = PlaceId::range(network.station_count());
        let accesses_of = |place| {
            let to_sites = built_sites.iter().filter_map(|&site| homes.access_to_site(place, site, distances));
            homes.of(place).into_iter().chain(to_sites).collect()
        };

        let mut connected = UnionFind::new(network.station_count());
        for from in network.station_ids().filter(|&station| stages[station] == Some(0)) {
            for edge in graph.edges_from(from) {
                if stages[edge.to] == Some(0) && matches!(edge.step, Step::Walk | Step::Ride { stage: 0 }) {
                    connected.union(from.index(), edge.to.index());
                }
            }
        }
        let component_of = |place| homes.of(place).map(|home| connected.find(home.station.index()));
        Self {
            accesses: places.clone().map(accesses_of).collect(),
            components: places.map(component_of).collect(),
            rides,
            graph,
            is_served,
        }
    }

    /// Returns whether a route joined the homes of two places before any change was built. If none did, their riders
    /// can always go the whole way on the street.
    pub fn connects(&self, a: PlaceId, b: PlaceId) -> bool {
        self.components[a].is_some() && self.components[a] == self.components[b]
    }
}
