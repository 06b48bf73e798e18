//! The map, and what floats over it.

mod camera;
mod controls;
mod gestures;
mod station_card;
mod streets;

use gloo::events::EventListener;
use leptos::prelude::*;
use nextline::internal::city::StationId;
use nextline::internal::drawing::{Mark, Picture, Theme};
use nextline::internal::report::sentences;

use crate::app::{App, MapLayer};
use camera::Camera;
use controls::{Legend, MapControls, ScaleBar, ToolHint};
use gestures::Gestures;
use station_card::{StationCard, Tooltip};
use streets::{StreetSwitch, StreetTiles, TileSource};

#[component]
pub fn Map(app: App) -> impl IntoView {
    let frame = NodeRef::new();
    let camera = Camera::new(app, frame);
    let gestures = Gestures::new(app, camera);
    let theme = theme();
    let (tile_source, shows_streets) = (TileSource::of_this_site(), RwSignal::new(false));
    let picture = Memo::new(move |_| {
        let mut shown = if app.under_review.read().as_ref().is_some_and(|draft| draft.city.is_ok()) {
            Picture {
                backdrop: camera.base.get().map(|base| base.backdrop.clone()).unwrap_or_default(),
                ..Picture::default()
            }
        } else {
            app.explaining.picture()
        };
        shown.marks.extend(doubted_stations(app, camera).into_iter().map(|station| (station, Mark::Doubted)));
        Picture { theme: theme.get(), ..shown }
    });
    let scene = Memo::new(move |_| {
        Some(camera.layout.get()?.scene(&camera.drawn.get()?, &picture.read(), &camera.covered.read()))
    });
    let legend = Memo::new(move |_| {
        scene.read().as_ref().map(|scene| (scene.legend_title.clone(), scene.legend.clone())).unwrap_or_default()
    });
    Effect::new(move || {
        legend.track();
        app.explaining.card.station.track();
        app.tool.track();
        shows_streets.track();
        camera.measure_controls();
    });
    Effect::new(move || {
        if let Some(trip) = app.explaining.trip.get().filter(|_| app.explaining.layer.get() == MapLayer::Trip) {
            let legs = trip.before.legs.into_iter().chain(trip.after.legs);
            camera.fit_if_hidden(&legs.flat_map(|leg| leg.stations).collect::<Vec<_>>());
        }
    });
    Effect::new(move || {
        if !app.explaining.shown_doubt.read().is_empty() {
            camera.fit_and_keep(&untrack(|| doubted_stations(app, camera)));
            camera.scroll_into_view();
        }
    });
    let markup = move || scene.read().as_ref().map(|scene| scene.markup.clone()).unwrap_or_default();
    let name = move || {
        if app.under_review.read().as_ref().is_some_and(|draft| draft.city.is_ok()) {
            return "Map of the files under review".to_owned();
        }
        let (Some(city), stops) = (app.city.get(), picture.read().proposal.clone()) else {
            return "Map".to_owned();
        };
        let line =
            (stops.len() > 1).then(|| format!(", with the line {}", sentences::title(&city.summary.network, &stops)));
        format!("Map of {}{}", city.summary.name(), line.unwrap_or_default())
    };
    view! {
        <section class="map" class:using-tool=move || app.tool.read().is_some() aria-label="The network" node_ref=frame>
            <div
                class="viewport"
                class:over-station=move || gestures.hovered.read().is_some()
                on:pointerdown=move |event| gestures.press(&event)
                on:pointermove=move |event| gestures.drag(&event)
                on:pointerup=move |event| gestures.release(&event)
                on:pointercancel=move |_| gestures.cancel()
                on:pointerleave=move |_| gestures.hovered.set(None)
                on:wheel=move |event| gestures.wheel(&event)
                on:keydown=move |event| gestures.key(&event)
            >
                {tile_source.clone().map(|source| view! { <StreetTiles source camera is_on=shows_streets /> })}
                <svg role="img" tabindex="0" aria-label=name aria-describedby="map-keys" style:transform=move || camera.transform()>
                    <g inner_html=markup></g>
                    <polyline class="rubber-band" points=move || gestures.rubber_band.get()></polyline>
                </svg>
            </div>
            <p id="map-keys" hidden>"Arrow keys pan, plus and minus zoom, and 0 fits the network."</p>
            <MapControls app camera />
            <ToolHint app />
            <div class="map-foot">
                <Legend legend camera />
                <ScaleBar app camera />
                {tile_source.map(|source| view! { <StreetSwitch source is_on=shows_streets /> })}
            </div>
            <Tooltip camera hovered=gestures.hovered />
            <StationCard app />
        </section>
    }
}

/// Returns the stations of the doubt that the user asked to see. Without one, the review screen marks where each doubt is.
fn doubted_stations(app: App, camera: Camera) -> Vec<StationId> {
    let Some(base) = camera.base.get() else { return Vec::new() };
    let mut ids = app.explaining.shown_doubt.get();
    if ids.is_empty() && app.is_reviewing.get() {
        ids.extend(base.summary.provenance.doubts.iter().filter_map(|doubt| doubt.stations.first().cloned()));
    }
    ids.iter().filter_map(|id| base.summary.network.find(id)).collect()
}

/// Returns the theme, which follows the system's.
fn theme() -> ReadSignal<Theme> {
    let (theme, set_theme) = signal(Theme::Light);
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        let target = query.clone();
        let follow = move || set_theme.set(if query.matches() { Theme::Dark } else { Theme::Light });
        follow();
        EventListener::new(&target, "change", move |_| follow()).forget();
    }
    theme
}
