//! The city on screen, and the ways to another.

use std::collections::BTreeMap;

use leptos::prelude::*;
use nextline::internal::city::{StationId, words};
use nextline::internal::import::templates;
use nextline::internal::report::sentences;
use nextline::internal::work::{CitySource, CopyReason, Record, Workspace};

use super::doubts::Doubts;
use super::files::{AwaitedFiles, FileList};
use crate::browser::files::{self, File};
use crate::state::{App, Notice, Topic};
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn City(app: App) -> impl IntoView {
    let is_reviewing = move || app.importing.is_reviewing();
    let facts = move || {
        app.cities.loaded.get().map_or("Opening the city…".to_owned(), |city| sentences::city(&city.summary) + ".")
    };
    let is_reading = Memo::new(move |_| app.importing.progress.read().is_some());
    let reading = move || app.importing.progress.get().unwrap_or_default();
    let add_files = move |event| app.adding.add_files(std::future::ready(files::chosen(&event_target(&event))));
    view! {
        <section aria-label="City">
            <h2 class="unseen">"City"</h2>
            <div class="row spread">
                <CityPicker app />
                <label class="button">"Add files"<input class="unseen" type="file" multiple on:change=add_files /></label>
            </div>
            <Show when=move || is_reading.get()>
                <div class="reading row spread" class:quiet=is_reviewing>
                    <span role="status">{move || format!("Reading {}…", reading().file)}</span>
                    <ProgressBar label="Reading the files" share=Signal::derive(move || reading().share) />
                    <button on:click=move |_| app.importing.cancel()>"Cancel"</button>
                </div>
            </Show>
            <FileList app />
            <AwaitedFiles app />
            <div hidden=is_reviewing>
                <p class="facts">
                    {facts}" "
                    <span class="muted" hidden=move || app.work.city.read().own().is_some()>"Drop in your own city's files: they never leave this tab."</span>
                </p>
                <Shortfalls app />
                <Fold title="About the data"><About app /></Fold>
            </div>
        </section>
    }
}

#[derive(Clone, PartialEq)]
struct CityOption {
    /// Of a record, or the id of an example.
    key: String,
    label: String,
}

#[component]
fn CityPicker(app: App) -> impl IntoView {
    let options = Memo::new(move |_| city_options(app));
    let option = move |CityOption { key, label }| {
        let value = key.clone();
        view! { <option value=value prop:selected=move || app.work.workspace.read().key() == key>{label}</option> }
    };
    view! {
        <select class="city" aria-label="City" disabled=move || app.importing.is_reviewing() on:change=move |event| app.work.open(&event_target_value(&event))>
            {move || options.get().into_iter().map(option).collect_view()}
        </select>
    }
}

/// The user's own cities and copies, newest first, and then the examples.
fn city_options(app: App) -> Vec<CityOption> {
    let (workspace, examples) = (app.work.workspace.read(), app.work.examples.get().unwrap_or_default());
    let mut records: BTreeMap<&str, &Record> =
        workspace.kept.records.iter().map(|(key, record)| (key.as_str(), record)).collect();
    records.insert(workspace.key(), workspace.current());
    let mut options: Vec<CityOption> = Vec::new();
    for (key, record) in records {
        let name = match &record.city {
            CitySource::Example { .. } if record.copy.is_none() => continue,
            CitySource::Example { id } => {
                examples.iter().find(|example| example.id == *id).map_or(id.as_str(), |example| &example.name)
            }
            CitySource::Own(own) => own.name.as_deref().unwrap_or("Your city"),
        };
        let label = match record.copy {
            None => name.to_owned(),
            Some(CopyReason::Link) => format!("{name} (from a link)"),
            Some(CopyReason::OtherTab) => format!("{name} (from another tab)"),
        };
        let is_taken =
            |label: &str| options.iter().any(|it| it.label == label) || examples.iter().any(|it| it.name == label);
        options.push(CityOption { key: key.to_owned(), label: words::first_unused(&label, ", no. ", is_taken) });
    }
    options.reverse();
    options.extend(examples.into_iter().map(|example| CityOption { key: example.id, label: example.name }));
    options
}

fn ask_to_remove(app: App) {
    let key = app.work.workspace.read_untracked().key().to_owned();
    let remove = move || {
        // Another city may have been opened since the question.
        if app.work.workspace.read_untracked().key() == key {
            app.work.switch(Workspace::remove_current);
        }
    };
    let notice = Notice::warning(Topic::Confirm, "Remove this city from the list?")
        .details(["Your work on it will be gone from this browser. Files that you downloaded stay."]);
    app.notices.post(notice.action("Remove it", remove).action("Keep it", || {}));
}

