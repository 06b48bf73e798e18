//! The city on screen, and the ways to another.

use leptos::prelude::*;
use nextline::internal::city::{DemandKind, words};
use nextline::internal::import::templates;
use nextline::internal::report::sentences;

use crate::browser::files::{self, File};
use crate::state::{App, OWN};
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn City(app: App) -> impl IntoView {
    let option = move |(key, name): (String, String)| {
        let own_key = key.clone();
        let is_chosen = move || app.cities.base.read().as_ref().is_some_and(|base| base.key == own_key);
        view! { <option value=key prop:selected=is_chosen>{name}</option> }
    };
    let options = move || {
        app.saving.own_project.track();
        let own_name = app.cities.own.get().map_or("Your city".to_owned(), |own| own.summary.name().to_owned());
        let own = app.has_own_city().then(|| (OWN.to_owned(), own_name));
        own.into_iter()
            .chain(app.cities.examples.get().into_iter().map(|example| (example.id, example.name)))
            .map(option)
            .collect_view()
    };
    let is_reviewing = move || app.importing.draft.read().is_some();
    let facts = move || {
        app.cities.shown.get().map_or("Opening the city…".to_owned(), |city| sentences::city(&city.summary) + ".")
    };
    let is_reading = Memo::new(move |_| app.importing.reading.read().is_some());
    let reading = move || app.importing.reading.get().unwrap_or_default();
    view! {
        <section aria-label="City">
            <h2 class="unseen">"City"</h2>
            <div class="row spread">
                <select class="city" aria-label="City" disabled=is_reviewing on:change=move |event| app.choose_city(&event_target_value(&event))>{options}</select>
                <label class="button">
                    "Add files"
                    <input class="unseen" type="file" multiple on:change=move |event| app.add_files(files::chosen(&event_target(&event))) />
                </label>
            </div>
            <Show when=move || is_reading.get()>
                <div class="reading row spread" class:quiet=is_reviewing>
                    <span role="status">{move || format!("Reading {}…", reading().0)}</span>
                    <ProgressBar label="Reading the files" share=Signal::derive(move || reading().1) />
                    <button on:click=move |_| app.cancel_import()>"Cancel"</button>
                </div>
            </Show>
            <div hidden=is_reviewing>
                <p class="facts">{facts}" "<span class="muted">"Drop in your own city's files: they never leave this tab."</span></p>
                <Shortfalls app />
                <Fold title="About the data"><About app /></Fold>
            </div>
        </section>
    }
}

/// What makes the figures less than they seem, which is never folded away.
#[component]
fn Shortfalls(app: App) -> impl IntoView {
    move || {
        let city = app.cities.shown.get()?;
        let unmatched = city.summary.origin.unmatched_trips();
        (unmatched > 0.0).then(|| view! { <p class="caution">{format!("{} more trips are left out, since their names match no station.", words::rounded(unmatched))}</p> })
    }
}

#[component]
fn About(app: App) -> impl IntoView {
    let notes = move || {
        let city = app.cities.shown.get()?;
        let (summary, base) = (&city.summary, city.base.clone());
        let trips = |count: f64, what: &str| (count > 0.0).then(|| format!("{} trips {what}.", words::rounded(count)));
        let counts = [
            Some(format!(
                "{} of route, in {}.",
                app.parameters.read().units.length(summary.network.route_km()),
                words::count(summary.network.pieces().len(), "connected piece")
            )),
            trips(summary.unserved_trips, "have no route today"),
            trips(summary.origin.same_station_trips, "end where they start, and are left out"),
            (summary.origin.demand == DemandKind::Estimated)
                .then(|| "Estimated demand is good for exploring, and no basis for a decision.".to_owned()),
        ];
        let notes = counts
            .into_iter()
            .flatten()
            .chain(summary.origin.notes.iter().cloned())
            .map(|note| view! { <li>{note}</li> })
            .collect_view();
        let review = (!base.files.is_empty()).then(|| {
            let base = base.clone();
            view! { <button on:click=move |_| app.review_again(base.files.clone(), base.choices.clone())>"Review the files"</button> }
        });
        Some(view! {
            <ul class="notes">{notes}</ul>
            <div class="row">{review}<button on:click=move |_| app.download_clean(base.packed.clone())>"Download clean files"</button></div>
        })
    };
    let template = |(name, text): (&'static str, &'static str)| view! { <button on:click=move |_| File::text(name, text).download()>{name}</button> };
    let addresses = RwSignal::new(app.address.link.read_untracked().data.join("\n"));
    let fetch = move |_| app.fetch_data(addresses.read().split_whitespace().map(str::to_owned).collect());
    view! {
        {notes}
        <h3>"Your own city"</h3>
        <p>"Add GeoJSON, a GTFS zip or tables of stations, with demand as CSV or a spreadsheet, as they were published. Or start from a template:"</p>
        <div class="row">{templates().map(template).collect_view()}</div>
        <label class="stacked">
            "Addresses of data files, one a line. Links then carry them."
            <textarea rows="2" bind:value=addresses></textarea>
        </label>
        <button disabled=move || addresses.read().trim().is_empty() on:click=fetch>"Fetch"</button>
    }
}
