//! The review screen's questions about stations: unmatched names and joins.

use leptos::prelude::*;
use nextline::internal::city::{ChoiceKey, Flag, Network, StationId, words};
use nextline::internal::import::{Join, UnmatchedName};
use nextline::internal::reader::ChoiceEdit;
use nextline::internal::session::Command;

use super::review_draft::{city_part, part};
use crate::app::App;
use crate::widgets::{Fold, StationChoice, StationPicker, station_choices};

/// Each name has a list of all stations, so only the busiest are shown. Others come up as these are matched.
const MAX_UNMATCHED: usize = 12;

/// Returns the draft's network, and its stations to pick from.
fn stations(app: App) -> (Memo<Option<Network>>, Memo<Vec<StationChoice>>) {
    let network = city_part(app, |city| Some(city.network.clone()));
    (network, Memo::new(move |_| network.read().as_ref().map(station_choices).unwrap_or_default()))
}

fn text_id(network: Memo<Option<Network>>, station: Option<StationId>) -> Option<String> {
    Some(network.read().as_ref()?.stations().get(station?)?.id.clone())
}

/// Shows one of the user's choices, with a button that takes it back.
fn undo_chip(app: App, text: String, choice: Flag) -> impl IntoView {
    let (label, undo) = (format!("Undo: {text}"), Command::EditChoices(ChoiceEdit::Withdraw(vec![choice])));
    view! { <li class="chip"><bdi>{text}</bdi><button class="icon" aria-label=label on:click=app.sends(undo)>"×"</button></li> }
}

#[component]
pub fn Unmatched(app: App) -> impl IntoView {
    let (unmatched, matches) =
        (part(app, |draft| draft.review.unmatched.clone()), part(app, |draft| draft.set.choices.matches.clone()));
    let (network, choices) = stations(app);
    let name_of = move |id: &str| {
        network.read().as_ref().and_then(|network| Some(network.name(network.find(id)?))).unwrap_or(id).to_owned()
    };
    let row = move |UnmatchedName { name, trips, suggestions }| {
        let name = StoredValue::new(name);
        let take =
            move |id: String| app.send(Command::EditChoices(ChoiceEdit::Match { name: name.get_value(), station: id }));
        let suggest = move |id: String| {
            let station = name_of(&id);
            view! { <button aria-label=format!("{} is {station}", name.get_value()) on:click=move |_| take(id.clone())>{format!("{station}?")}</button> }
        };
        let pick = move |station: Option<StationId>| {
            if let Some(id) = text_id(network, station) {
                take(id);
            }
        };
        view! {
            <li>
                <p class="row spread"><bdi><b>{name.get_value()}</b></bdi><span class="muted">{format!("{} trips", words::rounded(trips))}</span></p>
                <div class="row">{suggestions.into_iter().take(3).map(suggest).collect_view()}<StationPicker label=format!("Station for {}", name.get_value()) choices on_pick=pick /></div>
            </li>
        }
    };
    let made = move |(name, id): (String, String)| {
        undo_chip(app, format!("{name} is {}", name_of(&id)), Flag::matching(&name, &id))
    };
    let summary = move || {
        let (names, trips) = (unmatched.read().len(), unmatched.read().iter().map(|name| name.trips).sum());
        if names == 0 {
            "Every name has its station.".to_owned()
        } else {
            format!("{} trips are left out until these are matched.", words::rounded(trips))
        }
    };
    view! {
        <div hidden=move || network.read().is_none() || unmatched.read().is_empty() && matches.read().is_empty()>
            <h3>{move || format!("Names that match no station ({})", unmatched.read().len())}</h3>
            <p>{summary}</p>
            <ul class="unmatched">{move || unmatched.get().into_iter().take(MAX_UNMATCHED).map(row).collect_view()}</ul>
            <ul class="chips">{move || matches.get().into_iter().map(made).collect_view()}</ul>
        </div>
    }
}

#[component]
pub fn Joins(app: App) -> impl IntoView {
    let (joins, added, splits) = (
        part(app, |draft| draft.review.joins.clone()),
        part(app, |draft| draft.set.choices.joins.clone()),
        part(app, |draft| draft.set.choices.splits.clone()),
    );
    let (network, choices) = stations(app);
    let joined = move |Join { name, parts, reason }| {
        let text = format!(": {} ({reason})", words::list(parts.iter().map(|part| &part.name), "and"));
        let parts = parts.into_iter().map(|part| part.id).collect();
        let split = app.sends(Command::EditChoices(ChoiceEdit::KeepApart { parts }));
        view! { <li><span><bdi><b>{name.clone()}</b></bdi>{text}</span><button aria-label=format!("Keep the parts of {name} apart") on:click=split>"Keep apart"</button></li> }
    };
    let ends = [(); 2].map(|()| RwSignal::new(None::<StationId>));
    let pair = move || {
        let [a, b] = ends.map(|end| text_id(network, end.get()));
        Some([a?, b?]).filter(|[a, b]| a != b)
    };
    let join = move |_| {
        if let Some(pair) = pair() {
            app.send(Command::EditChoices(ChoiceEdit::Join(pair)));
        }
        ends.iter().for_each(|end| end.set(None));
    };
    let picker = move |end: usize, label: &'static str| view! { <StationPicker label choices keep=ends[end] on_pick=move |station| ends[end].set(station) /> };
    let split_chip = move |id: String| undo_chip(app, format!("{id} is kept apart"), Flag::new(ChoiceKey::Split, id));
    let join_chip =
        move |[a, b]: [String; 2]| undo_chip(app, format!("{a} + {b}"), Flag::of_pair(ChoiceKey::Join, [&a, &b]));
    view! {
        <Fold title=move || format!("Joined stations ({})", joins.read().len())>
            <ul class="additions">{move || joins.get().into_iter().map(joined).collect_view()}</ul>
            <ul class="chips">{move || splits.get().into_iter().map(split_chip).collect_view()}{move || added.get().into_iter().map(join_chip).collect_view()}</ul>
            <div class="pair">{picker(0, "Join this station")}{picker(1, "With this one")}</div>
            <button disabled=move || pair().is_none() on:click=join>"Join them"</button>
        </Fold>
    }
}
