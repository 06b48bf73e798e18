//! The one page that is printed in place of the screen. It exists only while the browser prints.

use gloo::events::EventListener;
use leptos::prelude::*;
use nextline::internal::city::CitySummary;
use nextline::internal::params::{Declaration, Group, Objective, Parameters};
use nextline::internal::plan::BrokenLimit;
use nextline::internal::report::{MAP_SIZE_PX, sentences};
use nextline::internal::session::Session;

use super::answer::{basis, key_figures};
use crate::app::App;

/// Prints after the click has ended, so that the brief can be drawn before the browser takes its copy.
pub fn print() {
    window().dispatch_event(&web_sys::Event::new("beforeprint").expect("any name makes an event")).ok();
    request_animation_frame(|| _ = window().print());
}

#[component]
pub fn PrintedBrief(app: App) -> impl IntoView {
    let is_printing = RwSignal::new(false);
    for (event, now) in [("beforeprint", true), ("afterprint", false)] {
        EventListener::new(&window(), event, move |_| is_printing.set(now)).forget();
    }
    move || {
        let line = is_printing.get().then(|| app.settled.get())??;
        let (city, parameters) = (app.city.get()?, app.parameters.get());
        let (summary, network) = (&city.summary, &city.summary.network);
        let map = app.layout.get()?.close_up(
            &app.explaining.picture(),
            [MAP_SIZE_PX[0] * 0.75, MAP_SIZE_PX[1] * 0.75],
            summary.name(),
        );
        let scores = (parameters.objective == Objective::Efficiency).then(|| super::reasons::scores(&line));
        let remarks = sentences::verdict(&parameters, &line).into_iter().chain(app.peek(Session::cautions));
        let remarks = remarks.chain(line.broken_limits.iter().map(BrokenLimit::for_page)).collect::<Vec<_>>().join(" ");
        Some(view! {
            <article class="printed">
                <h1>{sentences::headline(network, &parameters, &line)}</h1>
                {key_figures(summary, &parameters, &line)}
                <p><strong>{remarks}</strong></p>
                <div inner_html=map></div>
                <p><strong>"Stops: "</strong>{sentences::stops(network, &line)}"."</p>
                <div class="columns">{scores}{super::reasons::reasons(summary, &parameters, &line)}</div>
                <p class="muted">{basis(summary, &parameters)}" "{assumptions(&parameters)}</p>
                <p class="muted">{sources(app, summary)}</p>
            </article>
        })
    }
}

/// Lists the rates of cost, and each other parameter that is not at its default.
fn assumptions(parameters: &Parameters) -> String {
    let changes = parameters.changes_from(&Parameters::default()).into_iter().filter_map(|setting| {
        let declared = Declaration::of(setting.key).ok()?;
        let is_of_cost = matches!(declared.group, Group::Cost | Group::Currency);
        (!is_of_cost).then(|| format!(" {}.", setting.for_page()))
    });
    format!("Cost is at {}.{}", sentences::cost_rates(parameters), changes.collect::<String>())
}

fn sources(app: App, city: &CitySummary) -> String {
    let today = js_sys::Date::new_0();
    let date = format!("{}-{:02}-{:02}", today.get_full_year(), today.get_month() + 1, today.get_date());
    let files = app.peek(Session::link).files.names;
    let files = if files.is_empty() { String::new() } else { format!(" Files: {}.", files.join(", ")) };
    let credit = city.provenance.credit.as_deref().unwrap_or_default();
    format!("Made with Nextline on {date}, from {}.{files} {credit}", sentences::city(city))
}
