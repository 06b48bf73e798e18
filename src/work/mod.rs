//! The user's work on a city, as one record. Links, projects, the browser's store and undo are all views of it.
//!
//! These are the live structs, which are free to change. `store` has the stored ones.

mod building;
mod displaced;
mod fitting;
mod history;
mod record;
mod station_limit;
mod stop_edit;
#[expect(clippy::module_inception, reason = "the file is named after its type, as the others are")]
mod work;
mod workspace;

pub use displaced::Displaced;
pub use fitting::Dropped;
pub use history::History;
pub use record::{CitySource, CopyReason, OwnCity, Record};
pub use station_limit::StationLimit;
pub use stop_edit::StopEdit;
pub use work::Work;
pub use workspace::{Collection, FIRST_EXAMPLE, Likeness, Workspace};
