//! Whether a line holds under other assumptions: a sweep, its heat map, and the links that keep being chosen.

use leptos::prelude::*;
use nextline::internal::city::words;
use nextline::internal::params::{DECLARATIONS, Declaration, Parameters, Setting, Wording};
use nextline::internal::plan::{Axis, Cell, Sweep};
use nextline::internal::report::{sentences, tables};
use nextline::internal::session::{Command, Lane, Session};

use crate::app::{App, MapLayer};
use crate::browser::files;
use crate::widgets::{Fold, ProgressBar, percent};

#[derive(Clone, Copy)]
struct AxisFields {
    /// The key of the swept parameter, which is empty if there is none.
    key: RwSignal<String>,
    /// The values as the user typed them.
    values: RwSignal<String>,
}

#[component]
pub fn SweepTool(app: App) -> impl IntoView {
    let fields = [("max-length", "10..30:5"), ("", "")].map(|(key, values)| AxisFields {
        key: RwSignal::new(key.to_owned()),
        values: RwSignal::new(values.to_owned()),
    });
    let error = RwSignal::new(String::new());
    let (is_running, share) =
        (app.memo(Session::is_sweeping), app.memo(|session| session.share_done(Lane::Batch).unwrap_or(1.0)));
    let run = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let axes = fields
            .iter()
            .filter(|axis| !axis.key.read().is_empty())
            .map(|axis| Axis::new(&axis.key.read(), &axis.values.read()));
        match axes.collect::<Result<_, _>>().and_then(Sweep::new) {
            Ok(sweep) => {
                error.set(String::new());
                app.send(Command::RunSweep(sweep));
            }
            Err(cause) => error.set(cause.for_page()),
        }
    };
    let download = move |_| {
        if let Some(sweep) = app.sweep.get() {
            files::download_text("sweep.csv", &tables::sweep(&sweep));
        }
    };
    let shows_consensus = move || app.explaining.layer.get() == MapLayer::Consensus;
    view! {
        <Fold title="Sweep: does it hold under other assumptions?">
            <form on:submit=run>
                <p class="muted">"Give a list, as in 1.2,1.5,2, or a range and its step, as in 10..30:5. Lengths are km unless they end in mi."</p>
                {axis(app, fields[0], "First", None)}
                {axis(app, fields[1], "Second", Some("No second parameter"))}
                <p class="error-text" aria-live="polite">{error}</p>
                <div class="row run">
                    <button disabled=move || is_running.get() || app.inputs.read().is_none()>"Run the sweep"</button>
                    <Show when=move || is_running.get()>
                        <button type="button" on:click=app.sends(Command::StopBatch)>"Stop the sweep"</button>
                        <ProgressBar label="Sweeping" share />
                    </Show>
                </div>
            </form>
            {move || app.sweep.get().map(|sweep| results(app, &sweep))}
            <div class="row" hidden=move || app.sweep.get().is_none()>
                <button aria-pressed=move || shows_consensus().to_string() on:click=move |_| app.explaining.layer.set(if shows_consensus() { MapLayer::Lines } else { MapLayer::Consensus })>
                    "Show the consensus"
                </button>
                <button on:click=download>"Sweep as CSV"</button>
            </div>
        </Fold>
    }
}

fn axis(
    app: App,
    AxisFields { key, values }: AxisFields,
    ordinal: &str,
    none: Option<&'static str>,
) -> impl IntoView + use<> {
    let option = move |own: &'static str, label: &'static str| view! { <option value=own prop:selected=move || *key.read() == own>{label}</option> };
    let on_change = move |event| {
        key.set(event_target_value(&event));
        values.set(
            Declaration::of(&key.read())
                .map(|declared| Axis::suggestion(declared, &app.parameters.read()))
                .unwrap_or_default(),
        );
    };
    view! {
        <div class="pair">
            <select aria-label=format!("{ordinal} parameter to sweep") on:change=on_change>
                {none.map(|label| option("", label))}
                {DECLARATIONS.iter().filter(|declared| Axis::can_vary(declared)).map(|declared| option(declared.key, declared.label)).collect_view()}
            </select>
            <input aria-label=format!("{ordinal} parameter's values") spellcheck="false" disabled=move || key.read().is_empty() bind:value=values />
        </div>
    }
}

/// Draws a bar for each value of one parameter, or a heat map of two.
fn results(app: App, sweep: &Sweep) -> impl IntoView + use<> {
    let (rows, columns) = (&sweep.axes[0], sweep.axes.get(1));
    let most =
        sweep.cells.iter().filter_map(|cell| cell.line.as_ref().ok()).fold(0.0, |most, line| line.gain.max(most));
    let width = columns.map_or(1, |axis| axis.values.len());
    let heading = columns.map(|axis| {
        let values = axis.values.iter().map(|value| view! { <th scope="col">{value.clone()}</th> });
        view! { <thead><tr><td></td>{values.collect_view()}</tr></thead> }
    });
    let body = rows.values.iter().enumerate().map(|(row, value)| {
        let cells = (0..width).map(|column| view! { <td>{sweep.cells.get(row * width + column).map(|done| cell(app, sweep, done, most))}</td> });
        view! { <tr><th scope="row">{value.clone()}</th>{cells.collect_view()}</tr> }
    });
    let name = |axis: &Axis| Wording::Labels.name(axis.key);
    let by = columns.map_or(name(rows), |columns| format!("{} (down) and {} (across)", name(rows), name(columns)));
    let unit = if sweep.axes.iter().any(|axis| axis.key == "objective") {
        "gain".to_owned()
    } else {
        sentences::gain_unit(&app.parameters.read())
    };
    view! {
        <div class="scrolls">
            <table class="figures sweep" class:heat=columns.is_some()>
                <caption>{format!("The best line's {unit}, by {by}. Pick one to use its parameters.")}</caption>
                {heading}
                <tbody>{body.collect_view()}</tbody>
            </table>
        </div>
    }
}

fn cell(app: App, sweep: &Sweep, cell: &Cell, most: f64) -> impl IntoView + use<> {
    let settings: Vec<Setting> =
        sweep.axes.iter().zip(cell.values.clone()).map(|(axis, value)| Setting { key: axis.key, value }).collect();
    let shown = Parameters { units: app.parameters.read().units, ..cell.parameters.clone() };
    let (figure, name, share) = match &cell.line {
        Ok(line) => (
            words::short(sentences::gain_figure(line.gain, &shown)),
            sentences::title(&cell.city.network, &line.change.stops),
            line.gain / most,
        ),
        Err(_) => ("–".to_owned(), "no line".to_owned(), 0.0),
    };
    let own = cell.parameters.clone();
    let is_in_use = move || app.inputs.read().as_ref().is_some_and(|inputs| inputs.parameters == own).to_string();
    let apply = app.sends(Command::ApplySettings(settings));
    view! {
        <button title=name.clone() aria-pressed=is_in_use style=("--share", percent(share)) on:click=apply>
            <span class="name">{name.clone()}</span>" "<b>{figure}</b>
        </button>
    }
}
