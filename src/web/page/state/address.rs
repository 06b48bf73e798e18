//! The link: the parameters, the example and the drawn line, kept in step with the address bar.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::utils::{history, window};
use leptos::prelude::*;
use nextline::internal::params::{BadParameter, Declaration, Link, Parameters};
use wasm_bindgen::JsValue;

use super::{App, Notice, OWN, Selection, State};

/// How a change enters the browser's history.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    New,
    /// Keystrokes in the field with this key make one step together.
    Typing(&'static str),
    /// It amends the present step.
    Same,
}

#[derive(Clone, Copy, Default)]
pub struct Address {
    pub link: RwSignal<Link>,
    /// By key, why the text in a field cannot be used.
    pub bad_fields: RwSignal<BTreeMap<&'static str, String>>,
    /// Tells the fields to drop what was typed, and show the parameters again.
    pub form_reset: Trigger,
    pub(super) last_step: StoredValue<Option<Step>>,
}

impl Address {
    pub fn clear_fault(self, key: &str) {
        self.bad_fields.maybe_update(|bad| bad.remove(key).is_some());
    }
}

impl State {
    pub fn change_link(&self, step: Step, change: impl FnOnce(&mut Link)) {
        let before = self.address.link.get_untracked();
        let mut link = before.clone();
        change(&mut link);
        if link == before {
            return;
        }
        self.address.link.set(link);
        let last_step = self.address.last_step.write_value().replace(step);
        self.write_address(step == Step::New || step != Step::Same && last_step != Some(step));
    }

    /// The link as others should get it: with the name of the example, if one is on screen.
    pub fn link_to_share(&self) -> Link {
        let mut link = self.address.link.get_untracked();
        let key = self.cities.base.read_untracked().as_ref().map(|base| base.key.clone());
        link.example = link.example.or(key.filter(|key| key != OWN && !self.has_own_city() && link.data.is_empty()));
        link
    }

    pub fn address_of(link: &Link) -> String {
        let page = window().location().href().unwrap_or_default();
        format!("{}#{link}", page.split('#').next().unwrap_or_default()).trim_end_matches('#').to_owned()
    }

    pub(super) fn write_address(&self, is_new_step: bool) {
        let (history, address) = (history(), Self::address_of(&self.link_to_share()));
        let write =
            if is_new_step { web_sys::History::push_state_with_url } else { web_sys::History::replace_state_with_url };
        // Browsers refuse after very many changes in a row. The next change mends the address.
        write(&history, &JsValue::NULL, "", Some(&address)).ok();
    }

    /// Sets one parameter from a field, or flags the field.
    pub fn set_field(&self, declared: &'static Declaration, text: &str, step: Step) {
        let mut outcome = Ok(());
        self.change_link(step, |link| outcome = link.parameters.set(declared.key, text));
        let fault = outcome.err().map(|bad| match bad {
            BadParameter::BadValue { range, .. } => format!("Give {range}."),
            other => other.to_string(),
        });
        self.address.bad_fields.update(|bad| match fault {
            Some(fault) => _ = bad.insert(declared.key, fault),
            None => _ = bad.remove(declared.key),
        });
    }

    /// Sets parameters to values that the page itself offered.
    pub fn set_parameters<'a>(&self, values: impl IntoIterator<Item = (&'a str, &'a str)>) {
        self.change_link(Step::New, |link| {
            values.into_iter().for_each(|(key, value)| _ = link.parameters.set(key, value))
        });
        self.reset_form();
    }

    /// Takes the preset and the parameters of `other`, but keeps how results are shown.
    pub fn use_parameters_of(&self, other: &Link) {
        self.change_link(Step::New, |link| {
            let shown = link.parameters.changes_from(&link.parameters.for_planning());
            (link.preset, link.parameters) = (other.preset, Parameters::clone(&other.parameters));
            shown.iter().for_each(|(key, value)| _ = link.parameters.set(key, value));
        });
        self.reset_form();
    }

    pub(super) fn reset_form(&self) {
        self.address.bad_fields.set(BTreeMap::new());
        self.address.form_reset.notify();
    }

    /// Takes a link from the address bar or from stored work, and names what it had to skip.
    pub(super) fn take_link(&self, fragment: &str) {
        let (link, skipped) = Link::read(fragment);
        self.notices.clear("link");
        if !skipped.is_empty() {
            self.notices
                .post(Notice::warning("link", "Part of the link was skipped. The rest is applied.").details(skipped));
        }
        self.selecting.selection.set(if link.line.0.is_empty() { Selection::Proposal(0) } else { Selection::Drawn });
        self.address.link.set(link);
        self.address.last_step.set_value(None);
        self.reset_form();
    }

    pub(super) fn follow_address(self: App) {
        let on_step = move |_: &_| {
            self.take_link(&fragment());
            self.open_city_of_link();
        };
        EventListener::new(&window(), "popstate", on_step).forget();
    }
}

/// With its `#`, or empty.
pub(super) fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}
