//! A city in the form that the page holds: a blob that only workers unpack, and what the page needs to know of it.

use serde::{Deserialize, Serialize};

use crate::blob::{Blob, Blobs};
use crate::city::{Backdrop, City, CitySummary, Fingerprint};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PackedCity {
    /// The city as it was read, without any estimate of its demand.
    pub blob: Blob,
    /// The summary has the estimate, where the files give no demand.
    pub summary: CitySummary,
    pub backdrop: Backdrop,
    pub fingerprint: Fingerprint,
}

impl PackedCity {
    pub fn new(city: City, blobs: &dyn Blobs) -> Self {
        // The buffer has room from the start, since WebAssembly never gives back what a growing one leaves behind.
        let room = city.network.station_count().pow(2) * size_of::<f64>() + (4 << 20);
        let bytes = postcard::to_extend(&city, Vec::with_capacity(room)).expect("every sequence has a known length");
        let blob = blobs.create(&bytes);
        drop(bytes);
        Self::of_blob(blob, city)
    }

    /// `city` is what `blob` holds.
    pub fn of_blob(blob: Blob, city: City) -> Self {
        let (backdrop, fingerprint) = (Backdrop::of(&city), Fingerprint::of(&city));
        Self { blob, backdrop, fingerprint, summary: CitySummary::new(&city.with_estimated_demand()) }
    }
}

/// Returns the city that a blob holds, which this release has packed.
pub fn unpack(blob: &Blob, blobs: &dyn Blobs) -> City {
    let bytes = blobs.read(blob).expect("a packed city stays in memory");
    postcard::from_bytes(&bytes).expect("this release packed the city")
}
