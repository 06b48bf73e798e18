//! The web worker that plans: a [`Worker`] behind messages.

use std::sync::Arc;

use super::envelope::{pack_city, serve};
use super::{Envelope, OpenedCity, ToPlanner};
use crate::city::{CitySummary, Distances};
use crate::plan::Worker;

struct Loaded {
    /// Counts the cities that the page has loaded.
    generation: u32,
    worker: Worker,
}

pub fn serve_planner() {
    let mut loaded: Option<Loaded> = None;
    serve(move |request, envelope| match request {
        ToPlanner::OpenExample => {
            let city = envelope.city().ready_to_plan();
            Envelope::new(&OpenedCity::new(&city), [pack_city(&city)])
        }
        ToPlanner::Load { generation, setup } => {
            // Freed first, so that two large cities are never held at once.
            loaded = None;
            let summary = setup.apply(envelope.city()).map(|city| {
                let (summary, distances) = (CitySummary::new(&city), Distances::new(&city.network));
                loaded = Some(Loaded { generation, worker: Worker::new(Arc::new(city), Arc::new(distances)) });
                summary
            });
            Envelope::new(&summary, [])
        }
        ToPlanner::Run { generation, parameters, task } => {
            let current = loaded.as_mut().filter(|loaded| loaded.generation == generation);
            Envelope::new(&current.map(|loaded| loaded.worker.run(&parameters, task)), [])
        }
    });
}
