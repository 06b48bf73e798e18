//! The buttons, the legend and the scale bar over the map.

use leptos::prelude::*;
use nextline::internal::city::StationId;
use nextline::internal::drawing::LegendEntry;
use nextline::internal::report;
use nextline::internal::session::{Command, Tool};

use super::camera::Camera;
use crate::app::{App, MapLayer};
use crate::widgets::StationPicker;

/// On a narrower map the legend starts closed.
const ROOMY_PX: f64 = 600.0;

#[component]
pub fn MapControls(app: App, camera: Camera) -> impl IntoView {
    let on_layer =
        move |event| app.explaining.layer.set(MapLayer::ALL[event_target_value(&event).parse().unwrap_or(0)].0);
    let option = move |(index, (layer, label)): (usize, (MapLayer, &'static str))| {
        let is_chosen = move || app.explaining.layer.get() == layer;
        move || {
            app.explaining
                .can_show(layer)
                .then(|| view! { <option value=index prop:selected=is_chosen>{label}</option> })
        }
    };
    let choices = app.station_choices;
    let find = move |station: Option<StationId>| {
        app.explaining.card.set(station);
        if let Some(station) = station {
            camera.reveal(station);
        }
    };
    view! {
        <div class="floating layers" hidden=move || app.is_reviewing.get()>
            <select aria-label="Show on the map" on:change=on_layer>{MapLayer::ALL.into_iter().enumerate().map(option).collect_view()}</select>
            <StationPicker label="Find a station" choices on_pick=find />
        </div>
        <div class="floating zoom" role="group" aria-label="Zoom">
            <button aria-label="Zoom in" title="Zoom in" on:click=move |_| camera.zoom(1.6)>"+"</button>
            <button aria-label="Zoom out" title="Zoom out" on:click=move |_| camera.zoom(1.0 / 1.6)>"−"</button>
            <button class="word" title="Fit the whole network" on:click=move |_| camera.fit_and_keep(&[])>"Fit"</button>
            <button
                class="word"
                title="Zoom to the line"
                disabled=move || app.selected_stops().len() < 2
                on:click=move |_| camera.fit_and_keep(&app.selected_stops())
            >
                "Line"
            </button>
        </div>
    }
}

#[component]
pub fn ToolHint(app: App) -> impl IntoView {
    let hint = |tool| match tool {
        Tool::Draw => "Click stations in order, or anywhere for a new station. Click a stop again to take it off.",
        Tool::Edit => {
            "Click a station to add or remove it, or anywhere for a new one. Drag a stop, or the line, to move it."
        }
        Tool::PlaceStation => "Click where the station should stand.",
        Tool::CloseArea => "Click three corners or more of the area where no station may go.",
    };
    // The panel's figures may be scrolled out of view while the user draws.
    let figures = move || {
        let (line, city) = (app.selected_scores.get().filter(|_| app.is_editing_line.get())?, app.city.get()?);
        Some(report::figures_in_brief(&city.summary, &app.parameters.read(), &line))
    };
    move || {
        app.tool.get().map(|tool| {
            view! {
                <div class="floating hint">
                    <span><span class="instruction">{hint(tool)}</span><b class="running-figures">{figures}</b></span>
                    <button on:click=app.sends(Command::FinishTool)>{if tool == Tool::PlaceStation { "Cancel" } else { "Done" }}</button>
                </div>
            }
        })
    }
}

#[component]
pub fn Legend(legend: Memo<(Option<String>, Vec<LegendEntry>)>, camera: Camera) -> impl IntoView {
    let entry = |LegendEntry { swatch, label }| {
        view! { <li><svg width="28" height="16" aria-hidden="true" inner_html=swatch></svg><bdi>{label}</bdi></li> }
    };
    let title = move || {
        let is_estimated = camera.base.read().as_ref().is_some_and(|base| base.summary.has_estimated_demand());
        legend
            .read()
            .0
            .clone()
            .map_or("Legend".to_owned(), |title| if is_estimated { format!("{title} (estimated)") } else { title })
    };
    let is_roomy = window().inner_width().ok().and_then(|px| px.as_f64()).is_some_and(|px| px > ROOMY_PX);
    // A layer cannot be read without its key.
    let is_open = Memo::new(move |_| is_roomy || legend.read().0.is_some());
    view! {
        <details class="floating legend" open=is_open hidden=move || legend.read().1.is_empty() on:toggle=move |_| camera.measure_controls()>
            <summary>{title}</summary>
            <ul tabindex="0">{move || legend.get().1.into_iter().map(entry).collect_view()}</ul>
        </details>
    }
}

#[component]
pub fn ScaleBar(app: App, camera: Camera) -> impl IntoView {
    let bar = Memo::new(move |_| {
        camera.view.get().map(|view| view.scale_bar(app.parameters.read().units)).unwrap_or_default()
    });
    view! {
        <div class="floating scale">
            <span style:width=move || format!("{}px", bar.read().0)>{move || bar.get().1}</span>
        </div>
    }
}
