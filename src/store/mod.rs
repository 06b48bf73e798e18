//! The stored formats: project files, and the work that the browser keeps.
//!
//! Their structs are apart from the live ones, so that a change to the code cannot change a format. Every version that
//! was released must keep opening, which `tests/releases` checks.

mod browser;
mod entry;
mod merge;
#[cfg(feature = "readers")]
mod project;
mod project_name;
#[cfg(feature = "readers")]
mod provenance;
mod storage;
mod sync;
mod unknown;
mod work;

pub use browser::{SavedWork, StoredRecord, UnfinishedImport};
pub use entry::{FilesById, Snapshot, StoredFiles, WORK_KEY};
pub use merge::{Conflict, changed_keys, keep_both, merge};
#[cfg(feature = "readers")]
pub use project::Project;
pub use project_name::{PROJECT_FILE, is_project};
pub use storage::{Entry, Storage, StorageError, Transaction};
pub use sync::{MAX_SOURCE_BYTES, SaveOutcome, SaveRequest, load, save};
pub use work::{StoredChoices, StoredWork};
