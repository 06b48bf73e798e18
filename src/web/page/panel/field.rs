//! One parameter's field, made from its declaration.

use leptos::prelude::*;
use nextline::internal::city::Units;
use nextline::internal::params::{Control, Declaration, StationIds};
use nextline::internal::plan::find_stations;

use crate::state::{App, Step};
use crate::widgets::{StationPicker, station_choices};

/// A `brief` field shows its help only when it is pointed at or has the focus.
#[component]
pub fn Field(app: App, declared: &'static Declaration, #[prop(optional)] brief: bool) -> impl IntoView {
    let id = declared.key.to_owned();
    let (help_id, control) = (format!("{id}-help"), (declared.control)());
    let range =
        matches!(control, Control::Number { .. } | Control::Length).then(|| format!(" Give {}.", (declared.range)()));
    let fault = move || app.address.bad_fields.read().get(declared.key).cloned();
    let input = match control {
        Control::Select(options) => view! { <Choice app declared options id=id.clone() /> }.into_any(),
        Control::Stations => view! { <Stations app declared /> }.into_any(),
        control => view! { <Typed app declared control id=id.clone() /> }.into_any(),
    };
    view! {
        <div class="field" class:brief=brief>
            <label for=id>{declared.label}" "<code class:unseen=brief>{declared.key}</code></label>
            {input}
            <div id=help_id>
                <p class="fault" aria-live="polite">{fault}</p>
                <p class="help">{declared.help}{range}</p>
            </div>
        </div>
    }
}

#[component]
fn Choice(
    app: App,
    declared: &'static Declaration,
    options: Vec<(&'static str, &'static str)>,
    id: String,
) -> impl IntoView {
    let option = move |(key, label)| view! { <option value=key prop:selected=move || declared.text(&app.parameters.read()) == key>{label}</option> };
    view! {
        <select name=declared.key aria-describedby=format!("{id}-help") id=id.clone() on:change=move |event| app.set_field(declared, &event_target_value(&event), Step::New)>
            {options.into_iter().map(option).collect_view()}
        </select>
    }
}

#[component]
fn Typed(app: App, declared: &'static Declaration, control: Control, id: String) -> impl IntoView {
    let is_length = control == Control::Length;
    let (own_unit, words) =
        if let Control::Number { unit, words } = control { (unit, words) } else { ("", Vec::new()) };
    let units = Memo::new(move |_| app.parameters.read().units);
    // What was typed stands until the user leaves the field, so that "1." is not rewritten under their fingers.
    let typed = RwSignal::new(None::<String>);
    let is_bad = move || app.address.bad_fields.read().contains_key(declared.key);
    Effect::new(move || {
        app.address.form_reset.track();
        units.track();
        typed.set(None);
        app.address.clear_fault(declared.key);
    });
    on_cleanup(move || app.address.clear_fault(declared.key));
    let shown = move || {
        let parameters = app.parameters.read();
        if is_length { declared.length_in(&parameters, units.get()) } else { declared.text(&parameters) }
    };
    let on_input = move |event| {
        let text = event_target_value(&event);
        let is_bare_miles = is_length && units.get() == Units::Miles && text.trim().parse::<f64>().is_ok();
        app.set_field(
            declared,
            &format!("{text}{}", if is_bare_miles { "mi" } else { "" }),
            Step::Typing(declared.key),
        );
        typed.set(Some(text));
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
            <span id=format!("{id}-unit")>{move || if is_length { units.get().symbol() } else { own_unit }}</span>
            {list.map(|list| view! { <datalist id=list>{words.into_iter().map(|word| view! { <option value=word></option> }).collect_view()}</datalist> })}
        </div>
    }
}

#[component]
fn Stations(app: App, declared: &'static Declaration) -> impl IntoView {
    let choices = Signal::derive(move || {
        app.cities.shown.get().map(|city| station_choices(&city.summary.network)).unwrap_or_default()
    });
    let add = move |station: Option<usize>| {
        if let Some((station, city)) = station.zip(app.cities.shown.get()) {
            app.toggle_limit(declared.key, &city.summary.network.stations()[station].id);
        }
    };
    view! {
        <StationPicker label=format!("Add to {}", declared.label.to_lowercase()) choices on_pick=add />
        <StationChips app declared />
    }
}

/// The stations in `require` or `exclude`, each with a way out.
#[component]
pub fn StationChips(app: App, declared: &'static Declaration) -> impl IntoView {
    let chip = move |id: String| {
        let city = app.cities.shown.get();
        let network = city.as_ref().map(|city| &city.summary.network);
        let found = network
            .and_then(|network| Some(network.names(&find_stations(network, &StationIds(vec![id.clone()])).ok()?)));
        let name = found.unwrap_or_else(|| id.clone());
        let label = format!("Take {name} out of the {}", declared.label.to_lowercase());
        view! {
            <li class="chip">
                <span>{if declared.key == "require" { "Via " } else { "Not " }}<bdi>{name}</bdi></span>
                <button class="icon" aria-label=label on:click=move |_| app.toggle_limit(declared.key, &id)>"×"</button>
            </li>
        }
    };
    view! { <ul class="chips">{move || StationIds::from(&*declared.text(&app.parameters.read())).0.into_iter().map(chip).collect_view()}</ul> }
}
