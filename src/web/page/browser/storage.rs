//! The store of saved work, in IndexedDB.

use gloo::events::EventListener;
use idb::{Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Query, TransactionMode};
use js_sys::{Array, Reflect};
use nextline::internal::blob::File;
use nextline::internal::store::{Entry, Storage, StorageError, Transaction, WORK_KEY};
use nextline::internal::web::{from_js_blob, js_blob};
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::BroadcastChannel;

const DATABASE: &str = "nextline";
const STORE: &str = "saved";

pub struct IndexedDb;

pub struct IndexedDbTransaction {
    transaction: idb::Transaction,
    store: ObjectStore,
}

fn unavailable<E>(_: E) -> StorageError {
    StorageError::Unavailable
}

impl Storage for IndexedDb {
    type Transaction = IndexedDbTransaction;

    async fn begin(&self) -> Result<IndexedDbTransaction, StorageError> {
        let database = open_database().await.map_err(unavailable)?;
        let transaction = database.transaction(&[STORE], TransactionMode::ReadWrite).map_err(unavailable)?;
        // The database closes once the transaction is done, and so never holds up another tab.
        database.close();
        Ok(IndexedDbTransaction { store: transaction.object_store(STORE).map_err(unavailable)?, transaction })
    }
}

impl Transaction for IndexedDbTransaction {
    async fn get(&self, name: &str) -> Result<Option<Entry>, StorageError> {
        let value = self.store.get(key(name)).map_err(unavailable)?.await.map_err(unavailable)?;
        value.map(|value| entry_of(value).ok_or(StorageError::Unreadable)).transpose()
    }

    async fn commit(self, changes: Vec<(String, Option<Entry>)>) -> Result<(), StorageError> {
        let request = |(name, entry): &(String, Option<Entry>)| match entry {
            Some(entry) => self.store.put(&value_of(entry), Some(&key(name))).map(drop),
            None => self.store.delete(key(name)).map(drop),
        };
        let requested = changes.iter().try_for_each(request);
        self.finish(requested).await
    }

    async fn clear(self) -> Result<(), StorageError> {
        let request = || {
            let cities = idb::KeyRange::bound(&key("city/"), &key("city/\u{ffff}"), None, None)?;
            [Query::KeyRange(cities), key("city").into(), key(WORK_KEY).into()]
                .into_iter()
                .try_for_each(|keys| self.store.delete(keys).map(drop))
        };
        let requested = request();
        self.finish(requested).await
    }
}

impl IndexedDbTransaction {
    /// Commits the changes if all could be requested, and tells the other tabs.
    async fn finish(self, requested: Result<(), idb::Error>) -> Result<(), StorageError> {
        if requested.is_err() {
            self.transaction.abort().ok();
            return Err(StorageError::Unavailable);
        }
        if !self.transaction.await.map_err(unavailable)?.is_committed() {
            return Err(StorageError::Unavailable);
        }
        CHANNEL.with(|channel| channel.as_ref().map(|channel| channel.post_message(&JsValue::NULL)));
        Ok(())
    }
}

thread_local! {
    /// Tells the site's other tabs of each write. A channel does not hear its own messages.
    static CHANNEL: Option<BroadcastChannel> = BroadcastChannel::new(&format!("{DATABASE} {}", folder())).ok();
}

pub fn on_write_by_other_tab(listener: impl Fn() + 'static) {
    CHANNEL.with(|channel| {
        if let Some(channel) = channel {
            EventListener::new(channel, "message", move |_| listener()).forget();
        }
    });
}

/// Asks the browser not to evict the store. It may refuse, and without https it cannot be asked.
pub fn ask_for_persistence() {
    let manager = gloo::utils::window().navigator().storage();
    if !manager.is_undefined() && Reflect::has(&manager, &"persist".into()).unwrap_or(false) {
        manager.persist().ok();
    }
}

async fn open_database() -> Result<Database, idb::Error> {
    let mut request = Factory::new()?.open(DATABASE, Some(1))?;
    request.on_upgrade_needed(|event| {
        // If this fails, so does the transaction that follows.
        event.database().and_then(|database| database.create_object_store(STORE, ObjectStoreParams::new())).ok();
    });
    request.await
}

/// Files are stored as a list of each one's name, contents and address.
fn value_of(entry: &Entry) -> JsValue {
    let row = |file: &File| {
        Array::of3(&file.name.as_str().into(), js_blob(&file.blob.contents), &file.address.as_deref().into())
    };
    match entry {
        Entry::Json(json) => {
            json.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect("JavaScript holds any JSON")
        }
        Entry::Blob(blob) => js_blob(&blob.contents).into(),
        Entry::Files(files) => files.iter().map(row).collect::<Array>().into(),
    }
}

fn entry_of(value: JsValue) -> Option<Entry> {
    let file = |row: JsValue| {
        let row: Array = row.dyn_into().ok()?;
        Some(File {
            name: row.get(0).as_string()?,
            blob: from_js_blob(row.get(1).dyn_into().ok()?),
            address: row.get(2).as_string(),
        })
    };
    if let Some(blob) = value.dyn_ref::<web_sys::Blob>() {
        Some(Entry::Blob(from_js_blob(blob.clone())))
    } else if let Some(rows) = value.dyn_ref::<Array>() {
        Some(Entry::Files(rows.iter().map(file).collect::<Option<_>>().unwrap_or_default()))
    } else {
        serde_wasm_bindgen::from_value(value).ok().map(Entry::Json)
    }
}

/// Sites at different paths of one host share a database, and must not share their work.
fn folder() -> String {
    let path = gloo::utils::window().location().pathname().unwrap_or_default();
    path.rsplit_once('/').map_or("", |(folder, _)| folder).to_owned()
}

fn key(name: &str) -> JsValue {
    format!("{}/{name}", folder()).into()
}
