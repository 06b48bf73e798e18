//! The selected line: what it does in a planner's words, its scores, and what can be done with it.

use leptos::prelude::*;
use nextline::internal::plan::{Author, Failure, NoLine, Proposal};
use nextline::internal::report::sentences;

use super::stops::Stops;
use super::trip::TripComparison;
use super::why::Why;
use crate::state::{App, Explaining, Selection, Tool};
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn Line(app: App, why: Explaining) -> impl IntoView {
    let line = app.selecting.line;
    let has_line = Memo::new(move |_| line.read().is_some());
    let is_trip_open = RwSignal::new(false);
    Effect::new(move || {
        is_trip_open
            .maybe_update(|open| why.trip_ends.iter().any(|end| end.read().is_some()) && !std::mem::replace(open, true))
    });
    view! {
        <section class="line" aria-label="The line">
            <h2>{move || heading(app)}</h2>
            <div role="status">{move || outcome(app)}</div>
            <Actions app />
            <Stops app />
            {move || line.get().map(|line| scores(&line))}
            <div hidden=move || !has_line.get()>
                <Fold title="Why this line, and who gains"><Why app /></Fold>
                <Fold title="One trip, before and after" open=is_trip_open><TripComparison app why /></Fold>
            </div>
        </section>
    }
}

fn heading(app: App) -> &'static str {
    let author = app.selecting.line.get().map(|line| line.author);
    match (app.selecting.selection.get(), author) {
        (Selection::Drawn, _) => "Your line",
        (Selection::Other(Author::Drawn, _), _) => "A pinned line",
        (Selection::Other(..), _) => "The best line of its length",
        (_, None) if app.planning.is_running.get() => "Searching",
        (_, None) => "No line",
        (_, Some(Author::Greedy)) => "The paper's line",
        (Selection::Proposal(0), _) if app.planning.plan().is_some_and(|plan| plan.stopped_early) => {
            "The best line so far"
        }
        (Selection::Proposal(0), _) => "The best line found",
        (Selection::Proposal(_), _) => "A runner-up",
    }
}

fn outcome(app: App) -> AnyView {
    let say = |text: &str| view! { <p class="muted">{text.to_owned()}</p> }.into_any();
    let is_planned = matches!(app.selecting.selection.get(), Selection::Proposal(_));
    match (app.question.get(), app.selecting.line.get(), app.planning.answer.get()) {
        (None, ..) if !app.address.bad_fields.read().is_empty() => {
            say("Mend the value that is flagged, and the search goes on.")
        }
        (None, ..) => say("Waiting for the city…"),
        (Some(question), Some(line), answer) => {
            let (parameters, plan) = (app.parameters.get(), answer.and_then(Result::ok).filter(|_| is_planned));
            let stopped = plan
                .as_ref()
                .filter(|plan| plan.stopped_early)
                .map(|_| "Stopped early: a better line may exist.".to_owned());
            let broken = line.broken_limits.iter().map(|limit| limit.message.clone());
            let cautions = stopped.into_iter().chain(broken).chain(line.warnings.iter().cloned());
            view! {
                <p class="lead" class:worse={line.hours_saved() < 0.0 && line.gain < 0.0}>{sentences::lead(&question.city.summary, &parameters, &line)}</p>
                {sentences::verdict(&parameters, &line).map(|verdict| view! { <p class="verdict">{verdict}</p> })}
                {cautions.map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
            }
            .into_any()
        }
        (_, None, answer) if !is_planned => match (app.selecting.drawn.get(), answer) {
            (Err(unknown), _) => no_line(
                app,
                NoLine::because(format!("{unknown} Add the files of the city that the link was made for.")),
            ),
            _ if app.selecting.stops.read().len() < 2 => say("Pick two stations or more, on the map or from the list."),
            (_, Some(Err(Failure::NoLine(fault)))) => no_line(app, fault),
            _ => say("Scoring…"),
        },
        (_, None, Some(Err(Failure::NoLine(fault)))) => no_line(app, fault),
        (_, None, Some(Err(failure))) => say(&failure.to_string()),
        (_, None, _) => say("Looking for the best line…"),
    }
}

fn no_line(app: App, NoLine { message, remedy }: NoLine) -> AnyView {
    let button = (!remedy.is_empty()).then(|| {
        let apply = move |_| app.set_parameters(remedy.iter().map(|(key, value)| (key.as_str(), value.as_str())));
        view! { <button on:click=apply>"Make that change"</button> }
    });
    view! { <div class="notice error"><p>{message}</p>{button}</div> }.into_any()
}

pub fn scores(line: &Proposal) -> impl IntoView + use<> {
    let row = |[name, before, after, change]: [String; 4]| view! { <tr><th scope="row">{name}</th><td>{before}</td><td>{after}</td><td>{change}</td></tr> };
    view! {
        <table class="figures">
            <thead><tr><th scope="col">"Lower is better"</th><th scope="col">"Before"</th><th scope="col">"After"</th><th scope="col">"Change"</th></tr></thead>
            <tbody>{sentences::score_rows(line).map(row).collect_view()}</tbody>
        </table>
    }
}

#[component]
fn Actions(app: App) -> impl IntoView {
    let (stops, editing) = (app.selecting.stops, app.editing);
    let is_drawn = move || *app.selecting.selection.read() == Selection::Drawn;
    let lacks_line = move || app.selecting.line.read().is_none();
    let is_improving = Memo::new(move |_| editing.improving.read().is_some());
    let is_editing = move || matches!(editing.tool.get(), Some(Tool::Draw | Tool::Edit));
    let edit = move |_| if is_editing() { editing.tool.set(None) } else { app.start_editing(Tool::Edit, &stops.get()) };
    let has_history = move || editing.history.read().can_undo() || editing.history.read().can_redo();
    view! {
        <div class="row actions">
            <button aria-pressed=move || is_editing().to_string() disabled=move || lacks_line() && !is_drawn() on:click=edit>"Edit"</button>
            <button aria-pressed=move || app.is_pinned(&stops.read()).to_string() disabled=lacks_line on:click=move |_| app.toggle_pin(&stops.get())>"Pin"</button>
            <button title="Make it part of today's network, and find the line after it" disabled=lacks_line on:click=move |_| app.build(&stops.get())>"Build it"</button>
            <button disabled=move || app.question.read().is_none() on:click=move |_| app.start_editing(Tool::Draw, &[])>"Draw a line"</button>
        </div>
        <div class="row actions" hidden=move || !is_drawn() && !has_history()>
            <button hidden=move || !is_drawn() disabled=move || lacks_line() || is_improving.get() on:click=move |_| app.improve()>"Improve"</button>
            <button disabled=move || !editing.history.read().can_undo() on:click=move |_| app.undo()>"Undo"</button>
            <button disabled=move || !editing.history.read().can_redo() on:click=move |_| app.redo()>"Redo"</button>
            <button hidden=move || !is_drawn() on:click=move |_| app.discard_drawn()>"Discard"</button>
        </div>
        <Show when=move || is_improving.get()>
            <div class="row run">
                <ProgressBar label="Improving the line" share=Signal::derive(move || editing.improving.get().unwrap_or(1.0)) />
                <button on:click=move |_| editing.is_stopping.set(true)>"Stop improving"</button>
            </div>
        </Show>
    }
}
