//! What each release offered, which every later release must keep.
//!
//! `scripts/freeze-release.js` made the fixtures from each release's build. Never change them, or weaken the assertions
//! here. `tests/browser/releases.spec.js` does the same for the page.

#[path = "../common/released_gains.rs"]
mod released_gains;

mod command_line;
mod comparison;
mod library;
mod links;

use serde_json::Value;

/// The counts show a fixture that has lost a part.
struct Release {
    name: &'static str,
    commands: usize,
    parameters: usize,
}

/// Commit `3a306d7`.
const RELEASE_1: Release = Release { name: "release-1", commands: 57, parameters: 31 };
/// Commit `73be406`.
const RELEASE_2: Release = Release { name: "release-2", commands: 92, parameters: 50 };

impl Release {
    fn folder(&self) -> String {
        format!("tests/fixtures/{}", self.name)
    }

    fn fixture(&self, name: &str) -> Value {
        serde_json::from_str(&std::fs::read_to_string(format!("{}/{name}", self.folder())).unwrap()).unwrap()
    }
}

#[test]
fn the_search_is_no_worse_on_berlin() {
    released_gains::assert_search_is_no_worse("berlin", &nextline::City::berlin());
}
