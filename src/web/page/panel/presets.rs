//! The list of presets: the paper's cases, and the user's own.

use leptos::prelude::*;
use nextline::internal::params::{PRESETS, Preset};
use nextline::internal::session::{Command, PresetChoice};

use crate::app::App;

/// This begins the value of an option that is one of the user's own presets.
const OWN_PRESET: &str = "own:";

#[component]
pub fn PresetPicker(app: App) -> impl IntoView {
    let own_names = app.memo(|session| session.workspace().kept.presets.keys().cloned().collect::<Vec<_>>());
    let base = app.memo(|session| session.work().preset.map_or("Defaults", |preset| preset.name));
    let chosen = app.memo(|session| match session.preset_in_use() {
        Some(PresetChoice::Defaults) => String::new(),
        Some(PresetChoice::Paper(preset)) => preset.name.to_owned(),
        Some(PresetChoice::Own(name)) => format!("{OWN_PRESET}{name}"),
        Some(PresetChoice::Block(_)) | None => "changed".to_owned(),
    });
    let option = move |value: String, label: String| {
        let own_value = value.clone();
        view! { <option value=value prop:selected=move || *chosen.read() == own_value>{label}</option> }
    };
    let on_change = move |event| {
        let value = event_target_value(&event);
        app.send(Command::UsePreset(match value.strip_prefix(OWN_PRESET) {
            Some(name) => PresetChoice::Own(name.to_owned()),
            None => Preset::named(&value).map_or(PresetChoice::Defaults, PresetChoice::Paper),
        }));
    };
    let changed = move || {
        let base = base.get();
        (*chosen.read() == "changed")
            .then(|| view! { <option value="changed" disabled selected>{format!("{base}, changed")}</option> })
    };
    view! {
        <div class="field">
            <label for="preset">"Preset"</label>
            <select id="preset" name="preset" on:change=on_change>
                {changed}
                {option(String::new(), "Defaults".to_owned())}
                {PRESETS.iter().map(|preset| view! { <optgroup label=preset.label>{option(preset.name.to_owned(), preset.name.to_owned())}</optgroup> }).collect_view()}
                {move || {
                    let own: Vec<_> = own_names.get().into_iter().map(|name| option(format!("{OWN_PRESET}{name}"), name)).collect();
                    (!own.is_empty()).then(|| view! { <optgroup label="Your own">{own}</optgroup> })
                }}
            </select>
        </div>
    }
}
