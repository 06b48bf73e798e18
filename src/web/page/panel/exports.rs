//! Links, reports, projects and exports.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use nextline::internal::city::{Network, words};
use nextline::internal::plan::Proposal;
use nextline::internal::report::tables;
use nextline::internal::store::PROJECT_FILE;
use nextline::internal::web::NetworkFormat;

use crate::browser::address;
use crate::browser::files::File;
use crate::state::{App, Latest, Notice, SaveStatus, Topic};
use crate::widgets::Fold;

#[component]
pub fn CopyLink(app: App) -> impl IntoView {
    let (message, copying) = (RwSignal::new(String::new()), Latest::default());
    let copy = move |_| {
        let link = app.work.link();
        let address = address::of_link(&link);
        copying.run(async move {
            let clipboard = window().navigator().clipboard();
            // Without https there is no clipboard.
            if clipboard.is_undefined()
                || wasm_bindgen_futures::JsFuture::from(clipboard.write_text(&address)).await.is_err()
            {
                return app.notices.post(
                    Notice::warning(Topic::Clipboard, "This browser would not copy the link. Copy it from here:")
                        .details([address]),
                );
            }
            message.set(match link.files.names.as_slice() {
                [] => "Copied".to_owned(),
                [only] if only == PROJECT_FILE => "Copied. Save the project, and send it too.".to_owned(),
                names if names.len() <= 2 => format!("Copied. Send {} too.", words::list(names, "and")),
                names => format!("Copied. Send your {} files too.", names.len()),
            });
            TimeoutFuture::new(10_000).await;
            message.set(String::new());
        });
    };
    view! {
        <span class="muted" aria-live="polite">{message}</span>
        <button on:click=copy>"Copy link"</button>
    }
}

#[component]
pub fn Exports(app: App) -> impl IntoView {
    let lacks_line = move || app.selecting.settled().is_none();
    let table = move |label: &'static str, name: &'static str, write: fn(App, &Network, &Proposal) -> String| {
        let download = move |_| {
            if let Some((city, line)) = app.cities.loaded.get().zip(app.selecting.settled()) {
                File::text(name, &write(app, &city.summary.network, &line)).download();
            }
        };
        view! { <button disabled=lacks_line on:click=download>{label}</button> }
    };
    let save_status = move || match app.saving.status.get() {
        SaveStatus::Saved => "Your work is saved in this browser. ",
        SaveStatus::NotSaved => "Your latest work is not yet saved in this browser. ",
        SaveStatus::Superseded => "Another tab has since saved other work on this city. ",
    };
    let ask_to_clear = move |_| {
        let details =
            ["Your cities, pinned lines and presets will be gone from this browser. Files that you downloaded stay."
                .to_owned()];
        app.notices.post(
            Notice::warning(Topic::Confirm, "Clear the saved work?")
                .details(details)
                .action("Clear it", move || app.saving.clear())
                .action("Keep it", || {}),
        );
    };
    view! {
        <section aria-label="Save and export">
            <h2>"Save and export"</h2>
            <div class="pair">
                <button disabled=move || app.exporting.reported().is_none() on:click=move |_| app.exporting.download_report()>"Download report"</button>
                <button disabled=move || app.cities.current_base().is_none() on:click=move |_| app.exporting.save_project()>"Save project"</button>
                <button disabled=lacks_line on:click=move |_| app.exporting.export_network(NetworkFormat::GeoJson)>"Export GeoJSON"</button>
                <button disabled=lacks_line on:click=move |_| app.exporting.export_network(NetworkFormat::Gtfs)>"Export GTFS"</button>
            </div>
            <Fold title="Pictures, tables and a printed brief">
                <div class="pair">
                    <button on:click=move |_| app.exporting.download_svg(&app.explaining.picture())>"The map as SVG"</button>
                    <button on:click=move |_| app.exporting.download_png(&app.explaining.picture())>"The map as PNG"</button>
                    {table("Proposals as CSV", "proposals.csv", |app, network, line| match app.exporting.reported() {
                        Some(plan) => tables::lines(network, &app.work.parameters.read(), &plan.proposals),
                        None => tables::lines(network, &app.work.parameters.read(), [line]),
                    })}
                    {table("Stations as CSV", "stations.csv", |app, network, line| tables::stations(network, &app.work.parameters.read(), line))}
                    {table("Links as CSV", "links.csv", |_, network, line| tables::links(network, line))}
                    <button disabled=lacks_line on:click=move |_| super::brief::print()>"Print a brief"</button>
                </div>
            </Fold>
            <p class="muted">
                {save_status}
                <button class="plain underlined" on:click=ask_to_clear>"Clear saved work"</button>
            </p>
        </section>
    }
}
