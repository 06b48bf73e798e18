//! Two records in IndexedDB: the work, and the user's own city as a project file.

use futures::StreamExt;
use futures::channel::mpsc;
use gloo::events::EventListener;
use js_sys::Reflect;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{EventTarget, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransactionMode};

const STORE: &str = "saved";
const WORK: &str = "work";
const CITY: &str = "city";

/// Storage is blocked or full.
pub struct Unavailable;

impl From<JsValue> for Unavailable {
    fn from(_: JsValue) -> Self {
        Self
    }
}

/// Waits for the first of these events, and is content with the first named.
async fn settled(target: &EventTarget, events: &[&'static str]) -> Result<(), Unavailable> {
    let (sender, mut outcomes) = mpsc::unbounded();
    let listen = |(index, &event): (usize, &&'static str)| {
        let sender = sender.clone();
        EventListener::new(target, event, move |_| _ = sender.unbounded_send(index == 0))
    };
    let _listeners: Vec<EventListener> = events.iter().enumerate().map(listen).collect();
    if outcomes.next().await == Some(true) { Ok(()) } else { Err(Unavailable) }
}

async fn result(request: &IdbRequest) -> Result<JsValue, Unavailable> {
    settled(request, &["success", "error", "blocked"]).await?;
    Ok(request.result()?)
}

async fn store(mode: IdbTransactionMode) -> Result<IdbObjectStore, Unavailable> {
    let factory = gloo::utils::window().indexed_db()?.ok_or(Unavailable)?;
    let request = factory.open_with_u32("nextline", 1)?;
    let upgrading = request.clone();
    let create = move |_: &_| {
        _ = upgrading.result().and_then(|base| base.unchecked_into::<IdbDatabase>().create_object_store(STORE))
    };
    let _on_first_use = EventListener::new(&request, "upgradeneeded", create);
    let base: IdbDatabase = result(&request).await?.unchecked_into();
    let store = base.transaction_with_str_and_mode(STORE, mode)?.object_store(STORE)?;
    // It closes once its transaction is done, and so never holds up another tab.
    base.close();
    Ok(store)
}

/// Sites at different paths of one host share a database, and must not share their work.
fn key(record: &str) -> JsValue {
    let path = gloo::utils::window().location().pathname().unwrap_or_default();
    format!("{}/{record}", path.rsplit_once('/').map_or("", |(folder, _)| folder)).into()
}

/// The work and the city. Each is `undefined` if none is saved.
pub async fn load() -> Result<[JsValue; 2], Unavailable> {
    let store = store(IdbTransactionMode::Readonly).await?;
    let work = result(&store.get(&key(WORK))?).await?;
    Ok([work, result(&store.get(&key(CITY))?).await?])
}

/// Saves the work, and the city if one is given, unless the saved work is of another revision than `replacing`.
/// Whether it did. The check and the writes are one transaction, so two tabs cannot both pass.
pub async fn save(work: &JsValue, city: Option<&JsValue>, replacing: Option<f64>) -> Result<bool, Unavailable> {
    let store = store(IdbTransactionMode::Readwrite).await?;
    let saved = result(&store.get(&key(WORK))?).await?;
    let revision = Reflect::get(&saved, &"revision".into()).ok().and_then(|revision| revision.as_f64()).unwrap_or(0.0);
    if replacing.is_some_and(|replacing| replacing != revision) {
        return Ok(false);
    }
    city.map(|city| store.put_with_key(city, &key(CITY))).transpose()?;
    store.put_with_key(work, &key(WORK))?;
    settled(&store.transaction(), &["complete", "abort"]).await.map(|()| true)
}

pub async fn clear() -> Result<(), Unavailable> {
    let store = store(IdbTransactionMode::Readwrite).await?;
    store.delete(&key(WORK))?;
    store.delete(&key(CITY))?;
    settled(&store.transaction(), &["complete", "abort"]).await
}
