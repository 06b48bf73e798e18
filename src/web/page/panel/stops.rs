//! The selected line's stations in order. While it is edited, each can be moved or removed without a pointer.

use leptos::prelude::*;
use nextline::internal::city::{StationId, words};
use nextline::internal::work::StopEdit;

use crate::state::App;
use crate::widgets::{StationPicker, Swatch};

/// The key of a row. A line from a link may call twice at a station, so the station alone will not do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    station: StationId,
    earlier_calls: usize,
}

#[component]
pub fn Stops(app: App) -> impl IntoView {
    let is_editing = Memo::new(move |_| app.editing.is_editing_line());
    let calls = move || {
        let mut calls: Vec<Call> = Vec::new();
        for station in app.selecting.stops() {
            calls.push(Call { station, earlier_calls: calls.iter().filter(|call| call.station == station).count() });
        }
        calls
    };
    let add = move |station: Option<StationId>| {
        if let Some(id) =
            station.filter(|station| !app.selecting.stops().contains(station)).and_then(|station| app.text_id(station))
        {
            app.editing.toggle_stop(id);
        }
    };
    view! {
        <ol class="stops" aria-label="Stations in order">
            <For each=calls key=|call| *call children=move |call| view! { <Stop app station=call.station is_editing /> } />
        </ol>
        <Show when=move || is_editing.get()><StationPicker label="Add a station" choices=app.station_choices on_pick=add /></Show>
    }
}

#[component]
fn Stop(app: App, station: StationId, is_editing: Memo<bool>) -> impl IntoView {
    let name = Memo::new(move |_| {
        let city = app.cities.loaded.get();
        let city = city.filter(|city| station.index() < city.summary.network.station_count());
        city.map(|city| city.summary.network.name(station).to_owned()).unwrap_or_default()
    });
    let lines = move || {
        let city = app.cities.loaded.get()?;
        let lines = city.summary.network.lines_at(station);
        Some(
            lines
                .map(|line| view! { <span title=line.name.clone()><Swatch colour=line.colour /></span> })
                .collect_view(),
        )
    };
    let is_new =
        move || app.cities.loaded.get().is_some_and(|city| city.summary.network.lines_at(station).next().is_none());
    let entries = move || {
        let line = app.selecting.settled().filter(|_| is_new())?;
        let position = line.change.stops.iter().position(|&stop| stop == station)?;
        Some(format!(", about {} entries", words::to_figures(line.ridership.entries[position].round(), 2)))
    };
    let button = move |sign: &'static str, label: fn(String) -> String, edit_at: fn(usize) -> Option<StopEdit>| {
        let on_click = move |_| {
            if let Some(edit) = app.selecting.stops().iter().position(|&stop| stop == station).and_then(edit_at) {
                app.editing.edit_stops(edit);
            }
        };
        view! { <button class="icon" aria-label=move || label(name.get()) on:click=on_click>{sign}</button> }
    };
    view! {
        <li class:new=is_new>
            <bdi>{name}</bdi>
            <Show when=is_new><span class="muted">"new"{entries}</span></Show>
            <span class="swatches">{lines}</span>
            <Show when=move || is_editing.get()>
                <span class="edits">
                    {button("↑", |name| format!("Move {name} earlier"), |position| Some(StopEdit::SwapWithNext { position: position.checked_sub(1)? }))}
                    {button("↓", |name| format!("Move {name} later"), |position| Some(StopEdit::SwapWithNext { position }))}
                    {button("×", |name| format!("Remove {name}"), |position| Some(StopEdit::Remove { position }))}
                </span>
            </Show>
        </li>
    }
}
