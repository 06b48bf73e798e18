//! One trip today, and with the selected line.

use leptos::prelude::*;
use nextline::internal::city::Network;
use nextline::internal::report::sentences;
use nextline::internal::score::Trip;

use crate::app::{App, TripEnd};
use crate::widgets::StationPicker;

#[component]
pub fn TripComparison(app: App) -> impl IntoView {
    let choices = app.station_choices;
    let picker = move |end: TripEnd, label: &'static str| view! { <StationPicker label choices keep=app.explaining.trip_end(end).station on_pick=move |station| app.explaining.set_trip_end(end, station) /> };
    let trips = move || {
        let (trip, city) = (app.explaining.trip.get()?, app.city.get()?);
        let network = &city.summary.network;
        Some([route(network, "Today", &trip.before), route(network, "With the line", &trip.after)])
    };
    view! {
        <div class="pair">{picker(TripEnd::Origin, "Trip from")}{picker(TripEnd::Destination, "Trip to")}</div>
        <div class="trips" aria-live="polite">{trips}</div>
    }
}

fn route(network: &Network, when: &'static str, trip: &Trip) -> impl IntoView + use<> {
    let legs = trip.legs.iter().map(|leg| view! { <li class:muted=!leg.is_ride()>{sentences::leg(network, leg)}</li> });
    view! {
        <p><strong>{when}": "</strong>{sentences::trip(trip)}</p>
        <ol class="notes">{legs.collect_view()}</ol>
    }
}
