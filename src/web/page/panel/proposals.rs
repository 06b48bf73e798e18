//! The runners-up, and the chart of gain against length.

use leptos::prelude::*;
use nextline::internal::params::Wording;
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, Selection};

use super::frontier::Frontier;
use crate::app::App;

#[component]
pub fn Proposals(app: App) -> impl IntoView {
    let entry = move |selection: Selection, title: String, facts: String, badge: Option<&'static str>| {
        let own = selection.clone();
        view! {
            <li>
                <button aria-pressed=move || (*app.selection.read() == own).to_string() on:click=app.sends(Command::Select(selection))>
                    <span class="title">{title}{badge.map(|badge| view! { <span class="badge">{badge}</span> })}</span>
                    <span class="muted">{facts}</span>
                </button>
            </li>
        }
    };
    let planned = move || {
        let (plan, city, parameters) = (app.plan.get()?, app.city.get()?, app.parameters.get());
        let entries = plan.proposals.iter().enumerate().map(|(rank, line)| {
            let facts = [
                sentences::gain(line.gain, &parameters),
                parameters.units.length(line.length_km),
                sentences::money(line.cost_millions, &parameters),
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
    let has_drawn = app.memo(|session| !session.work().drawn.0.is_empty());
    let drawn = move || {
        has_drawn.get().then(|| entry(Selection::Drawn, "Your line".to_owned(), "drawn or edited".to_owned(), None))
    };
    let count = move || app.plan.get().map_or(0, |plan| plan.proposals.len()) + usize::from(has_drawn.get());
    let greedy_failure = move || {
        let sentence = sentences::greedy_failure(&*app.plan.get()?, Wording::Labels)?;
        Some(view! { <p class="muted">{sentence}</p> })
    };
    let has_own_sites = move || app.city.get().is_some_and(|city| !city.summary.network.site_marks.drawn.is_empty());
    view! {
        <section aria-label="Proposals" hidden=move || count() < 2 && app.plan.get().is_none_or(|plan| plan.frontier.is_empty())>
            <h2>"Proposals, best first"</h2>
            <ol class="proposals">{planned}{drawn}</ol>
            <p class="muted" hidden=move || !has_own_sites()>"The stations that you placed draw riders from the sites near them, so these may differ from before."</p>
            {greedy_failure}
            <Frontier app />
        </section>
    }
}
