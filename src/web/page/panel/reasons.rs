//! Why a line is worth what it is: who rides it, who gains, and what each stop adds.

use leptos::prelude::*;
use nextline::internal::city::CitySummary;
use nextline::internal::params::Parameters;
use nextline::internal::plan::{Proposal, tasks};
use nextline::internal::report::{self, sentences};
use nextline::internal::score::SAVING_BANDS_MINUTES;

use crate::app::App;
use crate::widgets::percent;

#[component]
pub fn Reasons(app: App) -> impl IntoView {
    let contributions = app.watch(move || Some(tasks::ExplainStops { change: app.settled.get()?.change.clone() }));
    move || {
        let (line, city, parameters) = (app.selected_scores.get()?, app.city.get()?, app.parameters.get());
        let rows = line.change.stops.iter().zip(&line.ridership.boardings).enumerate().map(|(position, (&stop, &boardings))| {
            let hours = move || contributions.read().as_ref().and_then(|hours| hours.get(position).copied()).map_or("…".to_owned(), sentences::forecast);
            view! { <tr><th scope="row"><bdi>{city.summary.network.name(stop).to_owned()}</bdi></th><td>{sentences::forecast(line.ridership.entries[position])}</td><td>{sentences::forecast(boardings)}</td><td>{hours}</td></tr> }
        });
        Some(view! {
            {reasons(&city.summary, &parameters, &line)}
            <h3>"What each stop adds"</h3>
            <table class="figures">
                <thead><tr><th scope="col">"Station"</th><th scope="col">"Entries"</th><th scope="col">"Boardings"</th><th scope="col">"Hours lost without it"</th></tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
            <p class="muted">"Entries are trips that enter the network there. Boardings are onto the new track, changes included."</p>
        })
    }
}

/// Draws the part that the printed brief has too.
pub fn reasons(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> impl IntoView + use<> {
    let savers = line.ridership.savings.riders_by_band;
    let most = savers.into_iter().fold(0.0, f64::max);
    let bars = savers.into_iter().enumerate().map(|(band, riders)| {
        let minutes = match (SAVING_BANDS_MINUTES[band], SAVING_BANDS_MINUTES.get(band + 1)) {
            (0.0, Some(most)) => format!("under {most} min"),
            (least, Some(most)) => format!("{least} to {most} min"),
            (least, None) => format!("{least} min or more"),
        };
        view! { <tr><th scope="row">{minutes}</th><td class="bar"><span style:width=percent(riders / most)></span></td><td>{sentences::forecast(riders)}</td></tr> }
    });
    let estimated = if city.has_estimated_demand() { " (estimated)" } else { "" };
    view! {
        <ul class="notes">{sentences::reasons(&city.network, line).into_iter().map(|reason| view! { <li>{reason}</li> }).collect_view()}</ul>
        <table class="figures histogram">
            <caption>{format!("Riders by the time that they save{estimated}")}</caption>
            <tbody>{bars.collect_view()}</tbody>
        </table>
        <h3>"Rough payback"</h3>
        <p>{report::payback(city, parameters, line)}</p>
    }
}

pub fn scores(line: &Proposal) -> impl IntoView + use<> {
    let row = |[name, before, after, change]: [String; 4]| view! { <tr><th scope="row">{name}</th><td>{before}</td><td>{after}</td><td>{change}</td></tr> };
    view! {
        <table class="figures">
            <thead><tr><th scope="col">"Lower is better"</th><th scope="col">"Before"</th><th scope="col">"After"</th><th scope="col">"Change"</th></tr></thead>
            <tbody>{sentences::score_rows(line).map(row).collect_view()}</tbody>
        </table>
    }
}
