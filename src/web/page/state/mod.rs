//! All that the page knows, as signals, and all that changes it. Components show this and call its methods.
//!
//! Each file has one part of the state, which holds the parts that it depends on. `app.rs` puts them together.

mod adding;
mod app;
mod batch;
mod cities;
mod comparing;
mod draft;
mod editing;
mod explaining;
mod exporting;
mod fetching;
mod form;
mod importing;
mod latest;
mod notices;
mod planning;
mod saving;
mod selection;
mod shared;
mod sweeping;
mod work;

pub use app::App;
pub use batch::BatchKind;
pub use cities::BaseCity;
pub use draft::Draft;
pub use editing::Tool;
pub use explaining::{MapLayer, TripEnd, series_tag};
pub use latest::Latest;
pub use notices::{Action, Notice, Tone, Topic};
pub use saving::SaveStatus;
pub use selection::Selection;
pub use shared::Shared;
pub use work::Step;
