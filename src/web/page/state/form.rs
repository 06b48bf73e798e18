//! The form of parameters: which fields hold text that cannot be used.

use std::collections::BTreeMap;

use leptos::prelude::*;
use nextline::internal::params::{Declaration, Link, Setting};

use super::work::{Step, WorkState};

#[derive(Clone, Copy)]
pub struct Form {
    /// By the parameter's key, what its field needs instead.
    pub errors: RwSignal<BTreeMap<&'static str, String>>,
    work: WorkState,
}

impl Form {
    pub fn new(work: WorkState) -> Self {
        Self { errors: RwSignal::default(), work }
    }

    pub fn has_errors(self) -> bool {
        !self.errors.read().is_empty()
    }

    pub fn clear_error(self, key: &str) {
        self.errors.maybe_update(|errors| errors.remove(key).is_some());
    }

    /// Sets one parameter from its field, or flags the field.
    pub fn set_field(self, declared: &'static Declaration, text: &str, step: Step) {
        let mut is_valid = true;
        self.work.edit(step, |work| is_valid = work.parameters.set(declared.key, text).is_ok());
        if is_valid {
            self.clear_error(declared.key);
        } else {
            self.errors.write().insert(declared.key, format!("Give {}.", (declared.range)()));
        }
    }

    /// Sets parameters to values that the page itself offered.
    pub fn apply(self, settings: &[Setting]) {
        self.work.edit(Step::New, |work| work.parameters.apply(settings));
        self.work.replaced.notify();
    }

    /// Takes the preset and the parameters of a link.
    pub fn use_parameters_of(self, link: &Link) {
        self.work.edit(Step::New, |work| work.use_parameters_of(link));
        self.work.replaced.notify();
    }
}
