//! Real cities, which are other people's data and so are kept outside the project.
#![allow(dead_code, reason = "each test program uses its own part")]

use std::path::{Path, PathBuf};

pub const ABSENT: &str = "The real cities are missing. Set NEXTLINE_DATA to their folder.";

/// The folder in `NEXTLINE_DATA`, or `../shared/data`.
fn location() -> PathBuf {
    let given = std::env::var_os("NEXTLINE_DATA").unwrap_or_else(|| "../shared/data".into());
    Path::new(env!("CARGO_MANIFEST_DIR")).join(given)
}

pub fn is_present() -> bool {
    location().join("clean").is_dir()
}

pub fn data_folder() -> PathBuf {
    assert!(is_present(), "{ABSENT}");
    location()
}
