//! The presets; every other parameter, under its heading; the paper's configuration blocks; and the user's own presets.

use leptos::prelude::*;
use nextline::internal::params::{Declaration, Group, ParameterError, with_paper_block};
use nextline::internal::session::{Command, PresetChoice};
use nextline::internal::work::Work;

use super::field::Field;
use super::presets::PresetPicker;
use crate::app::App;
use crate::widgets::Fold;

#[component]
pub fn MoreParameters(app: App, is_open: RwSignal<bool>) -> impl IntoView {
    let title = app.memo(|session| {
        let link = session.work().short_link();
        let base = if link.preset.is_some() { link.base() } else { Work::new().parameters };
        let is_here = |declared: &Declaration| Group::FURTHER.iter().any(|(group, _)| *group == declared.group);
        let changes = link.parameters.changes_from(&base);
        let count = changes.iter().filter(|setting| Declaration::of(setting.key).is_ok_and(is_here)).count();
        let notes = [link.preset.map(|preset| preset.name.to_owned()), (count > 0).then(|| format!("{count} changed"))];
        match notes.into_iter().flatten().collect::<Vec<_>>().join(", ").as_str() {
            "" => "More parameters, and the paper's presets".to_owned(),
            notes => format!("More parameters ({notes})"),
        }
    });
    let group = move |(group, heading): (Group, &'static str)| {
        view! { <fieldset><legend>{heading}</legend>{Declaration::in_group(group).map(|declared| view! { <Field app declared /> }).collect_view()}</fieldset> }
    };
    view! {
        <Fold title=move || title.get() open=is_open>
            <PresetPicker app />
            {Group::FURTHER.into_iter().map(group).collect_view()}
            <PaperBlock app />
            <OwnPresets app />
        </Fold>
    }
}

#[component]
fn PaperBlock(app: App) -> impl IntoView {
    let (block, errors) = (RwSignal::new(String::new()), RwSignal::new(Vec::<String>::new()));
    let apply = move |_| match with_paper_block(&app.parameters.get(), &block.get()) {
        Ok(parameters) => {
            errors.set(Vec::new());
            app.send(Command::UsePreset(PresetChoice::Block(parameters.into())));
        }
        Err(found) => errors.set(found.iter().map(ParameterError::for_page).collect()),
    };
    view! {
        <fieldset>
            <legend>"From the paper"</legend>
            <label class="stacked">"Paste a configuration block"<textarea rows="3" spellcheck="false" placeholder="p-max:1.5" bind:value=block></textarea></label>
            <p class="error-text" aria-live="polite">{move || errors.read().join(" ")}</p>
            <button on:click=apply>"Use this block"</button>
        </fieldset>
    }
}

#[component]
fn OwnPresets(app: App) -> impl IntoView {
    let name = RwSignal::new(String::new());
    let names = app.memo(|session| session.workspace().kept.presets.keys().cloned().collect::<Vec<_>>());
    let save = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        app.send(Command::SavePreset(name.get().trim().to_owned()));
        name.set(String::new());
    };
    let chip = move |name: String| {
        let (label, shown) = (format!("Delete the preset {name}"), name.clone());
        view! { <li class="chip"><bdi>{shown}</bdi><button class="icon" aria-label=label on:click=app.sends(Command::DeletePreset(name))>"×"</button></li> }
    };
    view! {
        <fieldset>
            <legend>"Keep these parameters"</legend>
            <form class="row" on:submit=save>
                <input aria-label="A name for these parameters" placeholder="A name" bind:value=name />
                <button disabled=move || name.read().trim().is_empty()>"Save as a preset"</button>
            </form>
            <ul class="chips">{move || names.get().into_iter().map(chip).collect_view()}</ul>
        </fieldset>
    }
}
