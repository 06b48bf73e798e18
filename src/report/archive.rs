//! Packs files into one zip.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

/// Returns a zip of `files`, each given by its name and contents. The same files always give the same bytes.
pub fn zip<'a>(files: impl IntoIterator<Item = (&'a str, impl AsRef<[u8]>)>) -> Vec<u8> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        archive.start_file(name, options).expect("each file has a name of its own");
        archive.write_all(contents.as_ref()).expect("memory takes any write");
    }
    archive.finish().expect("memory takes any write").into_inner()
}
