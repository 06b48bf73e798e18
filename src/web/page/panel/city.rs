//! The city on screen, and the ways to another.

use leptos::prelude::*;
use nextline::internal::city::{StationId, words};
use nextline::internal::import::templates;
use nextline::internal::report::sentences;
use nextline::internal::session::{CityOption, Command, Export, Session};

use super::doubts::Doubts;
use super::files::{AwaitedFiles, FileList};
use crate::app::App;
use crate::browser::files;
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn City(app: App) -> impl IntoView {
    let is_reviewing = move || app.is_reviewing.get();
    let facts =
        move || app.city.get().map_or("Opening the city…".to_owned(), |city| sentences::city(&city.summary) + ".");
    let progress = app.memo(|session| session.read_progress().cloned().unwrap_or_default());
    let reading = move || progress.get();
    let add_files = move |event| app.send(Command::AddFiles(files::chosen(&event_target(&event))));
    view! {
        <section aria-label="City">
            <h2 class="unseen">"City"</h2>
            <div class="row spread">
                <CityPicker app />
                <label class="button">"Add files"<input class="unseen" type="file" multiple on:change=add_files /></label>
            </div>
            <Show when=move || app.is_reading.get()>
                <div class="reading row spread" class:quiet=is_reviewing>
                    <span role="status">{move || format!("Reading {}…", reading().file)}</span>
                    <ProgressBar label="Reading the files" share=Signal::derive(move || reading().share) />
                    <button on:click=app.sends(Command::CancelImport)>"Cancel"</button>
                </div>
            </Show>
            <FileList app />
            <AwaitedFiles app />
            <div hidden=is_reviewing>
                <p class="facts">
                    {facts}" "
                    <span class="muted" hidden=move || app.is_own_city.get()>"Drop in your own city's files: they never leave this tab."</span>
                </p>
                <Shortfalls app />
                <Fold title="About the data"><About app /></Fold>
            </div>
        </section>
    }
}

#[component]
fn CityPicker(app: App) -> impl IntoView {
    let (options, shown_key) =
        (app.memo(Session::city_options), app.memo(|session| session.workspace().key().to_owned()));
    let is_new_city = app.memo(|session| session.under_review().is_some_and(|review| !review.set.is_new_reading));
    let option = move |CityOption { key, label }| {
        let value = key.clone();
        view! { <option value=value prop:selected=move || *shown_key.read() == key && !is_new_city.get()>{label}</option> }
    };
    view! {
        <select class="city" aria-label="City" disabled=app.is_reviewing on:change=move |event| app.send(Command::OpenCity(event_target_value(&event)))>
            <Show when=move || is_new_city.get()><option value="" selected>"A new city"</option></Show>
            {move || options.get().into_iter().map(option).collect_view()}
        </select>
    }
}

/// Shows what makes the figures less than they seem.
#[component]
fn Shortfalls(app: App) -> impl IntoView {
    let doubts =
        Memo::new(move |_| app.city.get().map(|city| city.summary.provenance.doubts.clone()).unwrap_or_default());
    let has_doubts = Memo::new(move |_| !doubts.read().is_empty() && !app.is_reviewing.get());
    let unmatched = move || {
        let city = app.city.get()?;
        let unmatched = city.summary.provenance.unmatched_trips();
        (unmatched > 0.0).then(|| view! { <p class="caution">{format!("{} more trips are left out, since their names match no station.", words::rounded(unmatched))}</p> })
    };
    let without_trips = move || {
        let summary = &app.city.get()?.summary;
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
    let lacks_period =
        move || app.is_own_city.get() && app.city.get().is_some_and(|city| city.summary.provenance.period.is_none());
    view! {
        {unmatched}
        {without_trips}
        <p class="muted" hidden=move || !lacks_period()>
            "The demand does not say what period it covers. "
            <button class="plain underlined" on:click=app.sends(Command::Review(None))>"State it"</button>
        </p>
        <Show when=move || has_doubts.get()>
            <Fold title=move || format!("Doubts about how it was read ({})", doubts.read().len())><Doubts app doubts /></Fold>
        </Show>
    }
}

#[component]
fn About(app: App) -> impl IntoView {
    let is_example = app.memo(|session| {
        let record = session.workspace().current();
        record.city.own().is_none() && record.copy.is_none()
    });
    let notes = move || {
        let city = app.city.get()?;
        let summary = &city.summary;
        let trips =
            |count: f64, what: &str| (count > 0.0).then(|| format!("Trips that {what}: {}.", words::rounded(count)));
        let counts = [
            Some(format!(
                "{} of route, with shared track counted for each line, in {}.",
                app.parameters.read().units.length(summary.network.route_km()),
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
            .chain(summary.provenance.notes.iter().map(|note| note.text.clone()))
            .map(|note| view! { <li>{note}</li> })
            .collect_view();
        let review = app
            .is_own_city
            .get()
            .then(|| view! { <button on:click=app.sends(Command::Review(None))>"Review the files"</button> });
        Some(view! {
            <ul class="notes">{notes}</ul>
            <div class="row">
                {review}
                <button on:click=app.sends(Command::Export(Export::CleanFiles))>"Download clean files"</button>
                <button hidden=is_example on:click=app.sends(Command::AskToRemoveCity)>"Remove from the list"</button>
            </div>
        })
    };
    let template = |(name, text): (&'static str, &'static str)| view! { <button on:click=move |_| files::download_text(name, text)>{name}</button> };
    let addresses = RwSignal::new(app.peek(Session::link).files.addresses.join("\n"));
    let fetch = move |_| app.send(Command::FetchFiles(addresses.get().split_whitespace().map(str::to_owned).collect()));
    let name = app
        .memo(|session| session.workspace().current().city.own().and_then(|own| own.name.clone()).unwrap_or_default());
    let rename = move |event| app.send(Command::RenameCity(event_target_value(&event)));
    view! {
        <label class="stacked" hidden=move || !app.is_own_city.get()>"Name of this city"<input prop:value=name on:change=rename /></label>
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
