//! Reads GTFS feeds.

mod feed;
mod locate;
mod network;
mod nextline_feed;
mod parse;
mod patterns;
mod rows;

pub use feed::{Feed, PUBLISHER};
pub use locate::{UNZIPPED_FEED_NAME, read_unzipped, read_zip};
pub use network::to_network;
