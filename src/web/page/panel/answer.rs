//! The selected line in a planner's words and key figures, or why there is none.

use leptos::prelude::*;
use nextline::internal::city::{ChangeKind, CitySummary};
use nextline::internal::model;
use nextline::internal::params::{Parameters, Setting};
use nextline::internal::plan::{Author, BrokenLimit, PlanError, Proposal};
use nextline::internal::report::{self, KeyFigure, sentences};
use nextline::internal::session::{Command, Origin, Selection, Session, Shared};

use crate::app::App;

/// What stands under the heading.
#[derive(Clone, PartialEq)]
enum Content {
    Line { line: Shared<Proposal>, is_provisional: bool, cautions: Vec<String> },
    Status(String),
    Error { message: String, remedy: Vec<Setting> },
}

#[component]
pub fn Answer(app: App) -> impl IntoView {
    let content = app.memo(content);
    // Figures that change every moment are not read out.
    let is_provisional = move || matches!(*content.read(), Content::Line { is_provisional: true, .. }).to_string();
    let shown = move || match content.get() {
        Content::Line { line, is_provisional, cautions } => summary(app, &line, is_provisional, cautions).into_any(),
        Content::Status(text) => view! { <p class="muted">{text}</p> }.into_any(),
        Content::Error { message, remedy } => {
            let button = (!remedy.is_empty()).then(
                || view! { <button on:click=app.sends(Command::ApplySettings(remedy))>"Make that change"</button> },
            );
            view! { <div class="notice error"><p>{message}</p>{button}</div> }.into_any()
        }
    };
    view! {
        <section class="line answer" aria-label="The answer">
            <h2>{app.memo(heading)}</h2>
            <div role="status" aria-busy=is_provisional>{shown}</div>
        </section>
    }
}

pub fn key_figures(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> impl IntoView + use<> {
    let figure = |KeyFigure { name, value, qualifier }| view! { <div><dt>{name}</dt><dd><b>{value}</b>" "{qualifier}</dd></div> };
    view! { <dl class="key-figures">{report::key_figures(city, parameters, line).into_iter().map(figure).collect_view()}</dl> }
}

/// Says how far to trust the figures.
pub fn basis(city: &CitySummary, parameters: &Parameters) -> String {
    let estimated = if city.has_estimated_demand() { "On estimated demand. " } else { "" };
    format!("{estimated}{}", model::limitations(parameters))
}

fn heading(session: &Session) -> &'static str {
    match (session.selection(), session.selected_scores().map(|line| line.author)) {
        (Selection::Drawn, _) => "Your line",
        (Selection::Line { origin: Origin::Pinned, .. }, _) => "A pinned line",
        (Selection::Line { origin: Origin::Frontier, .. }, _) => "The best line of its length",
        (Selection::Line { origin: Origin::Link, .. }, _) => "The line that was sent",
        (_, None) if session.provisional().is_some() => "The best line so far, still searching",
        (_, None) if session.is_planning() => "Searching",
        (_, None) => "No line",
        (_, Some(Author::Greedy)) => "The paper's line",
        (Selection::Proposal(0), _) if session.is_from_stopped_search() => "The best line so far",
        (Selection::Proposal(0), _) => "The best line found",
        (Selection::Proposal(_), _) => "A runner-up",
    }
}

fn content(session: &Session) -> Content {
    let status = |text: &str| Content::Status(text.to_owned());
    let (is_drawn, is_proposal) =
        (*session.selection() == Selection::Drawn, matches!(session.selection(), Selection::Proposal(_)));
    let has_hop = session.selected_change().is_some_and(|change| change.stops.len() > 1);
    if session.inputs().is_none() {
        return status(if !session.field_errors().is_empty() {
            "Correct the highlighted value to continue."
        } else if session.has_lost_planners() {
            "Find line tries again."
        } else if session.has_failed_to_open() {
            "Pick another city, or add its files."
        } else if is_drawn && has_hop {
            "Scoring…"
        } else {
            "Waiting for the city…"
        });
    }
    let scores = session.selected_scores();
    if let Some(line) = scores.clone().or_else(|| session.provisional()) {
        return Content::Line { line, is_provisional: scores.is_none(), cautions: session.cautions() };
    }
    if let Some(unknown) = session.drawn().err().filter(|_| is_drawn) {
        let message = format!("{} Add the files of the city that the link was made for.", unknown.for_page());
        return Content::Error { message, remedy: Vec::new() };
    }
    match (session.result(), session.parameters().build) {
        (_, ChangeKind::NewLine) if is_drawn && !has_hop => {
            status("Pick two stations or more, on the map or from the list.")
        }
        (_, ChangeKind::Extension) if is_drawn && !has_hop => {
            status("Pick the terminus to extend from, and then the stations to run on to.")
        }
        (Some(Err(PlanError::NoLine(no_line))), _) => {
            Content::Error { message: no_line.for_page(), remedy: no_line.remedy() }
        }
        _ if !is_proposal => status("Scoring…"),
        (Some(Err(failure)), _) => status(&failure.for_page()),
        _ => status("Looking for the best line…"),
    }
}

fn summary(
    app: App,
    line: &Proposal,
    is_provisional: bool,
    mut cautions: Vec<String>,
) -> Option<impl IntoView + use<>> {
    let (city, parameters) = (&app.city.get()?.summary, app.parameters.get());
    cautions.extend(line.broken_limits.iter().map(BrokenLimit::for_page));
    cautions.extend(line.warnings.iter().map(|warning| warning.for_page()));
    Some(view! {
        <p class="headline" class:lead=!is_provisional class:worse={line.hours_gained < 0.0 && line.gain < 0.0}>{sentences::headline(&city.network, &parameters, line)}</p>
        {key_figures(city, &parameters, line)}
        {sentences::verdict(&parameters, line).map(|said| view! { <p class="verdict">{said}</p> })}
        <p class="muted">{basis(city, &parameters)}</p>
        {cautions.into_iter().map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
    })
}
