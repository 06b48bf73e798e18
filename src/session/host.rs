//! What jobs need from the place that they run in: workers, storage, the network and a clock.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::CityToLoad;
use crate::blob::File;
use crate::city::CitySummary;
use crate::import::Problems;
use crate::plan::{WorkerLost, WorkerPool};
use crate::reader::{FromReader, PackedCity, ReadProgress, ToReader};
use crate::store::Storage;

pub trait Host {
    type Pool: WorkerPool + Clone;

    fn storage(&self) -> &impl Storage;

    /// Returns the site's examples, or none if their list cannot be fetched.
    fn examples(&self) -> impl Future<Output = Vec<Example>>;

    fn open_example(&self, id: &str) -> impl Future<Output = Result<PackedCity, OpenError>>;

    fn fetch(&self, address: &str) -> impl Future<Output = Result<File, FetchError>>;

    fn ask_reader(
        &self,
        request: &ToReader,
        on_progress: Rc<dyn Fn(ReadProgress)>,
    ) -> impl Future<Output = Result<FromReader, WorkerLost>>;

    /// Has the planners load a city ahead of their first task, and returns it with its setup applied.
    fn load(&self, city: &CityToLoad, slot: Slot) -> impl Future<Output = Result<CitySummary, WorkerLost>>;

    /// Returns planners whose tasks are on this city. One that no longer holds the city loads it again.
    fn pool(&self, city: &CityToLoad, slot: Slot) -> Self::Pool;

    fn sleep(&self, ms: u32) -> impl Future<Output = ()>;

    fn now_ms(&self) -> f64;
}

/// Each planner has room for two cities, so that a batch with other sites does not push out the city on screen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Slot {
    OnScreen,
    Batch,
}

/// A city that the site comes with.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Example {
    pub id: String,
    pub name: String,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum FetchError {
    #[error(
        "{address} could not be fetched. You may be offline, or its server may not let other sites read it (CORS), or it is \
         not https. Download it and add it as a file."
    )]
    Unreachable { address: String },
    #[error("{address} could not be fetched: its server answered {status}. Check the address.")]
    Refused { address: String, status: u16 },
    #[error("{address} broke off while it was fetched. Try again.")]
    Interrupted { address: String },
}

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error("{}", .0.for_page().join("\n"))]
    Read(#[from] Problems),
    #[error("Its file is no longer in this browser's storage. Add the city's files again.")]
    NotStored,
    #[error("Reading broke off. {0}")]
    WorkerLost(#[from] WorkerLost),
}
