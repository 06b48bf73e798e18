//! The selected line's stations in order. While it is edited, each can be moved or removed without a pointer.

use leptos::prelude::*;
use nextline::internal::city::StationId;
use nextline::internal::report::sentences;
use nextline::internal::session::Command;
use nextline::internal::work::StopEdit;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::app::App;
use crate::widgets::{StationPicker, Swatch};

#[component]
pub fn Stops(app: App) -> impl IntoView {
    let is_editing = app.is_editing_line;
    // The position is in the key, so that no row is ever moved: `For` can misplace moved rows when others are added.
    let calls = move || app.selected_stops().into_iter().enumerate();
    let add = move |station: Option<StationId>| {
        if let Some(id) =
            station.filter(|station| !app.selected_stops().contains(station)).and_then(|station| app.text_id(station))
        {
            app.send(Command::ToggleStop(id));
        }
    };
    view! {
        <ol class="stops" aria-label="Stations in order">
            <For each=calls key=|call| *call children=move |(position, station)| view! { <Stop app position station is_editing /> } />
        </ol>
        <Show when=move || is_editing.get()><StationPicker label="Add a station" choices=app.station_choices on_pick=add /></Show>
    }
}

#[component]
fn Stop(app: App, position: usize, station: StationId, is_editing: Memo<bool>) -> impl IntoView {
    let name = Memo::new(move |_| {
        let city = app.city.get();
        let city = city.filter(|city| station.index() < city.summary.network.station_count());
        city.map(|city| city.summary.network.name(station).to_owned()).unwrap_or_default()
    });
    let lines = move || {
        let city = app.city.get()?;
        let lines = city.summary.network.lines_at(station);
        Some(
            lines
                .map(|line| view! { <span title=line.name.clone()><Swatch colour=line.colour /></span> })
                .collect_view(),
        )
    };
    let is_new = move || app.city.get().is_some_and(|city| city.summary.network.lines_at(station).next().is_none());
    let entries = move || {
        let line = app.settled.get().filter(|_| is_new())?;
        let entries = line.ridership.entries.get(position).filter(|_| line.change.stops[position] == station)?;
        Some(format!(", about {} entries", sentences::forecast(entries.round())))
    };
    // `focus_row` is where the focus goes, since the edit replaces the row that has it.
    let button = move |sign: &'static str, label: fn(String) -> String, edit: Option<StopEdit>, focus_row: usize| {
        let on_click = move |_| {
            if let Some(edit) = edit.clone() {
                app.send(Command::EditStops(edit));
                request_animation_frame(move || _ = focus(focus_row, sign));
            }
        };
        view! { <button class="icon" data-sign=sign aria-label=move || label(name.get()) on:click=on_click>{sign}</button> }
    };
    let earlier = position.checked_sub(1);
    view! {
        <li class:new=is_new>
            <span>
                <bdi>{name}</bdi>
                <Show when=is_new>" "<span class="muted">"new"{entries}</span></Show>
            </span>
            <span class="swatches">{lines}</span>
            <Show when=move || is_editing.get()>
                <span class="edits">
                    {button("↑", |name| format!("Move {name} earlier"), earlier.map(|position| StopEdit::SwapWithNext { position }), earlier.unwrap_or(0))}
                    {button("↓", |name| format!("Move {name} later"), Some(StopEdit::SwapWithNext { position }), position + 1)}
                    {button("×", |name| format!("Remove {name}"), Some(StopEdit::Remove { position }), position)}
                </span>
            </Show>
        </li>
    }
}

/// Focuses the button with this sign in a row, or in the last row if there are fewer.
fn focus(row: usize, sign: &str) -> Option<()> {
    let selector = format!(".stops li:is(:nth-child({}), :last-child) [data-sign='{sign}']", row + 1);
    document().query_selector(&selector).ok()??.dyn_into::<HtmlElement>().ok()?.focus().ok()
}
