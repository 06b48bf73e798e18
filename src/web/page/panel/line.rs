//! The selected line: a summary in one sentence, its scores, and what can be done with it.

use leptos::prelude::*;
use nextline::internal::city::{ChangeKind, CitySummary};
use nextline::internal::model;
use nextline::internal::params::Setting;
use nextline::internal::plan::{Author, PlanError, Proposal};
use nextline::internal::report::sentences;

use super::reasons::{Reasons, scores};
use super::stops::Stops;
use super::trip::TripComparison;
use crate::state::{App, Selection, Tool};
use crate::widgets::{Fold, ProgressBar, open_when};

#[component]
pub fn SelectedLine(app: App) -> impl IntoView {
    let line = app.selecting.proposal;
    let has_line = Memo::new(move |_| line.read().is_some());
    let is_trip_open = open_when(move || !app.explaining.trip_ends().is_empty());
    view! {
        <section class="line" aria-label="The line">
            <h2>{move || heading(app)}</h2>
            <div role="status">{move || summary_or_status(app)}</div>
            <Actions app />
            <Stops app />
            {move || line.get().map(|line| scores(&line))}
            <div hidden=move || !has_line.get()>
                <Fold title="Why this line, and who gains"><Reasons app /></Fold>
                <Fold title="One trip, before and after" open=is_trip_open><TripComparison app /></Fold>
            </div>
        </section>
    }
}

fn heading(app: App) -> &'static str {
    let author = app.selecting.proposal.get().map(|line| line.author);
    match (app.selecting.selection.get(), author) {
        (Selection::Drawn, _) => "Your line",
        (Selection::Pinned(_), _) => "A pinned line",
        (Selection::FrontierPoint(_), _) => "The best line of its length",
        (_, None) if app.planning.is_running.get() => "Searching",
        (_, None) => "No line",
        (_, Some(Author::Greedy)) => "The paper's line",
        (Selection::Proposal(0), _) if has_stopped_early(app) => "The best line so far",
        (Selection::Proposal(0), _) => "The best line found",
        (Selection::Proposal(_), _) => "A runner-up",
    }
}

fn has_stopped_early(app: App) -> bool {
    app.planning.plan().is_some_and(|plan| plan.stopped_early)
}

/// The result in a sentence, or why there is none.
fn summary_or_status(app: App) -> AnyView {
    let Some(inputs) = app.planning.inputs.get() else {
        return if app.form.has_errors() {
            status("Correct the highlighted value to continue.")
        } else {
            status(if app.selecting.is_drawn() && app.selecting.stops().len() > 1 {
                "Scoring…"
            } else {
                "Waiting for the city…"
            })
        };
    };
    let is_from_plan = matches!(app.selecting.selection.get(), Selection::Proposal(_));
    if let Some(line) = app.selecting.proposal.get() {
        return summary(app, &inputs.city.summary, &line, is_from_plan && has_stopped_early(app));
    }
    if !is_from_plan {
        if let Err(unknown) = app.selecting.drawn.get() {
            return error(app, format!("{unknown} Add the files of the city that the link was made for."), Vec::new());
        }
        if app.selecting.stops().len() < 2 {
            return status(match inputs.parameters.build {
                ChangeKind::NewLine => "Pick two stations or more, on the map or from the list.",
                ChangeKind::Extension => "Pick the terminus to extend from, and then the stations to run on to.",
            });
        }
    }
    match app.planning.result.get() {
        Some(Err(PlanError::NoLine(no_line))) => error(app, no_line.to_string(), no_line.remedy()),
        _ if !is_from_plan => status("Scoring…"),
        Some(Err(failure)) => status(&failure.to_string()),
        _ => status("Looking for the best line…"),
    }
}

fn status(text: &str) -> AnyView {
    view! { <p class="muted">{text.to_owned()}</p> }.into_any()
}

fn summary(app: App, city: &CitySummary, line: &Proposal, has_stopped_early: bool) -> AnyView {
    let parameters = app.work.parameters.get();
    let mut cautions = Vec::new();
    if has_stopped_early {
        cautions.push("Stopped early: a better line may exist.".to_owned());
    }
    cautions.extend(line.broken_limits.iter().map(ToString::to_string));
    cautions.extend(line.warnings.iter().map(ToString::to_string));
    view! {
        <p class="lead" class:worse={line.hours_gained < 0.0 && line.gain < 0.0}>{sentences::lead(city, &parameters, line)}</p>
        {sentences::newly_within_walk(line).into_iter().chain(sentences::verdict(&parameters, line)).map(|said| view! { <p class="verdict">{said}</p> }).collect_view()}
        <p class="muted">{model::limitations(&parameters)}</p>
        {cautions.into_iter().map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
    }
    .into_any()
}

fn error(app: App, message: String, remedy: Vec<Setting>) -> AnyView {
    let button = (!remedy.is_empty())
        .then(|| view! { <button on:click=move |_| app.form.apply(&remedy)>"Make that change"</button> });
    view! { <div class="notice error"><p>{message}</p>{button}</div> }.into_any()
}

#[component]
fn Actions(app: App) -> impl IntoView {
    let (editing, selecting, workspace) = (app.editing, app.selecting, app.work.workspace);
    let is_drawn = move || selecting.is_drawn();
    let lacks_line = move || selecting.proposal.read().is_none();
    let is_improving = Memo::new(move |_| editing.improving.read().is_some());
    let edit = move |_| {
        if editing.is_editing_line() { editing.tool.set(None) } else { editing.edit_selected() }
    };
    let is_pinned = move || selecting.change.get().is_some_and(|change| app.comparing.is_pinned(&change));
    let pin = move |_| {
        if let Some(change) = selecting.change.get() {
            app.comparing.toggle_pin(&change);
        }
    };
    let (can_undo, can_redo) = (move || workspace.read().can_undo(), move || workspace.read().can_redo());
    view! {
        <div class="row actions">
            <button aria-pressed=move || editing.is_editing_line().to_string() disabled=move || lacks_line() && !is_drawn() on:click=edit>"Edit"</button>
            <button aria-pressed=move || is_pinned().to_string() disabled=lacks_line on:click=pin>"Pin"</button>
            <button title="Make it part of today's network, and find the line after it" disabled=lacks_line on:click=move |_| editing.build_selected()>"Build it"</button>
            <button disabled=move || app.planning.inputs.read().is_none() on:click=move |_| editing.start(Tool::Draw, &[])>{move || if app.work.parameters.read().build == ChangeKind::Extension { "Draw an extension" } else { "Draw a line" }}</button>
        </div>
        <div class="row actions" hidden=move || !is_drawn() && !can_undo() && !can_redo()>
            <button hidden=move || !is_drawn() disabled=move || lacks_line() || is_improving.get() on:click=move |_| editing.improve()>"Improve"</button>
            <button disabled=move || !can_undo() on:click=move |_| app.work.undo()>"Undo"</button>
            <button disabled=move || !can_redo() on:click=move |_| app.work.redo()>"Redo"</button>
            <button hidden=move || !is_drawn() on:click=move |_| editing.discard_drawn()>"Discard"</button>
        </div>
        <Show when=move || is_improving.get()>
            <div class="row run">
                <ProgressBar label="Improving the line" share=Signal::derive(move || editing.improving.get().unwrap_or(1.0)) />
                <button on:click=move |_| editing.is_stopping.set(true)>"Stop improving"</button>
            </div>
        </Show>
    }
}
