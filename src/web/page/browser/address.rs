//! The address bar and the browser's history.
//!
//! Each entry that the page writes also holds the key of its record. That tells a reload or a step back from a link
//! that someone pasted, which has the same address and no key.

use gloo::utils::{history, window};
use nextline::internal::params::Link;
use nextline::internal::session::Address;

pub fn current() -> Address {
    let key = history().state().ok().and_then(|state| state.as_string());
    Address { fragment: window().location().hash().unwrap_or_default(), key }
}

fn of_page() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

pub fn of_link(link: &Link) -> String {
    format!("{}#{link}", of_page())
}

/// Rewrites the present entry, or adds one. Without a link, the address stays as it is.
pub fn write(key: Option<&str>, link: Option<&Link>, is_new_step: bool) {
    let (state, address) = (key.into(), link.map(of_link));
    // Browsers refuse after very many changes in a row. The next change then corrects the address.
    if is_new_step {
        history().push_state_with_url(&state, "", address.as_deref()).ok();
    } else {
        history().replace_state_with_url(&state, "", address.as_deref()).ok();
    }
}

pub fn reload_without_link() {
    history().replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&of_page())).ok();
    window().location().reload().ok();
}

pub fn is_on_this_site(address: &str) -> bool {
    let url = web_sys::Url::new_with_base(address, &of_page());
    url.is_ok_and(|url| Ok(url.origin()) == window().location().origin())
}
