//! Blobs and a store in memory, which can fill up, be emptied, and lose a file as a browser can.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use nextline::internal::blob::{Blob, Blobs};
use nextline::internal::store::{Entry, Storage, StorageError, Transaction, WORK_KEY};
use serde_json::Value;

/// There are no bytes once the file has changed on disk.
type Bytes = Mutex<Option<Vec<u8>>>;

pub struct MemoryBlobs;

impl Blobs for MemoryBlobs {
    fn create(&self, bytes: &[u8]) -> Blob {
        static LAST_ID: AtomicU64 = AtomicU64::new(0);
        let contents = Arc::new(Bytes::new(Some(bytes.to_vec())));
        Blob { id: LAST_ID.fetch_add(1, Ordering::Relaxed), size_bytes: bytes.len() as u64, contents }
    }

    fn read(&self, blob: &Blob) -> Option<Vec<u8>> {
        blob.contents.downcast_ref::<Bytes>().unwrap().lock().unwrap().clone()
    }
}

pub fn change_on_disk(blob: &Blob) {
    blob.contents.downcast_ref::<Bytes>().unwrap().lock().unwrap().take();
}

/// The store of one browser, which its tabs share.
#[derive(Clone, Default)]
pub struct MemoryStorage {
    pub entries: Rc<RefCell<BTreeMap<String, Entry>>>,
    /// The most bytes that its blobs may take together.
    pub quota_bytes: Rc<Cell<Option<u64>>>,
    pub write_count: Rc<Cell<u32>>,
}

impl MemoryStorage {
    pub fn work(&self) -> Value {
        match self.entries.borrow().get(WORK_KEY) {
            Some(Entry::Json(work)) => work.clone(),
            _ => Value::Null,
        }
    }

    pub fn set_work(&self, work: Value) {
        self.entries.borrow_mut().insert(WORK_KEY.to_owned(), Entry::Json(work));
    }

    pub fn used_bytes(&self) -> u64 {
        self.entries.borrow().values().flat_map(blobs_of).map(|blob| blob.size_bytes).sum()
    }
}

fn blobs_of(entry: &Entry) -> Vec<&Blob> {
    match entry {
        Entry::Json(_) => Vec::new(),
        Entry::Blob(blob) => vec![blob],
        Entry::Files(files) => files.iter().map(|file| &file.blob).collect(),
    }
}

impl Storage for MemoryStorage {
    type Transaction = Self;

    async fn begin(&self) -> Result<Self, StorageError> {
        Ok(self.clone())
    }
}

impl Transaction for MemoryStorage {
    async fn get(&self, key: &str) -> Result<Option<Entry>, StorageError> {
        Ok(self.entries.borrow().get(key).cloned())
    }

    async fn commit(self, changes: Vec<(String, Option<Entry>)>) -> Result<(), StorageError> {
        let mut entries = self.entries.borrow().clone();
        for (key, entry) in changes {
            match entry {
                Some(entry) => entries.insert(key, entry),
                None => entries.remove(&key),
            };
        }
        let blobs = || entries.values().flat_map(blobs_of);
        let is_full =
            self.quota_bytes.get().is_some_and(|quota| blobs().map(|blob| blob.size_bytes).sum::<u64>() > quota);
        if is_full || blobs().any(|blob| MemoryBlobs.read(blob).is_none()) {
            return Err(StorageError::Unavailable);
        }
        self.entries.replace(entries);
        self.write_count.set(self.write_count.get() + 1);
        Ok(())
    }

    async fn clear(self) -> Result<(), StorageError> {
        self.entries.take();
        self.write_count.set(self.write_count.get() + 1);
        Ok(())
    }
}
