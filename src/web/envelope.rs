//! The one shape of every message between the page and a worker.

use std::sync::Arc;

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::MessageEvent;

use super::js_blob;
use crate::blob::{Contents, Message};

#[derive(Serialize, Deserialize)]
pub struct Envelope {
    pub purpose: Purpose,
    #[serde(with = "preserve")]
    body: Uint8Array,
    /// The body's blobs, which pass between the page and its workers without being copied.
    #[serde(with = "preserve")]
    attachments: Array,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Purpose {
    /// The worker has loaded its program.
    Ready,
    /// The number tells a request from the others to its worker.
    Request(u32),
    /// The worker is still at the request with this number.
    Progress(u32),
    Reply(u32),
    /// The worker has panicked, and the body says why.
    Panic,
}

impl Envelope {
    pub fn new(purpose: Purpose, body: &impl Serialize) -> Self {
        let Message { bytes, attachments } = Message::new(body);
        Self { purpose, body: bytes.as_slice().into(), attachments: attachments.iter().map(js_blob).collect() }
    }

    /// Returns None if the body is of another type.
    pub fn body<T: DeserializeOwned>(&self) -> Option<T> {
        let contents = |blob: JsValue| Arc::new(blob.unchecked_into::<web_sys::Blob>()) as Contents;
        Message { bytes: self.body.to_vec(), attachments: self.attachments.iter().map(contents).collect() }.read()
    }

    pub fn to_js(&self) -> JsValue {
        serde_wasm_bindgen::to_value(self).expect("an envelope holds only what JavaScript can")
    }

    pub fn of(event: &web_sys::Event) -> Option<Self> {
        serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).ok()
    }
}
