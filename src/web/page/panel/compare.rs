//! Pinned lines side by side, and the paper's five cases.

use leptos::prelude::*;
use nextline::internal::city::{NamedChange, words};
use nextline::internal::drawing::series_colour;
use nextline::internal::plan::BrokenLimit;
use nextline::internal::report::{sentences, tables};

use crate::browser::files::File;
use crate::state::{App, BatchKind, Selection, Step, series_tag};
use crate::widgets::{Fold, ProgressBar, Swatch, open_when};

#[component]
pub fn Compare(app: App) -> impl IntoView {
    let pinned = app.work.pinned;
    let count = Memo::new(move |_| pinned.read().len());
    let is_open = open_when(move || count.get() > 0);
    let title = move || {
        if count.get() == 0 { "Compare lines".to_owned() } else { format!("Compare lines ({} pinned)", count.get()) }
    };
    let is_running = Memo::new(move |_| app.batch.is_running(BatchKind::PaperCases));
    let scored = move || {
        pinned
            .read()
            .iter()
            .map(|line| Some((line.name.clone(), app.comparing.scores_of(line)?)))
            .collect::<Option<Vec<_>>>()
    };
    let download = move |_| {
        if let (Some(city), Some(lines)) = (app.cities.loaded.get(), scored()) {
            File::text(
                "comparison.csv",
                &tables::comparison(&city.summary.network, &app.work.parameters.read(), &lines),
            )
            .download();
        }
    };
    view! {
        <Fold title open=is_open>
            <p class="muted">"Pinned lines stay on the map, and are all scored under the parameters on screen."</p>
            <Show when=move || { count.get() > 0 }>
                <table class="figures comparison">
                    <thead>
                        <tr>
                            <th scope="col">"Line"</th>
                            <th scope="col">{move || app.work.parameters.read().units.symbol()}</th>
                            <th scope="col">"Cost"</th>
                            <th scope="col">"Hours gained"</th>
                            <th scope="col">"Efficiency gain"</th>
                            <td></td>
                        </tr>
                    </thead>
                    <tbody>{move || pinned.get().into_iter().enumerate().map(|(index, line)| row(app, index, line)).collect_view()}</tbody>
                </table>
            </Show>
            <div class="row run">
                <button disabled=move || is_running.get() || app.planning.inputs.read().is_none() on:click=move |_| app.comparing.compare_paper_cases()>"Compare the paper's five cases"</button>
                <button hidden=move || count.get() == 0 disabled=move || scored().is_none() on:click=download>"Table as CSV"</button>
                <Show when=move || is_running.get()>
                    <ProgressBar label="Running the paper's cases" share=app.batch.share_done />
                    <button on:click=move |_| app.batch.stop()>"Stop comparing"</button>
                </Show>
            </div>
        </Fold>
    }
}

fn row(app: App, index: usize, line: NamedChange) -> impl IntoView {
    let (name, line) = (line.name.clone(), StoredValue::new(line));
    let scores = Memo::new(move |_| app.comparing.scores_of(&line.read_value()));
    let figures = move || {
        let figures = scores.get().map(|line| {
            let length = words::fixed(line.length_km / app.work.parameters.read().units.km(), 1);
            [length, words::short(line.cost * 1e6), words::short(line.hours_gained), sentences::efficiency_gain(&line)]
        });
        figures.unwrap_or_default().map(|figure| view! { <td>{figure}</td> })
    };
    let broken = move || {
        let keys = words::list(scores.get()?.broken_limits.iter().map(BrokenLimit::key), "and");
        (!keys.is_empty()).then(|| view! { <span class="muted">"breaks "{keys}</span> })
    };
    let show = move |_| {
        if let Some(change) = app.comparing.resolve(&line.read_value()) {
            app.editing.select(Selection::Pinned(change));
        }
    };
    let unpin = move |_| app.work.edit(Step::Same, |work| work.pinned.retain(|pinned| *pinned != *line.read_value()));
    view! {
        <tr>
            <th scope="row">
                <button class="plain" on:click=show><Swatch colour=series_colour(index) /><b>{series_tag(index)}</b>" "{name.clone()}</button>
                {broken}
            </th>
            {figures}
            <td><button class="icon" aria-label=format!("Unpin {name}") on:click=unpin>"×"</button></td>
        </tr>
    }
}
