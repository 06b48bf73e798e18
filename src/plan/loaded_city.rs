//! A city that workers hold, and the way to have them load it with another setup.

use std::sync::Arc;

use super::{Planner, WorkerLost, WorkerPool};
use crate::city::{CitySummary, Setup};
use crate::params::Parameters;

/// Loads one city, as it was read, into workers.
pub trait CityLoader {
    type Pool: WorkerPool + Clone;

    /// Each worker gets the city that [`Setup::prepare`] gives.
    fn load(&self, setup: Setup) -> impl Future<Output = Result<LoadedCity<Self::Pool>, WorkerLost>>;
}

#[derive(Clone)]
pub struct LoadedCity<P> {
    pub pool: P,
    pub setup: Setup,
    pub summary: Arc<CitySummary>,
}

impl<P: WorkerPool + Clone> LoadedCity<P> {
    pub fn planner<'a>(&'a self, parameters: &'a Parameters) -> Planner<'a, P> {
        Planner::new(&self.pool, &self.summary.network, parameters)
    }

    /// Returns the city that other parameters plan for. That is this one, unless they ask for other sites.
    pub async fn under(&self, parameters: &Parameters, loader: &impl CityLoader<Pool = P>) -> Result<Self, WorkerLost> {
        let setup = parameters.complete(self.setup.clone());
        if setup == self.setup { Ok(self.clone()) } else { loader.load(setup).await }
    }
}
