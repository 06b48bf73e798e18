//! Links, reports, projects and exports.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use nextline::internal::city::{Network, words};
use nextline::internal::plan::Proposal;
use nextline::internal::reader::NetworkFormat;
use nextline::internal::report::{MAP_SIZE_PX, tables};
use nextline::internal::session::{Command, Export, Notice, SaveStatus, Session, Topic};
use nextline::internal::store::PROJECT_FILE;

use crate::app::{App, Latest};
use crate::browser::{address, files};
use crate::widgets::Fold;

#[component]
pub fn CopyLink(app: App) -> impl IntoView {
    let (message, copying) = (RwSignal::new(String::new()), Latest::default());
    let copy = move |_| {
        let link = app.peek(Session::link);
        let address = address::of_link(&link);
        copying.run(async move {
            let clipboard = window().navigator().clipboard();
            // Without https there is no clipboard.
            if clipboard.is_undefined()
                || wasm_bindgen_futures::JsFuture::from(clipboard.write_text(&address)).await.is_err()
            {
                return app.post(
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
        <button disabled=app.is_reviewing on:click=copy>"Copy link"</button>
    }
}

#[component]
pub fn Exports(app: App) -> impl IntoView {
    let lacks_line = move || app.settled.get().is_none();
    let table = move |label: &'static str, name: &'static str, write: fn(App, &Network, &Proposal) -> String| {
        let download = move |_| {
            if let Some((city, line)) = app.city.get().zip(app.settled.get()) {
                files::download_text(name, &write(app, &city.summary.network, &line));
            }
        };
        view! { <button disabled=lacks_line on:click=download>{label}</button> }
    };
    let save_status = app.memo(|session| match session.save_status() {
        SaveStatus::Saved => "Your work is saved in this browser. ",
        SaveStatus::NotSaved => "Your latest work is not yet saved in this browser. ",
        SaveStatus::Superseded => "Another tab has since saved other work on this city. ",
    });
    let has_report = app.memo(Session::has_report);
    let download = move |name: &str, write: fn(&Session) -> Option<String>| {
        if let Some(text) = app.peek(write) {
            files::download_text(name, &text);
        }
    };
    view! {
        <section aria-label="Save and export">
            <h2>"Save and export"</h2>
            <div class="pair">
                <button disabled=move || !has_report.get() on:click=move |_| download("report.json", Session::report_json)>"Download report"</button>
                <button disabled=move || app.base.read().is_none() on:click=app.sends(Command::Export(Export::Project))>"Save project"</button>
                <button disabled=lacks_line on:click=app.sends(Command::Export(Export::Network(NetworkFormat::GeoJson)))>"Export GeoJSON"</button>
                <button disabled=lacks_line on:click=app.sends(Command::Export(Export::Network(NetworkFormat::Gtfs)))>"Export GTFS"</button>
            </div>
            <Fold title="Pictures, tables and a printed brief">
                <div class="pair">
                    <button on:click=move |_| download_svg(app)>"The map as SVG"</button>
                    <button on:click=move |_| download_png(app)>"The map as PNG"</button>
                    <button disabled=lacks_line on:click=move |_| download("proposals.csv", Session::proposals_csv)>"Proposals as CSV"</button>
                    {table("Stations as CSV", "stations.csv", |app, network, line| tables::stations(network, &app.parameters.read(), line))}
                    {table("Links as CSV", "links.csv", |_, network, line| tables::links(network, line))}
                    <button disabled=lacks_line on:click=move |_| super::brief::print()>"Print a brief"</button>
                </div>
            </Fold>
            <p class="muted">
                {save_status}
                "A browser may clear what it saves, so only a project file is safe. "
                <button class="plain underlined" on:click=app.sends(Command::AskToClearSavedWork)>"Clear saved work"</button>
            </p>
        </section>
    }
}

/// Returns the map as a standalone SVG, with the result and the data's credit beneath it.
fn map_document(app: App) -> Option<String> {
    let caption = app.peek(Session::map_caption)?;
    Some(app.layout.get()?.document(&app.explaining.picture(), MAP_SIZE_PX, app.city.get()?.summary.name(), &caption))
}

fn download_svg(app: App) {
    if let Some(svg) = map_document(app) {
        files::download_text("map.svg", &svg);
    }
}

fn download_png(app: App) {
    let Some(svg) = map_document(app) else { return };
    leptos::task::spawn_local(async move {
        match files::png(&svg, MAP_SIZE_PX).await {
            Ok(blob) => files::download("map.png", &blob),
            Err(_) => {
                app.post(Notice::error(Topic::Export, "This browser could not draw the PNG. Take the map as SVG."))
            }
        }
    });
}
