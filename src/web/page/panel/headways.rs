//! A field for the headway of each of today's lines.

use leptos::prelude::*;
use nextline::internal::city::{Line, words};
use nextline::internal::model;
use nextline::internal::params::HEADWAY_RANGE;
use nextline::internal::session::Command;

use crate::app::App;
use crate::widgets::Swatch;

#[component]
pub fn LineHeadways(app: App) -> impl IntoView {
    let lines =
        Memo::new(move |_| app.city.get().map(|city| city.summary.network.lines().raw.to_vec()).unwrap_or_default());
    view! { <ul class="headways">{move || lines.get().into_iter().map(|line| row(app, line)).collect_view()}</ul> }
}

/// An empty field leaves the line its own headway, which shows as the placeholder.
fn row(app: App, line: Line) -> impl IntoView {
    let (name, colour, line) = (line.name.clone(), line.colour, StoredValue::new(line));
    let own = move || {
        let timetable = model::timetable(&app.city.get()?.summary.network, &app.parameters.read());
        Some(words::rounded(timetable.given_headway_minutes(&line.read_value())))
    };
    let chosen = move || app.parameters.read().line_headways.0.get(&line.read_value().name).map(f64::to_string);
    let is_bad = RwSignal::new(false);
    let on_change = move |event| {
        let (text, name) = (event_target_value(&event), line.read_value().name.clone());
        let minutes = text.trim().parse::<f64>().ok().filter(|minutes| HEADWAY_RANGE.contains(minutes));
        is_bad.set(minutes.is_none() && !text.trim().is_empty());
        if !is_bad.get_untracked() {
            app.send(Command::SetHeadway { line: name, minutes });
        }
    };
    view! {
        <li>
            <span><Swatch colour /><bdi>{name.clone()}</bdi></span>
            <div class="with-unit">
                <input inputmode="decimal" aria-label=format!("Headway of {name}") aria-invalid=move || is_bad.get().to_string() placeholder=own prop:value=move || chosen().unwrap_or_default() on:change=on_change />
                <span>"min"</span>
            </div>
            <p class="error-text" aria-live="polite">{move || is_bad.get().then_some("Give minutes from 0.1 to 1,440, or nothing.")}</p>
        </li>
    }
}
