//! What release 1 (commit `3a306d7`) offered, which every later release must keep.
//!
//! `scripts/freeze-release.js` made the fixtures from that commit's build. Never change them, or the assertions here.
//! `tests/browser/release-1.spec.js` does the same for the page.

#[path = "../common/release_1_gains.rs"]
mod release_1_gains;

mod command_line;
mod comparison;
mod library;

const FIXTURES: &str = "tests/fixtures/release-1";

fn fixture(name: &str) -> serde_json::Value {
    serde_json::from_str(&std::fs::read_to_string(format!("{FIXTURES}/{name}")).unwrap()).unwrap()
}

#[test]
fn the_search_is_no_worse_on_berlin() {
    release_1_gains::assert_search_is_no_worse("berlin", &nextline::City::berlin());
}
