//! Keeps the keyboard's focus in place when the control that has it is removed, hidden or disabled.

use std::cell::RefCell;

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, FocusOptions, HtmlElement};

thread_local! {
    /// The control that last had the focus, and then each element that held it, from the inside out.
    static LAST_FOCUSED: RefCell<Vec<HtmlElement>> = RefCell::default();
}

pub fn start_tracking() {
    let remember = |event: &web_sys::Event| {
        let control = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let chain = std::iter::successors(control, |element| element.parent_element());
        LAST_FOCUSED.set(chain.filter_map(|element| element.dyn_into().ok()).collect());
    };
    EventListener::new(&document(), "focusin", remember).forget();
}

/// If the focus has been lost, gives it to the nearest part of the page that held the control. Tab goes on from there.
pub fn restore() {
    let chain = LAST_FOCUSED.with_borrow(Clone::clone);
    let Some((control, holders)) = chain.split_first().filter(|(control, _)| !is_usable(control)) else { return };
    let is_lost = document().active_element().is_none_or(|active| active == **control || active.tag_name() == "BODY");
    if let Some(holder) = holders.iter().find(|holder| is_usable(holder)).filter(|_| is_lost) {
        if !holder.has_attribute("tabindex") {
            holder.set_tab_index(-1);
        }
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        holder.focus_with_options(&options).ok();
    }
}

fn is_usable(element: &HtmlElement) -> bool {
    element.is_connected() && element.offset_height() > 0 && !element.has_attribute("disabled")
}
