//! The web worker that reads and writes files. If it has died, it is replaced when next needed.

use std::cell::RefCell;
use std::rc::Rc;

use nextline::internal::plan::WorkerLost;
use nextline::internal::web::ToReader;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};

use super::files::File;
pub use super::worker::OnProgress;
use super::worker::{Reply, WebWorker};

thread_local! {
    static READER: RefCell<Option<Rc<WebWorker>>> = RefCell::default();
}

fn reader() -> Rc<WebWorker> {
    READER.with_borrow_mut(|reader| {
        reader.take_if(|reader| !reader.is_alive());
        reader.get_or_insert_with(|| WebWorker::start("reader")).clone()
    })
}

/// Starts it ahead of need, so that adding files sends no request.
pub fn start() {
    reader();
}

pub fn is_alive() -> bool {
    READER.with_borrow(|reader| reader.as_ref().is_some_and(|reader| reader.is_alive()))
}

/// Breaks off whatever it is doing, and gives its memory back.
pub fn restart() {
    reader().end();
    start();
}

pub async fn ask<T: DeserializeOwned>(
    request: &ToReader,
    attachments: Vec<JsValue>,
    on_progress: Option<OnProgress>,
) -> Result<Reply<T>, WorkerLost> {
    reader().ask(request, attachments, on_progress).await
}

/// A packed city as clean files. Estimated demand is among them only `with_estimates`.
pub async fn clean_files(packed: JsValue, with_estimates: bool) -> Result<Vec<File>, WorkerLost> {
    let reply = ask::<Vec<String>>(&ToReader::WriteClean { with_estimates }, vec![packed], None).await?;
    Ok(reply
        .body
        .into_iter()
        .zip(reply.attachments)
        .map(|(name, blob)| File::new(&name, blob.unchecked_into()))
        .collect())
}
