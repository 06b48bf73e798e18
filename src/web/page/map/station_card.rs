//! A station's details: under the pointer, and on a card with what can be done there.

use leptos::prelude::*;
use nextline::internal::city::{CitySummary, StationId, words};
use nextline::internal::params::StationList;
use nextline::internal::session::Command;
use nextline::internal::work::StationLimit;

use super::camera::Camera;
use crate::app::{App, TripEnd};
use crate::widgets::Swatch;

/// The widest that a tooltip is, as the style sheet has it.
const TOOLTIP_PX: f64 = 260.0;

fn details(app: App, city: &CitySummary, station: StationId) -> Option<impl IntoView + use<>> {
    let new_stations =
        app.settled.get().zip(app.city.get()).map(|(line, city)| line.new_stations(&city.summary.network));
    let forecast = new_stations.into_iter().flatten().find(|&(site, _)| site == station).map(|(_, entries)| entries);
    let [starting, ending] = [city.trips_starting.get(station.place())?, city.trips_ending.get(station.place())?]
        .map(|&trips| words::rounded(trips));
    let lines: Vec<_> = city
        .network
        .lines_at(station)
        .map(|line| view! { <li><Swatch colour=line.colour /><bdi>{line.name.clone()}</bdi></li> })
        .collect();
    let is_site = lines.is_empty();
    let planned = is_site.then(|| view! { <li>"No line stops here today"</li> });
    let estimated = if city.has_estimated_demand() { " (estimated)" } else { "" };
    Some(view! {
        <p class="name"><bdi>{city.network.name(station).to_owned()}</bdi></p>
        <ul class="lines">{lines}{planned}</ul>
        <p hidden=is_site && starting == "0" && ending == "0">{format!("{starting} trips start here, and {ending} end here{estimated}.")}</p>
        {forecast.map(|entries| view! { <p>{format!("About {} would enter here. A single station's forecast can be out by far more than a factor of two.", words::to_figures(entries, 2))}</p> })}
    })
}

#[component]
pub fn Tooltip(camera: Camera, hovered: RwSignal<Option<StationId>>) -> impl IntoView {
    move || {
        let (station, view) = (hovered.get()?, camera.view.get()?);
        let [x, y] = camera.layout.get()?.point_of(&view, station);
        let (base, shown) = (camera.base.get()?, camera.app.city.get());
        let details = details(
            camera.app,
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
pub fn StationCard(app: App) -> impl IntoView {
    move || {
        let (station, city) = (app.explaining.card.get()?, app.city.get().filter(|_| !app.is_reviewing.get())?);
        let details = details(app, &city.summary, station)?;
        let id = StoredValue::new(city.summary.network.stations()[station].id.clone());
        let limit = move |limit: StationLimit, label: &'static str| {
            let is_set = move || limit.stations(&app.parameters.read()).contains(&id.read_value()).to_string();
            let toggle = app.sends(Command::ToggleLimit { limit, station: id.get_value() });
            view! { <button aria-pressed=is_set on:click=toggle>{label}</button> }
        };
        let trip_end = move |end: TripEnd, label: &'static str| {
            let is_set = move || (app.explaining.trip_end(end).get() == Some(station)).to_string();
            view! { <button aria-pressed=is_set on:click=move |_| app.explaining.set_trip_end(end, Some(station))>{label}</button> }
        };
        let network = &city.summary.network;
        let can_rename = network.is_added(station) || network.lines_at(station).next().is_none();
        let rename =
            move |event| app.send(Command::RenameSite { site: id.get_value(), name: event_target_value(&event) });
        let name_field = can_rename.then(|| view! { <label class="stacked">"Name of this site"<input prop:value=network.name(station).to_owned() on:change=rename /></label> });
        let draw = move |_| {
            app.send(Command::Draw(StationList(vec![id.get_value()])));
            app.explaining.card.set(None);
        };
        Some(view! {
            <div class="floating card station" role="group" aria-label="Station">
                <button class="icon close" aria-label="Close the station's card" on:click=move |_| app.explaining.card.set(None)>"×"</button>
                {details}
                {name_field}
                <p class="muted">"id: "<code>{id.get_value()}</code></p>
                <div class="row">
                    {limit(StationLimit::Require, "Require")} {limit(StationLimit::Exclude, "Exclude")}
                    <button on:click=draw>"Draw from here"</button>
                    {trip_end(TripEnd::Origin, "Trip from here")} {trip_end(TripEnd::Destination, "Trip to here")}
                </div>
            </div>
        })
    }
}
