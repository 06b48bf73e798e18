//! The side panel: the city, the answer, the choices behind it, and what can be done with it.

mod answer;
mod brief;
mod city;
mod compare;
mod doubts;
mod exports;
mod field;
mod files;
mod frontier;
mod goal;
mod headways;
mod line;
mod notices;
mod parameters;
mod presets;
mod proposals;
mod reasons;
mod review;
mod review_draft;
mod review_stations;
mod scenario;
mod stops;
mod sweep;
mod trip;

use leptos::prelude::*;

use crate::app::App;
pub use brief::PrintedBrief;

#[component]
pub fn Panel(app: App) -> impl IntoView {
    let is_reviewing = app.is_reviewing;
    view! {
        <div class="panel">
            <header class="masthead">
                <h1><img src="./icon.svg" alt="" width="26" height="26" />"Nextline"</h1>
                <exports::CopyLink app />
            </header>
            <notices::Notices app />
            <city::City app />
            <Show when=move || is_reviewing.get()><review::Review app /></Show>
            <div hidden=is_reviewing>
                <answer::Answer app />
                <goal::Goal app />
                <line::SelectedLine app />
                <proposals::Proposals app />
                <section class="folds" aria-label="More tools">
                    <compare::Compare app />
                    <sweep::SweepTool app />
                    <scenario::Scenario app />
                </section>
                <exports::Exports app />
            </div>
            <Credits app />
        </div>
    }
}

#[component]
fn Credits(app: App) -> impl IntoView {
    let credit = move || {
        app.city
            .get()?
            .summary
            .provenance
            .credit
            .clone()
            .map(|credit| view! { <p hidden=move || app.is_reviewing.get()>{credit}</p> })
    };
    view! {
        <footer class="muted">
            {credit}
            <p>"After "<cite>"An Algorithmic Approach to Line Construction in Existing Transit Networks"</cite>", by Zezhi Deng and Ruoxing Yang."</p>
        </footer>
    }
}
