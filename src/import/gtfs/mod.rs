//! Reads GTFS feeds.

mod calendar;
mod clock;
mod feed;
mod locate;
mod network;
mod nextline_feed;
mod parse;
mod patterns;
mod period;
mod routes;
mod rows;
mod stop_times;
mod timetable;

pub use feed::{Feed, PUBLISHER, Route};
pub use locate::{UNZIPPED_FEED_NAME, read_unzipped, read_zip};
pub use network::to_network;
pub use routes::choose_routes;
