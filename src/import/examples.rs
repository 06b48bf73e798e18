//! The cities that come with the command line and the library, as clean files.

use super::SourceFile;
use super::clean::{NETWORK_FILE, ZONES_FILE};

/// The network of the example `berlin`.
pub const BERLIN: &str = include_str!("../../cities/berlin/network.geojson");

/// Returns the files of the example `name`, or `None` if there is no such example.
pub fn example_files(name: &str) -> Option<Vec<SourceFile>> {
    let file = |name: &str, text: &str| SourceFile { name: name.to_owned(), bytes: text.into() };
    match name {
        "berlin" => Some(vec![file(NETWORK_FILE, BERLIN)]),
        "berlin-rail" => Some(vec![
            file(NETWORK_FILE, include_str!("../../cities/berlin-rail/network.geojson")),
            file(ZONES_FILE, include_str!("../../cities/berlin-rail/zones.csv")),
        ]),
        _ => None,
    }
}
