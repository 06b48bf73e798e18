//! The runners-up, and the chart of gain against length.

use leptos::prelude::*;
use nextline::internal::report::sentences;

use super::frontier::Frontier;
use crate::state::{App, Selection};

#[component]
pub fn Proposals(app: App) -> impl IntoView {
    let entry = move |selection: Selection, title: String, facts: String, badge: Option<&'static str>| {
        let own = selection.clone();
        view! {
            <li>
                <button aria-pressed=move || (*app.selecting.selection.read() == own).to_string() on:click=move |_| app.editing.select(selection.clone())>
                    <span class="title">{title}{badge.map(|badge| view! { <span class="badge">{badge}</span> })}</span>
                    <span class="muted">{facts}</span>
                </button>
            </li>
        }
    };
    let planned = move || {
        let (plan, city, parameters) = (app.planning.plan()?, app.cities.loaded.get()?, app.work.parameters.get());
        let entries = plan.proposals.iter().enumerate().map(|(rank, line)| {
            let facts = [
                sentences::gain(line.gain, &parameters),
                parameters.units.length(line.length_km),
                sentences::money(line.cost, &parameters),
            ];
            let badge = line.author.includes_greedy().then_some("the paper's");
            entry(
                Selection::Proposal(rank),
                sentences::title(&city.summary.network, &line.change.stops),
                facts.join(" · "),
                badge,
            )
        });
        Some(entries.collect_view())
    };
    let has_drawn = Memo::new(move |_| !app.work.drawn.read().0.is_empty());
    let drawn = move || {
        has_drawn.get().then(|| entry(Selection::Drawn, "Your line".to_owned(), "drawn or edited".to_owned(), None))
    };
    let count = move || app.planning.plan().map_or(0, |plan| plan.proposals.len()) + usize::from(has_drawn.get());
    let greedy_failure = move || {
        let sentence = sentences::greedy_failure(&*app.planning.plan()?)?;
        Some(view! { <p class="muted">{sentence}</p> })
    };
    let has_own_sites =
        move || app.cities.loaded.get().is_some_and(|city| !city.summary.network.site_marks.drawn.is_empty());
    view! {
        <section aria-label="Proposals" hidden=move || count() < 2 && app.planning.plan().is_none_or(|plan| plan.frontier.is_empty())>
            <h2>"Proposals, best first"</h2>
            <ol class="proposals">{planned}{drawn}</ol>
            <p class="muted" hidden=move || !has_own_sites()>"The stations that you placed draw riders from the sites near them, so these may differ from before."</p>
            {greedy_failure}
            <Frontier app />
        </section>
    }
}