/// What makes the figures less than they seem.
#[component]
fn Shortfalls(app: App) -> impl IntoView {
    let doubts = Memo::new(move |_| {
        app.cities.loaded.get().map(|city| city.summary.provenance.doubts.clone()).unwrap_or_default()
    });
    let has_doubts = Memo::new(move |_| !doubts.read().is_empty() && !app.importing.is_reviewing());
    let unmatched = move || {
        let city = app.cities.loaded.get()?;
        let unmatched = city.summary.provenance.unmatched_trips();
        (unmatched > 0.0).then(|| view! { <p class="caution">{format!("{} more trips are left out, since their names match no station.", words::rounded(unmatched))}</p> })
    };
    let without_trips = move || {
        let summary = &app.cities.loaded.get()?.summary;
        let (network, served) = (&summary.network, summary.network.served_at_first());
        let has_none = |station: &StationId| {
            summary.trips_starting[station.place()] + summary.trips_ending[station.place()] == 0.0
        };
        let stations: Vec<StationId> = network.station_ids().filter(|&it| served[it]).filter(has_none).collect();
        let text = format!(
            "The demand has no trips for {}, such as {}.",
            words::count(stations.len(), "station"),
            network.name(*stations.first()?)
        );
        Some(view! { <p class="muted">{text}</p> })
    };
    let lacks_period = move || {
        app.work.city.read().own().is_some()
            && app.cities.loaded.get().is_some_and(|city| city.summary.provenance.period.is_none())
    };
    view! {
        {unmatched}
        {without_trips}
        <p class="muted" hidden=move || !lacks_period()>
            "The demand does not say what period it covers. "
            <button class="plain underlined" on:click=move |_| app.importing.review_current()>"State it"</button>
        </p>
        <Show when=move || has_doubts.get()>
            <Fold title=move || format!("Doubts about how it was read ({})", doubts.read().len())><Doubts app doubts /></Fold>
        </Show>
    }
}

#[component]
fn About(app: App) -> impl IntoView {
    let notes = move || {
        let city = app.cities.loaded.get()?;
        let (summary, base) = (&city.summary, city.base.clone());
        let trips =
            |count: f64, what: &str| (count > 0.0).then(|| format!("Trips that {what}: {}.", words::rounded(count)));
        let counts = [
            Some(format!(
                "{} of route, with shared track counted for each line, in {}.",
                app.work.parameters.read().units.length(summary.network.route_km()),
                words::count(summary.component_count(), "connected piece")
            )),
            trips(summary.unserved_trips, "have no route today"),
            trips(summary.provenance.same_station_trips, "are left out since they end where they start"),
            summary
                .has_estimated_demand()
                .then(|| "Estimated demand is good for exploring, and no basis for a decision.".to_owned()),
        ];
        let notes = counts
            .into_iter()
            .flatten()
            .chain(summary.provenance.notes.iter().map(|note| words::without_flags(note)))
            .map(|note| view! { <li>{note}</li> })
            .collect_view();
        let review = (app.work.city.read().own().is_some())
            .then(|| view! { <button on:click=move |_| app.importing.review_current()>"Review the files"</button> });
        let is_example =
            move || app.work.city.read().own().is_none() && app.work.workspace.read().current().copy.is_none();
        Some(view! {
            <ul class="notes">{notes}</ul>
            <div class="row">
                {review}
                <button on:click=move |_| app.exporting.download_clean(&base)>"Download clean files"</button>
                <button hidden=is_example on:click=move |_| ask_to_remove(app)>"Remove from the list"</button>
            </div>
        })
    };
    let template = |(name, text): (&'static str, &'static str)| view! { <button on:click=move |_| File::text(name, text).download()>{name}</button> };
    let addresses = RwSignal::new(app.work.link().files.addresses.join("\n"));
    let fetch = move |_| app.fetch_data(addresses.read().split_whitespace().map(str::to_owned).collect());
    let name = move || app.work.city.read().own().and_then(|own| own.name.clone()).unwrap_or_default();
    let rename = move |event| {
        if let Some(name) = Some(event_target_value(&event).trim()).filter(|name| !name.is_empty()) {
            app.work.update(|workspace| workspace.rename_city(name));
        }
    };
    view! {
        <label class="stacked" hidden=move || app.work.city.read().own().is_none()>"Name of this city"<input prop:value=name on:change=rename /></label>
        {notes}
        <h3>"Your own city"</h3>
        <p>"Add GeoJSON, a GTFS zip or tables of stations, with demand as CSV or a spreadsheet, as they were published. A population file lets it suggest new stations, and GeoJSON of water or parks goes under the map. Or start from a template:"</p>
        <div class="row">{templates().map(template).collect_view()}</div>
        <label class="stacked">
            "Addresses of data files, one a line. Links then carry them."
            <textarea rows="2" bind:value=addresses></textarea>
        </label>
        <button disabled=move || addresses.read().trim().is_empty() on:click=fetch>"Fetch"</button>
    }
}
