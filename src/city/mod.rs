//! Stations, lines, demand and zones, and changes to them. Every value here is valid by construction.

mod backdrop;
mod change;
#[expect(clippy::module_inception, reason = "the file is named after its type, as the others are")]
mod city;
mod colour;
mod demand;
mod density;
mod distances;
mod doubt;
pub mod gravity;
mod ids;
mod line;
mod lookup;
mod nearest;
mod network;
mod period;
mod position;
mod provenance;
mod scenario;
mod setup;
mod site;
mod suggest;
mod units;
pub mod words;
pub mod zones;

pub use backdrop::Backdrop;
pub use change::{Change, ChangeKind, Operation, unused_line_name};
pub use city::{City, CitySummary};
pub use colour::Colour;
pub use demand::{Demand, Flow};
pub use distances::{Distances, MIN_DIVISOR_KM};
pub use doubt::{Doubt, Fix, Flag};
pub use ids::{ByPlace, ByStation, LineId, PlaceId, ServiceId, StationId, StationPair};
pub use line::{Line, RunningTime, Service, Station};
pub use lookup::{LookupError, find_change, find_drawn, find_station, find_stations, not_a_terminus};
pub use nearest::NearestIndex;
pub use network::{MAX_STATIONS, Network, NetworkError};
pub use period::DemandPeriod;
pub use position::{KM_PER_MILE, Position};
pub use provenance::{DemandKind, Provenance, Unmatched};
pub use scenario::{NamedChange, PlannedDemand, PlannedFlow, PlannedStation, Scenario, ScenarioError};
pub use setup::Setup;
pub use site::{ClosedArea, site_id, site_position, sites_at};
pub use units::Units;
pub use zones::{WALK_KM, Zone, ZoneTotals};
