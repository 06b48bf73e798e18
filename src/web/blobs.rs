//! Blobs whose contents are JavaScript's.

use std::sync::Arc;

use js_sys::{Array, Uint8Array};
use web_sys::FileReaderSync;

use crate::blob::{Blob, Blobs, Contents};

/// Makes and reads blobs in a worker, which may wait for a file as the page may not.
pub(super) struct WorkerBlobs;

impl Blobs for WorkerBlobs {
    fn create(&self, bytes: &[u8]) -> Blob {
        let parts = Array::of1(&Uint8Array::from(bytes));
        from_js_blob(web_sys::Blob::new_with_u8_array_sequence(&parts).expect("bytes make a blob"))
    }

    fn read(&self, blob: &Blob) -> Option<Vec<u8>> {
        let buffer = FileReaderSync::new().ok()?.read_as_array_buffer(js_blob(&blob.contents)).ok()?;
        Some(Uint8Array::new(&buffer).to_vec())
    }
}

pub fn from_js_blob(blob: web_sys::Blob) -> Blob {
    // The page and its workers all make blobs, and share no counter.
    let id = (js_sys::Math::random() * js_sys::Number::MAX_SAFE_INTEGER) as u64;
    Blob { id, size_bytes: blob.size() as u64, contents: Arc::new(blob) }
}

pub fn js_blob(contents: &Contents) -> &web_sys::Blob {
    contents.downcast_ref().expect("every blob in the browser is JavaScript's")
}
