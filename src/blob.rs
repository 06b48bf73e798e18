//! Handles to bytes that the host keeps: users' files, packed cities and exports.
//!
//! In the browser the bytes are a JavaScript blob, which passes between the page and its workers without being copied.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Whatever the host keeps the bytes in.
pub type Contents = Arc<dyn Any + Send + Sync>;

/// Two handles are equal if they have the same id, which stays with a blob in every message.
#[derive(Clone)]
pub struct Blob {
    pub id: u64,
    pub size_bytes: u64,
    pub contents: Contents,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub blob: Blob,
    /// Where it was fetched from, if it was.
    pub address: Option<String>,
}

/// The host's way to make blobs and to read them.
pub trait Blobs {
    fn create(&self, bytes: &[u8]) -> Blob;

    /// Returns None if the bytes are gone, as those of a file are once it has changed on disk.
    fn read(&self, blob: &Blob) -> Option<Vec<u8>>;
}

impl File {
    pub fn new(name: impl Into<String>, blob: Blob) -> Self {
        Self { name: name.into(), blob, address: None }
    }
}

impl PartialEq for Blob {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "blob {} of {} bytes", self.id, self.size_bytes)
    }
}

/// A value in the form that travels between threads: its bytes, and beside them the contents of its blobs.
pub struct Message {
    pub bytes: Vec<u8>,
    pub attachments: Vec<Contents>,
}

thread_local! {
    /// Serde passes no context, so the attachments of the message being written or read wait here.
    static ATTACHMENTS: RefCell<Vec<Contents>> = RefCell::default();
}

impl Message {
    pub fn new(value: &impl Serialize) -> Self {
        let bytes = postcard::to_allocvec(value).expect("every sequence has a known length");
        Self { bytes, attachments: ATTACHMENTS.take() }
    }

    /// Returns None if the message holds another type.
    pub fn read<T: DeserializeOwned>(self) -> Option<T> {
        ATTACHMENTS.set(self.attachments);
        let value = postcard::from_bytes(&self.bytes).ok();
        ATTACHMENTS.take();
        value
    }
}

impl Serialize for Blob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let index = ATTACHMENTS.with_borrow_mut(|attachments| {
            attachments.push(self.contents.clone());
            attachments.len() - 1
        });
        (self.id, self.size_bytes, index).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Blob {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (id, size_bytes, index): (u64, u64, usize) = Deserialize::deserialize(deserializer)?;
        let contents = ATTACHMENTS.with_borrow(|attachments| attachments.get(index).cloned());
        Ok(Self { id, size_bytes, contents: contents.ok_or_else(|| D::Error::custom("an attachment is missing"))? })
    }
}
