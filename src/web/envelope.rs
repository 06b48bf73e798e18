//! The one shape of every message between the page and a worker.

use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

use super::Opened;
use crate::city::City;
use crate::import::{MAX_FILE_BYTES, Problem, Problems, SourceFile};
use crate::report::{CitySummary, Work};

#[derive(Serialize, Deserialize)]
pub struct Envelope {
    /// A reply has the id of its request. A worker says that it is ready with id 0.
    pub id: u32,
    /// Whether the body is a file's name and the share of it that is read, with the reply still to come.
    pub is_progress: bool,
    #[serde(with = "preserve")]
    body: Uint8Array,
    /// Files and cities, which the page passes on without ever copying them into its own memory.
    #[serde(with = "preserve")]
    pub attachments: Array,
}

impl Envelope {
    pub fn new(body: &impl Serialize, attachments: impl IntoIterator<Item = JsValue>) -> Self {
        Self { id: 0, is_progress: false, body: pack(body), attachments: attachments.into_iter().collect() }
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
        postcard::from_bytes(&Uint8Array::from(self.attachments.get(0)).to_vec()).expect("a worker packed this city")
    }

    /// The attachments, which are the files of these names.
    pub(super) fn files(&self, names: &[String]) -> Result<Vec<SourceFile>, Problems> {
        let (mut files, mut problems) = (Vec::new(), Vec::new());
        for (name, blob) in names.iter().zip(self.attachments.iter()) {
            read_blob(name, &blob.unchecked_into())
                .map_or_else(|problem| problems.push(problem), |file| files.push(file));
        }
        if problems.is_empty() { Ok(files) } else { Err(Problems(problems)) }
    }

    /// The reply [`Opened`].
    pub(super) fn opened(read: Result<(City, Work), Problems>) -> Self {
        let read = read.map(|(city, work)| (city.ready_to_plan(), work));
        let packed = read.as_ref().ok().map(|(city, _)| pack(city).into());
        let opened: Opened = read.map(|(city, work)| (CitySummary::new(&city), work));
        Self::new(&opened, packed)
    }

    /// Tells the page how far the work on this request is.
    #[cfg(feature = "readers")]
    pub(super) fn report_progress(&self, file: &str, share: f64) {
        post(&Self { id: self.id, is_progress: true, ..Self::new(&(file, share), []) });
    }
}

fn read_blob(name: &str, blob: &Blob) -> Result<SourceFile, Problem> {
    if blob.size() > MAX_FILE_BYTES as f64 {
        return Err(Problem::too_large(name));
    }
    let unreadable = |_| Problem::new(name, "", "It cannot be read. If it has moved or changed, add it again.");
    let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob)).map_err(unreadable)?;
    Ok(SourceFile { name: name.to_owned(), bytes: Uint8Array::new(&buffer).to_vec() })
}

pub(super) fn pack(value: &impl Serialize) -> Uint8Array {
    Uint8Array::from(postcard::to_allocvec(value).expect("every sequence has a known length").as_slice())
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
