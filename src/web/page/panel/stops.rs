//! The selected line's stations in order. While it is edited, each can be moved or removed without a pointer.

use leptos::prelude::*;
use nextline::internal::plan::Edit;

use crate::state::{App, Tool};
use crate::widgets::{StationPicker, Swatch, station_choices};

#[component]
pub fn Stops(app: App) -> impl IntoView {
    let stops = app.selecting.stops;
    let is_editing = Memo::new(move |_| matches!(app.editing.tool.get(), Some(Tool::Draw | Tool::Edit)));
    let stop = move |station: usize| {
        let name = Memo::new(move |_| {
            app.cities
                .shown
                .get()
                .and_then(|city| Some(city.summary.network.stations().get(station)?.name.clone()))
                .unwrap_or_default()
        });
        let lines = move || {
            let city = app.cities.shown.get()?;
            Some(
                city.summary
                    .network
                    .lines_at(station)
                    .map(|line| view! { <span title=line.name.clone()><Swatch colour=line.colour /></span> })
                    .collect_view(),
            )
        };
        let place = move || stops.read().iter().position(|&stop| stop == station).unwrap_or(0);
        let button = move |sign: &'static str, label: fn(String) -> String, edit: fn(usize) -> Option<Edit>| {
            view! { <button class="icon" aria-label=move || label(name.get()) on:click=move |_| edit(place()).into_iter().for_each(|edit| app.edit_line(edit))>{sign}</button> }
        };
        view! {
            <li>
                <bdi>{name}</bdi>
                <span class="swatches">{lines}</span>
                <Show when=move || is_editing.get()>
                    <span class="edits">
                        {button("↑", |name| format!("Move {name} earlier"), |place| Some(Edit::Swap { place: place.checked_sub(1)? }))}
                        {button("↓", |name| format!("Move {name} later"), |place| Some(Edit::Swap { place }))}
                        {button("×", |name| format!("Remove {name}"), |place| Some(Edit::Remove { place }))}
                    </span>
                </Show>
            </li>
        }
    };
    // A line from a link may call twice at a station, and each call needs a key of its own.
    let keyed = move || {
        stops.with(|stops| {
            stops
                .iter()
                .enumerate()
                .map(|(at, &stop)| (stop, stops[..at].iter().filter(|&&other| other == stop).count()))
                .collect::<Vec<_>>()
        })
    };
    let choices = Signal::derive(move || {
        app.cities.shown.get().map(|city| station_choices(&city.summary.network)).unwrap_or_default()
    });
    let add = move |station: Option<usize>| {
        station
            .filter(|station| !stops.read().contains(station))
            .into_iter()
            .for_each(|station| app.toggle_stop(station))
    };
    view! {
        <ol class="stops" aria-label="Stations in order">
            <For each=keyed key=|call| *call children=move |(station, _)| stop(station) />
        </ol>
        <Show when=move || is_editing.get()><StationPicker label="Add a station" choices on_pick=add /></Show>
    }
}
