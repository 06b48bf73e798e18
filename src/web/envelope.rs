//! The one shape of every message between the page and a worker.

use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

use crate::city::City;

#[derive(Serialize, Deserialize)]
pub struct Envelope {
    /// A reply has the id of its request. A worker says that it is ready with id 0.
    pub id: u32,
    /// Whether the body is a report of progress, with the reply still to come.
    pub is_progress: bool,
    #[serde(with = "preserve")]
    body: Uint8Array,
    /// Files and cities, as blobs, which pass between the page and its workers without being copied.
    #[serde(with = "preserve")]
    pub attachments: Array,
}

impl Envelope {
    pub fn new(body: &impl Serialize, attachments: impl IntoIterator<Item = JsValue>) -> Self {
        Self {
            id: 0,
            is_progress: false,
            body: pack(body, 0).as_slice().into(),
            attachments: attachments.into_iter().collect(),
        }
    }

    pub fn body<T: DeserializeOwned>(&self) -> Option<T> {
        postcard::from_bytes(&self.body.to_vec()).ok()
    }

    pub fn to_js(&self) -> JsValue {
        serde_wasm_bindgen::to_value(self).expect("an envelope holds only what JavaScript can")
    }

    pub fn of(event: &web_sys::Event) -> Option<Self> {
        serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).ok()
    }

    /// The city that is the first attachment.
    pub(super) fn city(&self) -> City {
        let bytes = bytes_of(self.attachments.get(0).unchecked_ref()).expect("the browser has memory for the city");
        postcard::from_bytes(&bytes).expect("this release packed the city")
    }

    /// Tells the page how far the work on this request is.
    #[cfg(feature = "readers")]
    pub(super) fn report_progress(&self, progress: &impl Serialize) {
        post(&Self { id: self.id, is_progress: true, ..Self::new(progress, []) });
    }
}

fn pack(value: &impl Serialize, room: usize) -> Vec<u8> {
    postcard::to_extend(value, Vec::with_capacity(room)).expect("every sequence has a known length")
}

/// With room from the start, since WebAssembly never gives back the memory that a growing buffer leaves behind.
pub(super) fn pack_city(city: &City) -> JsValue {
    blob(pack(city, city.network.station_count().pow(2) * size_of::<f64>() + (4 << 20)))
}

pub(super) fn blob(contents: impl AsRef<[u8]>) -> JsValue {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(contents.as_ref())))
        .expect("bytes make a blob")
        .into()
}

pub(super) fn bytes_of(blob: &Blob) -> Result<Vec<u8>, JsValue> {
    Ok(Uint8Array::new(&FileReaderSync::new()?.read_as_array_buffer(blob)?.into()).to_vec())
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(envelope: &Envelope) {
    scope().post_message(&envelope.to_js()).expect("the browser has memory for the reply");
}

/// Answers each request in turn. A panic reaches the page as the worker's `error` event.
pub(super) fn serve<Request: DeserializeOwned>(mut answer: impl FnMut(Request, &Envelope) -> Envelope + 'static) {
    let on_message = move |event: &web_sys::Event| {
        let envelope = Envelope::of(event).expect("the page sends envelopes");
        let request = envelope.body().expect("the page is of the same release");
        post(&Envelope { id: envelope.id, ..answer(request, &envelope) });
    };
    EventListener::new(&scope(), "message", on_message).forget();
    post(&Envelope::new(&(), []));
}
