//! A worker's end of the messages.

use gloo::events::EventListener;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

use super::{Envelope, Purpose};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub(super) fn post(envelope: &Envelope) {
    scope().post_message(&envelope.to_js()).expect("the browser has memory for the message");
}

/// Answers each request in turn. `answer` gets the request with its number.
pub(super) fn serve<Request: DeserializeOwned>(mut answer: impl FnMut(Request, u32) -> Envelope + 'static) {
    // A lack of memory aborts without a panic, which is how the page tells the two apart.
    std::panic::set_hook(Box::new(|panic| post(&Envelope::new(Purpose::Panic, &panic.to_string()))));
    let on_message = move |event: &web_sys::Event| {
        let envelope = Envelope::of(event).expect("the page sends envelopes");
        let Purpose::Request(number) = envelope.purpose else { return };
        post(&answer(envelope.body().expect("the page is of the same release"), number));
    };
    EventListener::new(&scope(), "message", on_message).forget();
    post(&Envelope::new(Purpose::Ready, &()));
}
