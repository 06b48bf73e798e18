//! What the user has added to the city: lines taken as built, planned stations, and areas closed to new stations.

use leptos::prelude::*;
use nextline::internal::city::{Demand, Modification, PlannedDemand, PlannedStation, Position, words};
use nextline::internal::session::{Command, Session, StationDemand, Tool};

use crate::app::App;
use crate::browser::files;
use crate::widgets::{Fold, open_when};

#[component]
pub fn Scenario(app: App) -> impl IntoView {
    let (scenario, site) = (app.scenario, app.memo(Session::new_station));
    let count = Memo::new(move |_| {
        scenario.read().modifications.len() + scenario.read().planned.len() + scenario.read().closed_areas.len()
    });
    let is_open = open_when(move || site.read().is_some() || count.get() > 0);
    let title = move || {
        if count.get() == 0 {
            "Built lines, planned stations and closed areas".to_owned()
        } else {
            format!("Built lines, planned stations and closed areas ({})", count.get())
        }
    };
    let built = move |line: Modification| {
        let (name, label) = (
            format!("{}, with {}", line.name, words::count(line.stops.len(), "stop")),
            format!("Take back {}", line.name),
        );
        view! { <li><bdi>{name}</bdi><button aria-label=label on:click=app.sends(Command::TakeBack(line.name))>"Take back"</button></li> }
    };
    let planned = move |station: PlannedStation| {
        let trips = match &station.demand {
            PlannedDemand::Estimated(trips) => format!("{} estimated trips", words::rounded(*trips)),
            PlannedDemand::Given(rows) => {
                format!("{} trips from a file", words::rounded(rows.iter().map(|row| row.trips).sum()))
            }
        };
        let (name, label) = (station.name.clone(), format!("Remove {}", station.name));
        view! { <li><span><bdi>{name}</bdi>", with "{trips}</span><button aria-label=label on:click=app.sends(Command::RemovePlanned(station.id))>"Remove"</button></li> }
    };
    let closed = move |position: usize| {
        let name = format!("Closed area {}", position + 1);
        let reopen = app.sends(Command::ReopenArea(position));
        view! { <li><span>{name.clone()}</span><button aria-label=format!("Remove {name}") on:click=reopen>"Remove"</button></li> }
    };
    let by_position = move |_| {
        app.send(Command::PlaceStation(app.city.get().map(|city| city.summary.network.stations().raw[0].position)))
    };
    view! {
        <Fold title open=is_open>
            <p class="muted"><strong>"Build it"</strong>" makes a line part of today's network. A planned station has demand, and no line until one is proposed for it."</p>
            <ul class="additions">
                {move || scenario.get().modifications.into_iter().map(built).collect_view()}
                {move || scenario.get().planned.into_iter().map(planned).collect_view()}
                {move || (0..scenario.read().closed_areas.len()).map(closed).collect_view()}
            </ul>
            <div class="row" hidden=move || site.read().is_some()>
                <button on:click=app.sends(Command::UseTool(Some(Tool::PlaceStation)))>"Place a station on the map"</button>
                <button on:click=by_position>"Type its position"</button>
                <button on:click=app.sends(Command::UseTool(Some(Tool::CloseArea)))>"Mark an area where no station may go"</button>
            </div>
            {move || site.get().map(|site| view! { <StationForm app site /> })}
        </Fold>
    }
}

#[component]
fn StationForm(app: App, site: Position) -> impl IntoView {
    let typical =
        app.city.get_untracked().map_or(0.0, |city| 2.0 * city.summary.trips / city.summary.station_count() as f64);
    let [name, lat, lon, trips, error] = [
        "New station".to_owned(),
        format!("{:.5}", site.lat),
        format!("{:.5}", site.lon),
        format!("{:.0}", typical.max(1.0)),
        String::new(),
    ]
    .map(RwSignal::new);
    let (name_input, file) = (NodeRef::<leptos::html::Input>::new(), RwSignal::new(None));
    name_input.on_load(|input| request_animation_frame(move || _ = input.focus()));
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let number = |text: RwSignal<String>| text.read().trim().parse().unwrap_or(f64::NAN);
        let (position, trips, name) =
            (Position { lon: number(lon), lat: number(lat) }, number(trips), name.read().trim().to_owned());
        let checks = [
            (!name.is_empty(), "Give the station a name."),
            (position.is_on_earth(), "Give a latitude from −90 to 90 and a longitude from −180 to 180, in degrees."),
            ((0.0..=Demand::MAX_TRIPS).contains(&trips), "Give the trips as a number, with no commas."),
        ];
        let failed = checks.into_iter().find(|(holds, _)| !holds);
        error.set(failed.map_or("", |(_, advice)| advice).to_owned());
        if failed.is_some() {
            return;
        }
        let demand = file.get().map_or(StationDemand::Trips(trips), StationDemand::File);
        app.send(Command::PlanStation { name, position, demand });
    };
    let refusal = app.memo(|session| session.station_error().map(str::to_owned));
    let on_file = move |event| {
        file.set(
            event_target::<web_sys::HtmlInputElement>(&event)
                .files()
                .and_then(|files| files.get(0))
                .map(files::of_js_file),
        )
    };
    view! {
        <form on:submit=submit>
            <label class="stacked">"Station's name"<input node_ref=name_input bind:value=name /></label>
            <div class="pair">
                <label class="stacked">"Latitude"<input bind:value=lat /></label>
                <label class="stacked">"Longitude"<input bind:value=lon /></label>
            </div>
            <label class="stacked">"Trips to and from it, shared out by estimate"<input disabled=move || file.read().is_some() bind:value=trips /></label>
            <label class="stacked">"Or its demand, as a table of origin, destination and trips"<input type="file" on:change=on_file /></label>
            <p class="error-text" aria-live="polite">{error}{refusal}</p>
            <div class="row">
                <button class="primary">"Add the station"</button>
                <button type="button" on:click=app.sends(Command::PlaceStation(None))>"Cancel"</button>
            </div>
        </form>
    }
}
