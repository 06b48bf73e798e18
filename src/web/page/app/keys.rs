//! The keys that work anywhere on the page.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use nextline::internal::session::Command;
use wasm_bindgen::JsCast;

use super::driver::Driver;

pub fn listen(driver: Driver) {
    let on_key = move |event: &web_sys::Event| {
        let Some(event) = event.dyn_ref::<web_sys::KeyboardEvent>() else { return };
        // Text fields have an undo of their own.
        let is_typing =
            document().active_element().is_some_and(|focus| ["INPUT", "TEXTAREA"].contains(&&*focus.tag_name()));
        let is_command = (event.ctrl_key() || event.meta_key()) && !is_typing;
        match event.key().to_lowercase().as_str() {
            "z" if is_command && !event.shift_key() => driver.send(Command::Undo),
            "z" | "y" if is_command => driver.send(Command::Redo),
            "escape" => return driver.send(Command::UseTool(None)),
            _ => return,
        }
        event.prevent_default();
    };
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "keydown", options, on_key).forget();
}
