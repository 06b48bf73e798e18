//! Pinned lines side by side, and the paper's five cases.

use leptos::prelude::*;
use nextline::internal::city::{Modification, words};
use nextline::internal::drawing::series_colour;
use nextline::internal::params::StationList;
use nextline::internal::plan::{BrokenLimit, Proposal};
use nextline::internal::report::{sentences, tables};
use nextline::internal::session::{Command, Lane, Origin, Selection, Session};

use crate::app::{App, series_tag};
use crate::browser::files;
use crate::widgets::{Fold, ProgressBar, Swatch, open_when};

#[component]
pub fn Compare(app: App) -> impl IntoView {
    let pinned = app.pinned;
    let count = Memo::new(move |_| pinned.read().len());
    let is_open = open_when(move || count.get() > 0);
    let title = move || {
        if count.get() == 0 { "Compare lines".to_owned() } else { format!("Compare lines ({} pinned)", count.get()) }
    };
    let (is_running, share) =
        (app.memo(Session::is_comparing_cases), app.memo(|session| session.share_done(Lane::Batch).unwrap_or(1.0)));
    let scored = app.memo(|session| {
        let named = |line: &Modification| Some((line.name.clone(), session.pinned_scores(line)?));
        session.work().pinned.iter().map(named).collect::<Option<Vec<_>>>()
    });
    let download = move |_| {
        if let (Some(city), Some(lines)) = (app.city.get(), scored.get()) {
            let lines: Vec<_> = lines.into_iter().map(|(name, line)| (name, Proposal::clone(&line))).collect();
            files::download_text(
                "comparison.csv",
                &tables::comparison(&city.summary.network, &app.parameters.read(), &lines),
            );
        }
    };
    view! {
        <Fold title open=is_open>
            <p class="muted">"Pinned lines stay on the map, and are all scored under the parameters on screen."</p>
            <Show when=move || { count.get() > 0 }>
                <div class="scrolls"><table class="figures comparison">
                    <thead>
                        <tr>
                            <th scope="col">"Line"</th>
                            <th scope="col">{move || app.parameters.read().units.symbol()}</th>
                            <th scope="col">"Cost"</th>
                            <th scope="col">"Hours gained"</th>
                            <th scope="col">"Efficiency gain"</th>
                            <td></td>
                        </tr>
                    </thead>
                    <tbody>{move || pinned.get().into_iter().enumerate().map(|(index, line)| row(app, index, line)).collect_view()}</tbody>
                </table></div>
            </Show>
            <div class="row run">
                <button disabled=move || is_running.get() || app.inputs.read().is_none() on:click=app.sends(Command::ComparePaperCases)>"Compare the paper's five cases"</button>
                <button hidden=move || count.get() == 0 disabled=move || scored.read().is_none() on:click=download>"Table as CSV"</button>
                <Show when=move || is_running.get()>
                    <ProgressBar label="Running the paper's cases" share />
                    <button on:click=app.sends(Command::StopBatch)>"Stop comparing"</button>
                </Show>
            </div>
        </Fold>
    }
}

fn row(app: App, index: usize, line: Modification) -> impl IntoView {
    let name = line.name.clone();
    let selection = Selection::Line { origin: Origin::Pinned, kind: line.kind, stops: StationList(line.stops.clone()) };
    let (show, unpin) = (app.sends(Command::Select(selection)), app.sends(Command::Unpin(line.clone())));
    // A line that is built would be scored against itself.
    let is_built = app.scenario.read().modifications.iter().any(|built| built.is_same_track(&line));
    let scores = app.memo(move |session| session.pinned_scores(&line).filter(|_| !is_built));
    let figures = move || {
        let figures = scores.get().map(|line| {
            let length = words::fixed(line.length_km / app.parameters.read().units.km(), 1);
            [
                length,
                sentences::currency_prefix(&app.parameters.read()) + &words::short(line.cost_millions * 1e6),
                words::short(line.hours_gained),
                sentences::efficiency_gain(&line),
            ]
        });
        figures.unwrap_or_default().map(|figure| view! { <td>{figure}</td> })
    };
    let broken = move || {
        let limits = words::list(scores.get()?.broken_limits.iter().map(BrokenLimit::label), "and");
        (!limits.is_empty()).then(|| view! { <span class="muted">"breaks: "{limits.to_lowercase()}</span> })
    };
    view! {
        <tr>
            <th scope="row">
                <button class="plain" on:click=show><Swatch colour=series_colour(index) /><b>{series_tag(index)}</b>" "{name.clone()}</button>
                {broken}
                {is_built.then(|| view! { <span class="muted">"already built"</span> })}
            </th>
            {figures}
            <td><button class="icon" aria-label=format!("Unpin {name}") on:click=unpin>"×"</button></td>
        </tr>
    }
}
