//! What the host must offer for saving: a store of values by key, with transactions. In the browser it is IndexedDB.

use serde_json::Value;

use crate::blob::{Blob, File};

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Json(Value),
    Blob(Blob),
    Files(Vec<File>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StorageError {
    /// Storage is blocked or full, or a file could not be read into it.
    Unavailable,
    /// What is stored is of a later format, or damaged.
    Unreadable,
}

pub trait Storage {
    type Transaction: Transaction;

    fn begin(&self) -> impl Future<Output = Result<Self::Transaction, StorageError>>;
}

/// No other tab can write between a transaction's reading and its writing.
pub trait Transaction {
    fn get(&self, key: &str) -> impl Future<Output = Result<Option<Entry>, StorageError>>;

    /// Makes all of the changes or none. A key without an entry is deleted.
    fn commit(self, changes: Vec<(String, Option<Entry>)>) -> impl Future<Output = Result<(), StorageError>>;

    /// Deletes all that this site has stored, in whatever format.
    fn clear(self) -> impl Future<Output = Result<(), StorageError>>;
}
