//! The address bar and the browser's history.
//!
//! Each entry that the page writes also holds the key of its record. That tells a reload or a step back from a link
//! that someone pasted, which has the same address and no key.

use gloo::utils::{history, window};
use nextline::internal::params::Link;
use wasm_bindgen::JsValue;

/// With its `#`, or empty.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// None if the page did not write the present entry.
pub fn record_key() -> Option<String> {
    history().state().ok()?.as_string()
}

pub fn of_link(link: &Link) -> String {
    let page = window().location().href().unwrap_or_default();
    format!("{}#{link}", page.split('#').next().unwrap_or_default()).trim_end_matches('#').to_owned()
}

// Browsers refuse after very many changes in a row. The next change then corrects the address.

/// Adds an entry to the history.
pub fn push(key: Option<&str>, link: &Link) {
    history().push_state_with_url(&key.into(), "", Some(&of_link(link))).ok();
}

/// Rewrites the present entry.
pub fn replace(key: Option<&str>, link: &Link) {
    history().replace_state_with_url(&key.into(), "", Some(&of_link(link))).ok();
}

/// Gives the present entry its key, and leaves its address as it is.
pub fn set_record_key(key: &str) {
    history().replace_state(&key.into(), "").ok();
}

pub fn reload_without_link() {
    history().replace_state_with_url(&JsValue::NULL, "", Some(&of_link(&Link::default()))).ok();
    window().location().reload().ok();
}
