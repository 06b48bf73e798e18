//! One trip today, and with the selected line.

use leptos::prelude::*;
use nextline::internal::city::{Network, words};
use nextline::internal::report::sentences;
use nextline::internal::score::Trip;

use crate::state::{App, Explaining};
use crate::widgets::{StationPicker, station_choices};

#[component]
pub fn TripComparison(app: App, why: Explaining) -> impl IntoView {
    let choices = Signal::derive(move || {
        app.cities.shown.get().map(|city| station_choices(&city.summary.network)).unwrap_or_default()
    });
    let picker = move |end: usize, label: &'static str| view! { <StationPicker label choices keep=why.trip_ends[end] on_pick=move |station| why.set_trip_end(end, station) /> };
    let trips = move || {
        let ([before, after], city) = (why.trip.get()?, app.cities.shown.get()?);
        let network = &city.summary.network;
        Some([route(network, "Today", &before), route(network, "With the line", &after)])
    };
    view! {
        <div class="pair">{picker(0, "Trip from")}{picker(1, "Trip to")}</div>
        <div class="trips" aria-live="polite">{trips}</div>
    }
}

fn route(network: &Network, when: &'static str, trip: &Trip) -> impl IntoView + use<> {
    let minutes = words::fixed(trip.minutes, usize::from(trip.minutes < 10.0));
    let summary = match trip.legs.len() {
        0 => format!("no route, counted as {minutes} min"),
        1 => format!("{minutes} min, no change"),
        legs => format!("{minutes} min, {}", words::count(legs - 1, "change")),
    };
    let legs = trip.legs.iter().map(|(line, stations)| {
        let name = line.and_then(|line| network.lines().get(line)).map_or("The new line", |line| &line.name).to_owned();
        view! { <li><bdi>{name}</bdi>": "{sentences::title(network, stations)}</li> }
    });
    view! {
        <p><strong>{when}": "</strong>{summary}</p>
        <ol class="notes">{legs.collect_view()}</ol>
    }
}
