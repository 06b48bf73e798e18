//! The form of parameters, and presets.

use std::collections::BTreeMap;

use crate::params::{Declaration, HEADWAY_RANGE, Link, PRESETS, Parameters, Preset, Setting, what_to_give};
use crate::session::state::Step;
use crate::session::{PresetChoice, Session};
use crate::work::Work;

impl Session {
    /// Returns what each flagged field needs instead of its text, by the parameter's key.
    pub fn field_errors(&self) -> &BTreeMap<&'static str, String> {
        &self.editing.field_errors
    }

    /// Returns a count that rises whenever the fields must drop what was typed, and show the parameters anew.
    pub fn form_resets(&self) -> u32 {
        self.editing.form_resets
    }

    /// Returns the preset that would change nothing if it were picked, if there is one.
    pub fn preset_in_use(&self) -> Option<PresetChoice> {
        let own = self.workspace.kept.presets.keys().cloned().map(PresetChoice::Own);
        let base = self.work().preset.map_or(PresetChoice::Defaults, PresetChoice::Paper);
        own.chain([base]).find(|choice| {
            let Some((_, mut parameters)) = self.preset(choice.clone()) else { return false };
            // The defaults go with either model.
            if *choice == PresetChoice::Defaults {
                parameters.model = self.parameters().model;
            }
            parameters == *self.parameters()
        })
    }

    pub(super) fn set_field(&mut self, key: &'static str, text: &str, is_typed: bool) {
        let Ok(declared) = Declaration::of(key) else { return };
        let mut parameters = self.parameters().clone();
        if parameters.set(key, text).is_ok() {
            self.editing.field_errors.remove(key);
            self.edit(if is_typed { Step::Typing(key) } else { Step::New }, |work| work.parameters = parameters);
        } else {
            self.editing.field_errors.insert(key, what_to_give(text, &(declared.range)()));
        }
    }

    pub(super) fn apply_settings(&mut self, settings: &[Setting]) {
        self.edit(Step::New, |work| work.parameters.apply(settings));
        self.reset_form();
    }

    pub(super) fn set_headway(&mut self, line: String, minutes: Option<f64>) {
        self.edit(Step::New, |work| match minutes {
            Some(minutes) if HEADWAY_RANGE.contains(&minutes) => {
                _ = work.parameters.line_headways.0.insert(line, minutes)
            }
            Some(_) => {}
            None => _ = work.parameters.line_headways.0.remove(&line),
        });
    }

    pub(super) fn use_preset(&mut self, choice: PresetChoice) {
        if let Some((preset, parameters)) = self.preset(choice) {
            self.edit(Step::New, |work| (work.preset, work.parameters) = (preset, parameters));
            self.reset_form();
        }
    }

    /// Returns the preset and the parameters that the work would have after this choice.
    fn preset(&self, choice: PresetChoice) -> Option<(Option<&'static Preset>, Parameters)> {
        let (preset, parameters) = match choice {
            PresetChoice::Defaults => (None, Work::new().parameters),
            PresetChoice::Paper(preset) => (Some(preset), preset.parameters()),
            PresetChoice::Own(name) => {
                let (link, _) = Link::read(self.workspace.kept.presets.get(&name)?);
                (link.preset, link.parameters)
            }
            PresetChoice::Block(parameters) => (Some(&PRESETS[0]), *parameters),
        };
        Some((preset, self.parameters().with_preset(&parameters)))
    }

    pub(super) fn save_preset(&mut self, name: String) {
        let link = Link { preset: self.work().preset, parameters: self.parameters().clone(), ..Link::default() };
        self.workspace.kept.presets.insert(name, link.to_string());
    }

    pub(super) fn reset_form(&mut self) {
        self.editing.field_errors.clear();
        self.editing.form_resets += 1;
    }
}
