//! What the scorers, the search and the explanations ask of a cost model.

use typed_index_collections::TiSlice;

use super::{Journey, Leg, Loads};
use crate::city::{ByPlace, Change, PlaceId, StationId};

/// A way to cost journeys in one city. Costs are the same in both directions.
pub trait CostModel: Send + Sync {
    /// Plans journeys on today's network, with `change` built if one is given.
    fn planner(&self, change: Option<&Change>) -> Box<dyn JourneyPlanner + '_>;

    /// The costs that the fast scorer works from.
    fn additive_costs(&self) -> Box<dyn AdditiveCosts + '_>;

    /// What boarding the trains of `change` adds to an additive cost.
    fn boarding_cost(&self, change: &Change) -> f64;

    /// What riding new track between two consecutive stops adds to an additive cost.
    fn hop_cost(&self, from: StationId, to: StationId) -> f64;
}

pub trait JourneyPlanner {
    fn journeys_from(&self, origin: PlaceId) -> Box<dyn Journeys + '_>;
}

/// The journeys that riders make from one place.
pub trait Journeys {
    fn to(&self, destination: PlaceId) -> Journey;

    /// In the order travelled. Empty if no train takes the riders there.
    fn legs(&self, destination: PlaceId) -> Vec<Leg>;

    /// Assigns `trips`, by destination, to the links that their journeys use.
    fn add_loads(&self, trips: &TiSlice<PlaceId, f64>, loads: &mut Loads);
}

/// Today's least costs, in a form that adds up: a journey by way of a station costs the sum of its two parts.
pub trait AdditiveCosts {
    /// By how much the additive cost of a journey exceeds its cost.
    fn offset(&self) -> f64;

    fn row(&self, station: StationId) -> CostRow;
}

/// Today's least costs from one station and its place.
pub struct CostRow {
    /// The additive cost from the station to each place. Infinite where no journey can go on from there.
    pub onward: ByPlace<f64>,
    /// The cost of the journey from the station's place to each place.
    pub journeys: ByPlace<f64>,
}
