//! Joins the session to the browser and to the components. No rule of the page is here: those are the session's.

#[expect(clippy::module_inception, reason = "the file is named after its type, as the others are")]
mod app;
mod driver;
mod explaining;
mod keys;
mod latest;
mod view;

pub use app::App;
pub use explaining::{MapLayer, TripEnd, series_tag};
pub use latest::Latest;
