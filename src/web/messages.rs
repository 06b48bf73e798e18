//! What the page asks of a planner.

use serde::{Deserialize, Serialize};

use crate::blob::Blob;
use crate::city::Setup;
use crate::params::Parameters;
use crate::plan::tasks::AnyTask;
use crate::session::Slot;

#[derive(Serialize, Deserialize)]
pub enum ToPlanner {
    /// Opens a city that the site's build packed. The reply is a `PackedCity`.
    OpenExample(Blob),
    /// Loads a packed city into `slot`, unless it is held already. The reply is its `CitySummary`.
    Load { packed: Blob, setup: Setup, slot: Slot },
    /// The reply is an `Option<Result<AnyOutput, NoLine>>`, which is None if the planner does not hold the city.
    Run { city: CityKey, parameters: Box<Parameters>, task: AnyTask },
}

/// Names a packed city with a setup applied.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CityKey {
    pub blob_id: u64,
    pub setup: Setup,
}
