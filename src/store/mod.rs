//! The stored formats: project files, and the work that the browser keeps.
//!
//! Their structs are apart from the live ones, so that a change to the code cannot change a format. Every version that
//! was released must keep opening; `tests/release_1` and `tests/engine/stored.rs` check that.

mod browser;
mod merge;
#[cfg(feature = "readers")]
mod project;
mod project_name;
#[cfg(feature = "readers")]
mod provenance;
mod work;

pub use browser::{BROWSER_FORMAT, CITY_OF_FORMAT_1, SavedFormat1, SavedWork, StoredRecord};
pub use merge::{Conflict, changed_keys, keep_both, merge};
#[cfg(feature = "readers")]
pub use project::Project;
pub use project_name::{PROJECT_FILE, is_project};
pub use work::StoredWork;
