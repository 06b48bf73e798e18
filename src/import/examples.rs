//! The cities that come with the command line and the library, as clean files.

use super::SourceFile;
use super::clean::{NETWORK_FILE, ZONES_FILE};

/// The network of the example `berlin`.
pub const BERLIN: &str = include_str!("../../cities/berlin/network.geojson");

/// None if there is no example of this name.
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
