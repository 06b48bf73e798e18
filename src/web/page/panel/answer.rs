//! The selected line in a planner's words and key figures, or why there is none.

use leptos::prelude::*;
use nextline::internal::city::{ChangeKind, CitySummary, words};
use nextline::internal::model;
use nextline::internal::params::{Parameters, Setting};
use nextline::internal::plan::{Author, PlanError, Proposal};
use nextline::internal::report::{self, KeyFigure, sentences};

use crate::state::{App, Selection};

#[component]
pub fn Answer(app: App) -> impl IntoView {
    // Figures that change every moment are not read out.
    let is_provisional = move || app.selecting.provisional.read().is_some().to_string();
    view! {
        <section class="line answer" aria-label="The answer">
            <h2>{move || heading(app)}</h2>
            <div role="status" aria-busy=is_provisional>{move || summary_or_status(app)}</div>
        </section>
    }
}

pub fn key_figures(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> impl IntoView + use<> {
    let figure = |KeyFigure { name, value, qualifier }| view! { <div><dt>{name}</dt><dd><b>{value}</b>" "{qualifier}</dd></div> };
    view! { <dl class="key-figures">{report::key_figures(city, parameters, line).into_iter().map(figure).collect_view()}</dl> }
}

/// How far to trust the figures.
pub fn basis(city: &CitySummary, parameters: &Parameters) -> String {
    let estimated = if city.has_estimated_demand() { "On estimated demand. " } else { "" };
    format!("{estimated}{}", model::limitations(parameters))
}

fn heading(app: App) -> &'static str {
    let author = app.selecting.proposal.get().map(|line| line.author);
    match (app.selecting.selection.get(), author) {
        (Selection::Drawn, _) => "Your line",
        (Selection::Pinned(_), _) => "A pinned line",
        (Selection::FrontierPoint(_), _) => "The best line of its length",
        (_, None) if app.selecting.provisional.read().is_some() => "The best line so far, still searching",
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
    if let Some(line) = app.selecting.provisional.get() {
        return summary(app, &inputs.city.summary, &line, false);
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
    let is_final = app.selecting.proposal.read().is_some();
    let mut cautions = Vec::from_iter(sentences::open_doubts(city));
    let built: Vec<String> = app.work.scenario.read().built.iter().map(|line| format!("“{}”", line.name)).collect();
    if !built.is_empty() {
        cautions.push(format!("This takes {} as already built.", words::list(built, "and")));
    }
    if has_stopped_early {
        cautions.push("Stopped early: a better line may exist.".to_owned());
    }
    cautions.extend(line.broken_limits.iter().map(ToString::to_string));
    cautions.extend(line.warnings.iter().map(ToString::to_string));
    view! {
        <p class="headline" class:lead=is_final class:worse={line.hours_gained < 0.0 && line.gain < 0.0}>{sentences::headline(&city.network, &parameters, line)}</p>
        {key_figures(city, &parameters, line)}
        {sentences::verdict(&parameters, line).map(|said| view! { <p class="verdict">{said}</p> })}
        <p class="muted">{basis(city, &parameters)}</p>
        {cautions.into_iter().map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
    }
    .into_any()
}

fn error(app: App, message: String, remedy: Vec<Setting>) -> AnyView {
    let button = (!remedy.is_empty())
        .then(|| view! { <button on:click=move |_| app.form.apply(&remedy)>"Make that change"</button> });
    view! { <div class="notice error"><p>{message}</p>{button}</div> }.into_any()
}
