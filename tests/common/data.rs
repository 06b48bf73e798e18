//! Real cities, which are other people's data and so are kept outside the project.

use std::env;
use std::path::{Path, PathBuf};

/// The folder in `NEXTLINE_DATA`, or `../shared/data`. Without it the test is skipped, unless `CI=true`.
pub fn shared_data() -> Option<PathBuf> {
    let given = env::var_os("NEXTLINE_DATA").unwrap_or_else(|| "../shared/data".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(given);
    if folder.join("clean").is_dir() {
        return Some(folder);
    }
    let absence = format!("no real cities in {}; set NEXTLINE_DATA", folder.display());
    assert!(!env::var("CI").is_ok_and(|ci| ci == "true"), "{absence}");
    // Written past the test harness, which hides what a passing test prints.
    std::io::Write::write_all(&mut std::io::stderr(), format!("skipped: {absence}\n").as_bytes()).ok();
    None
}
