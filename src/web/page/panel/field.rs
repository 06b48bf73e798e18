//! One parameter's field, made from its declaration.

use leptos::prelude::*;
use nextline::internal::city::{StationId, Units, find_station};
use nextline::internal::params::{Choice, Control, Declaration};
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, Session};
use nextline::internal::work::StationLimit;

use super::headways::LineHeadways;
use crate::app::App;
use crate::widgets::StationPicker;

/// A `brief` field shows its help only when it is pointed at or has the focus.
#[component]
pub fn Field(app: App, declared: &'static Declaration, #[prop(optional)] brief: bool) -> impl IntoView {
    let id = declared.key.to_owned();
    let (help_id, control) = (format!("{id}-help"), (declared.control)());
    let range = matches!(control, Control::Number { .. } | Control::Length | Control::Text)
        .then(|| format!(" Give {}.", (declared.range)()));
    let error = app.memo(|session| session.field_errors().get(declared.key).cloned());
    let input = match control {
        Control::Select(options) => view! { <Select app declared options id=id.clone() /> }.into_any(),
        Control::Stations => view! { <Stations app declared /> }.into_any(),
        Control::LineHeadways => view! { <LineHeadways app /> }.into_any(),
        control => view! { <TextInput app declared control id=id.clone() /> }.into_any(),
    };
    view! {
        <div class="field" class:brief=brief>
            <label for=id>{declared.label}" "<code class:unseen=brief>{declared.key}</code></label>
            {input}
            <div id=help_id>
                <p class="error-text" aria-live="polite">{error}</p>
                <p class="help">{declared.help}{range}</p>
            </div>
        </div>
    }
}

#[component]
fn Select(app: App, declared: &'static Declaration, options: Vec<Choice<()>>, id: String) -> impl IntoView {
    let option = move |Choice { key, label, .. }| view! { <option value=key prop:selected=move || declared.text(&app.parameters.read()) == key>{label}</option> };
    view! {
        <select name=declared.key aria-describedby=format!("{id}-help") id=id.clone() on:change=move |event| app.send(Command::SetField { key: declared.key, text: event_target_value(&event), is_typed: false })>
            {options.into_iter().map(option).collect_view()}
        </select>
    }
}

#[component]
fn TextInput(app: App, declared: &'static Declaration, control: Control, id: String) -> impl IntoView {
    let is_length = control == Control::Length;
    let (own_unit, words) =
        if let Control::Number { unit, words } = control { (unit, words) } else { ("", Vec::new()) };
    let units = Memo::new(move |_| app.parameters.read().units);
    // What was typed stands until the user leaves the field, so that "1." is not rewritten while they type.
    let typed = RwSignal::new(None::<String>);
    let (is_flagged, resets) =
        (app.memo(|session| session.field_errors().contains_key(declared.key)), app.memo(Session::form_resets));
    let is_bad = move || is_flagged.try_get().unwrap_or(false);
    let clear_error = move || {
        if app.peek(|session| session.field_errors().contains_key(declared.key)) {
            app.send(Command::ClearField(declared.key));
        }
    };
    Effect::new(move || {
        resets.track();
        units.track();
        typed.set(None);
        clear_error();
    });
    on_cleanup(clear_error);
    let shown = move || {
        let parameters = app.parameters.read();
        if is_length { declared.length_in(&parameters, units.get()) } else { declared.text(&parameters) }
    };
    let on_input = move |event| {
        let text = event_target_value(&event);
        let is_bare_miles = is_length && units.get() == Units::Miles && text.trim().parse::<f64>().is_ok();
        let value = format!("{text}{}", if is_bare_miles { "mi" } else { "" });
        app.send(Command::SetField { key: declared.key, text: value, is_typed: true });
        typed.set(Some(text));
    };
    let unit = move || match declared.key {
        _ if is_length => units.get().symbol().to_owned(),
        "budget" | "station-cost" => format!("{} {own_unit}", sentences::currency_prefix(&app.parameters.read())),
        _ => own_unit.to_owned(),
    };
    let list = (!words.is_empty()).then(|| format!("{id}-words"));
    view! {
        <div class="with-unit">
            <input
                id=id.clone()
                name=declared.key
                list=list.clone()
                autocomplete="off"
                spellcheck="false"
                aria-describedby=format!("{id}-unit {id}-help")
                aria-invalid=move || is_bad().to_string()
                prop:value=move || typed.get().unwrap_or_else(shown)
                on:input=on_input
                on:blur=move |_| _ = typed.try_update(|typed| typed.take_if(|_| !is_bad()).is_some())
            />
            <span id=format!("{id}-unit")>{unit}</span>
            {list.map(|list| view! { <datalist id=list>{words.into_iter().map(|word| view! { <option value=word></option> }).collect_view()}</datalist> })}
        </div>
    }
}

#[component]
fn Stations(app: App, declared: &'static Declaration) -> impl IntoView {
    let limit = StationLimit::of_key(declared.key)?;
    let add = move |station: Option<StationId>| {
        if let Some(id) = station.and_then(|station| app.text_id(station)) {
            app.send(Command::ToggleLimit { limit, station: id });
        }
    };
    Some(view! {
        <StationPicker label=format!("Add to {}", declared.label.to_lowercase()) choices=app.station_choices on_pick=add />
        <StationChips app limit />
    })
}

/// Shows the stations in `require` or `exclude`, each with a button that takes it out.
#[component]
pub fn StationChips(app: App, limit: StationLimit) -> impl IntoView {
    let (prefix, list) = match limit {
        StationLimit::Require => ("Via ", "required stations"),
        StationLimit::Exclude => ("Not ", "excluded stations"),
    };
    let name_of = move |id: &str| {
        let network = &app.city.get()?.summary.network;
        Some(network.name(find_station(network, id)?).to_owned())
    };
    let chip = move |id: String| {
        let name = name_of(&id).unwrap_or_else(|| id.clone());
        let label = format!("Take {name} out of the {list}");
        view! {
            <li class="chip">
                <span>{prefix}<bdi>{name}</bdi></span>
                <button class="icon" aria-label=label on:click=app.sends(Command::ToggleLimit { limit, station: id })>"×"</button>
            </li>
        }
    };
    view! { <ul class="chips">{move || limit.stations(&app.parameters.get()).iter().cloned().map(chip).collect_view()}</ul> }
}
