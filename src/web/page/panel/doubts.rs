//! What looks wrong in a city, each with its place on the map and its fixes.

use leptos::prelude::*;
use nextline::internal::city::{Doubt, Fix};
use nextline::internal::reader::ChoiceEdit;
use nextline::internal::session::Command;

use crate::app::App;

/// More doubts would bury the rest of the panel. Others come up as these are settled.
const FIRST_SHOWN: usize = 6;

#[component]
pub fn Doubts(app: App, #[prop(into)] doubts: Signal<Vec<Doubt>>) -> impl IntoView {
    let shows_all = RwSignal::new(false);
    let fix_button = move |label: String, fixes: Vec<Fix>| {
        view! { <button disabled=app.is_reading on:click=app.sends(Command::EditChoices(ChoiceEdit::Fix(fixes)))>{label}</button> }
    };
    let item = move |doubt: Doubt| {
        let fixes =
            doubt.fixes.iter().cloned().chain([doubt.acceptance()]).map(|fix| fix_button(fix.label.clone(), vec![fix]));
        let stations = StoredValue::new(doubt.stations.clone());
        let is_shown = move || (*app.explaining.shown_doubt.read() == *stations.read_value()).to_string();
        let show = move |_| app.explaining.shown_doubt.set(stations.get_value());
        view! {
            <li>
                <p>{doubt.finding.clone()}</p>
                <div class="row">
                    {(!doubt.stations.is_empty()).then(|| view! { <button aria-pressed=is_shown on:click=show>"Show on the map"</button> })}
                    {fixes.collect_view()}
                </div>
            </li>
        }
    };
    let items = move || {
        let count = if shows_all.get() { usize::MAX } else { FIRST_SHOWN };
        doubts.get().into_iter().take(count).map(item).collect_view()
    };
    let join_all = move || {
        let joins: Vec<Fix> =
            doubts.get().into_iter().filter_map(|it| it.fixes.into_iter().next().filter(Fix::is_join)).collect();
        (joins.len() > 2).then(|| fix_button(format!("Join all {} pairs", joins.len()), joins))
    };
    view! {
        <ul class="doubts" aria-label="Doubts">{items}</ul>
        <div class="row">
            <button hidden=move || shows_all.get() || doubts.read().len() <= FIRST_SHOWN on:click=move |_| shows_all.set(true)>
                {move || format!("List all {}", doubts.read().len())}
            </button>
            {join_all}
        </div>
    }
}
