//! The web worker that plans: a [`Worker`] for each city that it holds, behind messages.

use std::sync::Arc;

use super::blobs::WorkerBlobs;
use super::serve::serve;
use super::{CityKey, Envelope, Purpose, ToPlanner};
use crate::city::{CitySummary, Distances};
use crate::plan::Worker;
use crate::reader::{PackedCity, unpack};
use crate::session::Slot;

struct Held {
    key: CityKey,
    slot: Slot,
    summary: CitySummary,
    worker: Worker,
}

pub fn serve_planner() {
    let mut held: Vec<Held> = Vec::new();
    serve(move |request, number| match request {
        ToPlanner::OpenExample(blob) => {
            let city = unpack(&blob, &WorkerBlobs);
            Envelope::new(Purpose::Reply(number), &PackedCity::of_blob(blob, city))
        }
        ToPlanner::Load { packed, setup, slot } => {
            let key = CityKey { blob_id: packed.id, setup };
            // What the city replaces is freed first, to make room for it. A new city on screen ends most batches too.
            held.retain(|city| city.key == key || slot == Slot::Batch && city.slot == Slot::OnScreen);
            let position = held.iter().position(|city| city.key == key).unwrap_or_else(|| {
                let city = key.setup.prepare(unpack(&packed, &WorkerBlobs));
                let (summary, distances) = (CitySummary::new(&city), Distances::new(&city.network));
                held.push(Held { key, slot, summary, worker: Worker::new(Arc::new(city), Arc::new(distances)) });
                held.len() - 1
            });
            if slot == Slot::OnScreen {
                held[position].slot = slot;
            }
            Envelope::new(Purpose::Reply(number), &held[position].summary)
        }
        ToPlanner::Run { city, parameters, task } => {
            let output = held.iter_mut().find(|held| held.key == city).map(|held| held.worker.run(&parameters, task));
            Envelope::new(Purpose::Reply(number), &output)
        }
    });
}
