//! Links, reports, projects and exports.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use nextline::internal::city::{Network, Scenario};
use nextline::internal::plan::Proposal;
use nextline::internal::report::tables;

use crate::browser::files::File;
use crate::state::{App, Explaining, Latest, Notice, OWN, State};
use crate::widgets::Fold;

#[component]
pub fn CopyLink(app: App) -> impl IntoView {
    let (said, saying) = (RwSignal::new(""), Latest::default());
    let copy = move |_| {
        let link = app.link_to_share();
        let is_own = app.cities.base.read().as_ref().is_some_and(|base| base.key == OWN);
        let (address, lacks_data) = (State::address_of(&link), is_own && link.data.is_empty());
        saying.run(async move {
            let clipboard = window().navigator().clipboard();
            // Without https there is no clipboard.
            if clipboard.is_undefined()
                || wasm_bindgen_futures::JsFuture::from(clipboard.write_text(&address)).await.is_err()
            {
                return app.notices.post(
                    Notice::warning("clipboard", "This browser would not copy the link. Copy it from here:")
                        .details([address]),
                );
            }
            said.set(match (lacks_data, *app.cities.scenario.read_untracked() != Scenario::default()) {
                (_, true) => "Copied, without built lines and planned stations: Save project has those",
                (true, _) => "Copied, without your files",
                _ => "Copied",
            });
            TimeoutFuture::new(6000).await;
            said.set("");
        });
    };
    view! {
        <span class="muted" aria-live="polite">{said}</span>
        <button on:click=copy>"Copy link"</button>
    }
}

#[component]
pub fn TakeAway(app: App, why: Explaining) -> impl IntoView {
    let lacks_line = move || app.selecting.settled().is_none();
    let table = move |label: &'static str, name: &'static str, write: fn(App, &Network, &Proposal) -> String| {
        let download = move |_| {
            if let Some((city, line)) = app.cities.shown.get().zip(app.selecting.settled()) {
                File::text(name, &write(app, &city.summary.network, &line)).download();
            }
        };
        view! { <button disabled=lacks_line on:click=download>{label}</button> }
    };
    let map = move || app.map_document(&why.picture());
    let ask_to_clear = move |_| {
        let details =
            ["Your city, pinned lines and presets will be gone from this browser. Files that you downloaded stay."
                .to_owned()];
        app.notices.post(
            Notice::warning("clear", "Clear the saved work?")
                .details(details)
                .action("Clear it", move || app.clear_saved_work())
                .action("Keep it", || {}),
        );
    };
    view! {
        <section aria-label="Take it away">
            <h2>"Take it away"</h2>
            <div class="pair">
                <button disabled=move || app.reported().is_none() on:click=move |_| app.download_report()>"Download report"</button>
                <button disabled=move || app.cities.base.read().is_none() on:click=move |_| app.save_project()>"Save project"</button>
                <button disabled=lacks_line on:click=move |_| app.export_network(false)>"Export GeoJSON"</button>
                <button disabled=lacks_line on:click=move |_| app.export_network(true)>"Export GTFS"</button>
            </div>
            <Fold title="Pictures, tables and a printed brief">
                <div class="pair">
                    <button on:click=move |_| map().into_iter().for_each(|svg| File::text("map.svg", &svg).download())>"The map as SVG"</button>
                    <button on:click=move |_| map().into_iter().for_each(|svg| app.download_png(svg))>"The map as PNG"</button>
                    {table("Proposals as CSV", "proposals.csv", |app, network, line| match app.reported() {
                        Some(plan) => tables::lines(network, &plan.proposals),
                        None => tables::lines(network, [line]),
                    })}
                    {table("Stations as CSV", "stations.csv", |_, network, line| tables::stations(network, line))}
                    {table("Links as CSV", "links.csv", |_, network, line| tables::links(network, line))}
                    <button disabled=lacks_line on:click=move |_| super::brief::print()>"Print a brief"</button>
                </div>
            </Fold>
            <p class="muted">
                {move || if app.saving.is_saved.get() { "Your work is saved in this browser. " } else { "Your latest work is not yet saved in this browser. " }}
                <button class="plain underlined" on:click=ask_to_clear>"Clear saved work"</button>
            </p>
        </section>
    }
}
