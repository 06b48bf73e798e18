//! The saved work in IndexedDB: one entry with all records, and the files of each of the user's own cities.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use idb::{Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Query, Transaction, TransactionMode};
use js_sys::{Array, Reflect};
use nextline::internal::store::{BROWSER_FORMAT, CITY_OF_FORMAT_1, SavedFormat1, SavedWork};
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, BroadcastChannel};

use super::files::File;

const DATABASE: &str = "nextline";
const STORE: &str = "saved";

/// The files that a city was read from are kept only if they are no larger than this together.
const MAX_SOURCE_BYTES: f64 = 100e6;

/// By the id of the city.
pub type CityFiles = BTreeMap<String, StoredCity>;

#[derive(Clone)]
pub struct StoredCity {
    /// The city as it was read, which is what opens.
    pub project: Blob,
    /// What it was read from, so that a later visit can review them or add to them. May be empty.
    pub sources: Vec<File>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum StorageError {
    /// Storage is blocked or full.
    Unavailable,
    /// What is stored is of a later format, or damaged.
    Unreadable,
}

impl From<idb::Error> for StorageError {
    fn from(_: idb::Error) -> Self {
        Self::Unavailable
    }
}

/// One transaction, so that no other tab can write between this one's reading and its writing.
pub struct Storage {
    transaction: Transaction,
    store: ObjectStore,
}

impl Storage {
    pub async fn begin() -> Result<Self, StorageError> {
        let database = open_database().await?;
        let transaction = database.transaction(&[STORE], TransactionMode::ReadWrite)?;
        // It closes once the transaction is done, and so never holds up another tab.
        database.close();
        Ok(Self { store: transaction.object_store(STORE)?, transaction })
    }

    /// The saved work in the present format, and the files of its cities.
    pub async fn read(&self) -> Result<(SavedWork, CityFiles), StorageError> {
        let Some(entry) = self.store.get(work_key())?.await? else { return Ok(Default::default()) };
        let format = Reflect::get(&entry, &"format".into()).ok().and_then(|format| format.as_f64());
        let saved = match format.map(|format| format as u32) {
            Some(1) => {
                let old: SavedFormat1 = serde_wasm_bindgen::from_value(entry).map_err(|_| StorageError::Unreadable)?;
                old.migrate(self.city_file(CITY_OF_FORMAT_1).await?.is_some())
            }
            Some(BROWSER_FORMAT) => serde_wasm_bindgen::from_value(entry).map_err(|_| StorageError::Unreadable)?,
            _ => return Err(StorageError::Unreadable),
        };
        let mut files = CityFiles::new();
        for id in saved.own_cities() {
            if let Some(project) = self.city_file(id).await? {
                let sources = self.store.get(sources_key(id))?.await?.and_then(|entry| sources_of(&entry));
                files.insert(id.to_owned(), StoredCity { project, sources: sources.unwrap_or_default() });
            }
        }
        Ok((saved.normalised(), files))
    }

    async fn city_file(&self, id: &str) -> Result<Option<Blob>, StorageError> {
        Ok(self.store.get(city_key(id))?.await?.and_then(|file| file.dyn_into().ok()))
    }

    /// Replaces `old` by `new`. It stores the cities that `new` adds, from `files`, and deletes those that it drops.
    pub async fn write(self, old: &SavedWork, new: &SavedWork, files: &CityFiles) -> Result<(), StorageError> {
        if let Err(error) = self.request_writes(old, new, files) {
            self.transaction.abort().ok();
            return Err(error);
        }
        self.commit().await
    }

    fn request_writes(&self, old: &SavedWork, new: &SavedWork, files: &CityFiles) -> Result<(), StorageError> {
        let (old_cities, new_cities) = (old.own_cities(), new.own_cities());
        for &id in new_cities.difference(&old_cities) {
            let StoredCity { project, sources } = files.get(id).ok_or(StorageError::Unavailable)?;
            self.store.put(project, Some(&city_key(id)))?;
            if sources.iter().map(|file| file.blob.size()).sum::<f64>() <= MAX_SOURCE_BYTES {
                self.store.put(&sources_entry(sources), Some(&sources_key(id)))?;
            }
        }
        for &id in old_cities.difference(&new_cities) {
            self.store.delete(city_key(id))?;
            self.store.delete(sources_key(id))?;
        }
        self.store.put(&entry_of(new).map_err(|_| StorageError::Unavailable)?, Some(&work_key()))?;
        Ok(())
    }

    /// Deletes all that this site has stored, in whatever format.
    pub async fn clear(self) -> Result<(), StorageError> {
        let (first, last) = (key("city/"), key("city/\u{ffff}"));
        self.store.delete(Query::KeyRange(idb::KeyRange::bound(&first, &last, None, None)?))?;
        self.store.delete(city_key(CITY_OF_FORMAT_1))?;
        self.store.delete(work_key())?;
        self.commit().await
    }

    async fn commit(self) -> Result<(), StorageError> {
        if !self.transaction.await?.is_committed() {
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

async fn open_database() -> Result<Database, idb::Error> {
    let mut request = Factory::new()?.open(DATABASE, Some(1))?;
    request.on_upgrade_needed(|event| {
        // If this fails, so does the transaction that follows.
        event.database().and_then(|database| database.create_object_store(STORE, ObjectStoreParams::new())).ok();
    });
    request.await
}

fn entry_of(saved: &SavedWork) -> Result<JsValue, JsValue> {
    let entry = saved.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?;
    Reflect::set(&entry, &"format".into(), &BROWSER_FORMAT.into())?;
    // A tab that is still on release 1 does not save once this has changed.
    Reflect::set(&entry, &"revision".into(), &js_sys::Math::random().into())?;
    Ok(entry)
}

/// A list of each file's name, contents and address.
fn sources_entry(sources: &[File]) -> JsValue {
    let row = |file: &File| Array::of3(&file.name.as_str().into(), &file.blob, &file.address.as_deref().into());
    sources.iter().map(row).collect::<Array>().into()
}

fn sources_of(entry: &JsValue) -> Option<Vec<File>> {
    let file = |row: JsValue| {
        let row: Array = row.dyn_into().ok()?;
        Some(File { name: row.get(0).as_string()?, blob: row.get(1).dyn_into().ok()?, address: row.get(2).as_string() })
    };
    entry.dyn_ref::<Array>()?.iter().map(file).collect()
}

/// Sites at different paths of one host share a database, and must not share their work.
fn folder() -> String {
    let path = gloo::utils::window().location().pathname().unwrap_or_default();
    path.rsplit_once('/').map_or("", |(folder, _)| folder).to_owned()
}

fn key(name: &str) -> JsValue {
    format!("{}/{name}", folder()).into()
}

fn work_key() -> JsValue {
    key("work")
}

fn sources_key(id: &str) -> JsValue {
    key(&format!("city/{id}/sources"))
}

fn city_key(id: &str) -> JsValue {
    if id == CITY_OF_FORMAT_1 { key("city") } else { key(&format!("city/{id}")) }
}
