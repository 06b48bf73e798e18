//! A station's details: under the pointer, and on a card with what can be done there.

use leptos::prelude::*;
use nextline::internal::city::{DemandKind, words};
use nextline::internal::report::CitySummary;

use super::camera::Camera;
use crate::state::{App, Explaining, Tool};
use crate::widgets::Swatch;

/// The widest that a tooltip is, as the style sheet has it.
const TOOLTIP_PX: f64 = 260.0;

fn details(city: &CitySummary, station: usize) -> Option<impl IntoView + use<>> {
    let [starting, ending] = city.trips_by_station.get(station)?.map(words::rounded);
    let lines: Vec<_> = city
        .network
        .lines_at(station)
        .map(|line| view! { <li><Swatch colour=line.colour /><bdi>{line.name.clone()}</bdi></li> })
        .collect();
    let planned = lines.is_empty().then(|| view! { <li>"On no line yet"</li> });
    let estimated = if city.origin.demand == DemandKind::Estimated { " (estimated)" } else { "" };
    Some(view! {
        <p class="name"><bdi>{city.network.name(station).to_owned()}</bdi></p>
        <ul class="lines">{lines}{planned}</ul>
        <p>{format!("{starting} trips start here, and {ending} end here{estimated}.")}</p>
    })
}

#[component]
pub fn Tooltip(camera: Camera, hovered: RwSignal<Option<usize>>) -> impl IntoView {
    move || {
        let (station, view) = (hovered.get()?, camera.view.get()?);
        let [x, y] = camera.layout.get()?.point_of(&view, station);
        let (base, shown) = (camera.base.get()?, camera.app.cities.shown.get());
        let details = details(
            shown.as_ref().filter(|shown| shown.base == base).map_or(&base.summary, |shown| &shown.summary),
            station,
        )?;
        Some(view! {
            <div class="tooltip station" class:left={x + TOOLTIP_PX > view.width} class:above={y > view.height / 2.0} style:left=format!("{x}px") style:top=format!("{y}px")>
                {details}
            </div>
        })
    }
}

#[component]
pub fn StationCard(app: App, why: Explaining) -> impl IntoView {
    move || {
        let (station, city) =
            (why.station.get()?, app.cities.shown.get().filter(|_| app.importing.draft.read().is_none())?);
        let details = details(&city.summary, station)?;
        let id = StoredValue::new(city.summary.network.stations()[station].id.clone());
        let limit = move |key: &'static str, label: &'static str| {
            let is_set = move || {
                let parameters = app.parameters.read();
                (if key == "require" { &parameters.require } else { &parameters.exclude })
                    .0
                    .contains(&id.read_value())
                    .to_string()
            };
            view! { <button aria-pressed=is_set on:click=move |_| app.toggle_limit(key, &id.get_value())>{label}</button> }
        };
        let trip_end = move |end: usize, label: &'static str| {
            let is_set = move || (why.trip_ends[end].get() == Some(station)).to_string();
            view! { <button aria-pressed=is_set on:click=move |_| why.set_trip_end(end, Some(station))>{label}</button> }
        };
        let draw = move |_| {
            app.start_editing(Tool::Draw, &[station]);
            why.station.set(None);
        };
        Some(view! {
            <div class="floating card station" role="group" aria-label="Station">
                <button class="icon close" aria-label="Close the station's card" on:click=move |_| why.station.set(None)>"×"</button>
                {details}
                <p class="muted">"id: "<code>{id.get_value()}</code></p>
                <div class="row">
                    {limit("require", "Require")} {limit("exclude", "Exclude")}
                    <button on:click=draw>"Draw from here"</button>
                    {trip_end(0, "Trip from here")} {trip_end(1, "Trip to here")}
                </div>
            </div>
        })
    }
}
