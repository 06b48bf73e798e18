//! What the scorers, the search and the explanations ask of a cost model.

use typed_index_collections::TiSlice;

use super::{Journey, Leg, Loads};
use crate::city::{ByPlace, ByStation, Change, Demand, Network, PlaceId, StationId};

/// This cap keeps the growth of a trip finite, in `f32` too. No real saving comes near it.
pub const MAX_GROWTH_EXPONENT: f64 = 40.0;

/// A way to cost journeys in one city. Costs are the same in both directions.
pub trait CostModel: Send + Sync {
    /// Returns today's trips between places.
    fn demand(&self) -> &Demand;

    /// Returns how trips respond to a saving, per unit of cost. See [`growth`].
    fn sensitivity(&self) -> f64;

    /// Plans journeys on `network`, which is today's or one that changes have made of it.
    ///
    /// Costs depend on that network alone, so a change scores the same whether it is proposed or built. Only the loads
    /// tell its track from today's.
    fn planner(&self, network: &Network) -> Box<dyn JourneyPlanner + '_>;

    /// Returns the costs that the fast scorer works from.
    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_>;

    /// Returns what boarding the trains of `change` on its new track adds to an additive cost.
    fn boarding_cost(&self, change: &Change) -> f64;

    /// Returns what riding new track between two consecutive stops adds to an additive cost.
    fn hop_cost(&self, from: StationId, to: StationId) -> f64;
}

/// Returns the new trips for each of today's, once a journey costs `saved` less: `exp(sensitivity × saved) − 1`.
pub fn growth(sensitivity: f64, saved: f64) -> f64 {
    libm::expm1((sensitivity * saved).min(MAX_GROWTH_EXPONENT))
}

pub trait JourneyPlanner {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_>;

    /// Returns where the trips that have been assigned travel.
    fn loads(&self) -> Loads;
}

/// The journeys that riders make from one place.
pub trait Journeys {
    fn to(&self, destination: PlaceId) -> Journey;

    /// Returns the legs in the order travelled. Their costs add up to the journey's.
    fn legs(&self, destination: PlaceId) -> Vec<Leg>;

    /// Adds `trips`, by destination, to the planner's loads.
    fn assign(&self, trips: &TiSlice<PlaceId, f64>);
}

/// Today's least costs, in a form that adds up: a journey by way of a station costs the sum of its two parts.
pub trait AdditiveCosts {
    /// Returns by how much the additive cost of a journey exceeds its cost.
    fn offset(&self) -> f64;

    fn row(&self, station: StationId) -> CostRow;

    /// Returns where riders could board the services that end at `terminus`, were those extended.
    fn approaches(&self, terminus: StationId) -> Vec<Approach>;
}

/// Today's least costs from one station and its place.
pub struct CostRow {
    /// The additive cost from the station to each place, were a train to stop there. It is infinite where there is no
    /// way.
    pub onward: ByPlace<f64>,
    /// The cost of the journey from the station's place to each place.
    pub journeys: ByPlace<f64>,
    /// Whether today's journeys can go by way of the station, so that none costs more than its two `onward` costs.
    pub is_on_network: bool,
    /// The costs of journeys that begin with a walk. Only a site from which riders could walk to another station has
    /// them.
    pub walks: Option<SiteWalks>,
}

/// The costs from a site of the journeys that begin with a walk to another station.
pub struct SiteWalks {
    pub minutes_to_places: ByPlace<f64>,
    pub to_stations: ByStation<f64>,
}

pub struct Approach {
    pub station: StationId,
    /// By how much a ride from here onto the extension costs more than one from the terminus.
    pub extra_cost: f64,
}
