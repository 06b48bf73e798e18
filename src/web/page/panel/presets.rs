//! The list of presets: the paper's cases, and the user's own.

use leptos::prelude::*;
use nextline::internal::params::{Link, PRESETS, Parameters, Preset};
use nextline::internal::work::Work;

use crate::state::App;

/// Begins the value of an option that is one of the user's own presets.
const OWN_PRESET: &str = "own:";

#[component]
pub fn PresetPicker(app: App) -> impl IntoView {
    let presets = app.work.presets;
    let chosen = Memo::new(move |_| {
        let (link, presets) = (app.work.workspace.read().current().link(), presets.read());
        let own = presets.iter().find(|(_, saved)| Link::read(saved).0.parameters == link.parameters.for_planning());
        // The defaults go with either model.
        let base = if link.preset.is_some() {
            link.base()
        } else {
            Parameters { model: link.parameters.model, ..link.base() }
        };
        let is_changed = link.parameters.for_planning() != base;
        match own.filter(|_| is_changed) {
            Some((name, _)) => format!("{OWN_PRESET}{name}"),
            None if is_changed => "changed".to_owned(),
            None => link.preset.map_or("", |preset| preset.name).to_owned(),
        }
    });
    let option = move |value: String, label: String| {
        let own_value = value.clone();
        view! { <option value=value prop:selected=move || *chosen.read() == own_value>{label}</option> }
    };
    let on_change = move |event| {
        let (value, mut link) = (event_target_value(&event), Link::default());
        match value.strip_prefix(OWN_PRESET) {
            Some(name) => link = Link::read(presets.read().get(name).map_or("", String::as_str)).0,
            None if value.is_empty() => link = Work::new().link(),
            None => link.use_preset(Preset::named(&value).ok()),
        }
        app.form.use_parameters_of(&link);
    };
    let changed = move || {
        let base = app.work.workspace.read().current().work.preset.map_or("Defaults", |preset| preset.name);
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
                    let own: Vec<_> = presets.get().into_keys().map(|name| option(format!("{OWN_PRESET}{name}"), name)).collect();
                    (!own.is_empty()).then(|| view! { <optgroup label="Your own">{own}</optgroup> })
                }}
            </select>
        </div>
    }
}
