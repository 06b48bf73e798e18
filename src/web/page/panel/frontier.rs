//! What more money would buy: the best gain at each length. Picking a point shows its line.

use leptos::prelude::*;
use nextline::internal::city::words;
use nextline::internal::drawing::Axis;
use nextline::internal::params::StationList;
use nextline::internal::plan::ScoredChange;
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, Origin, Selection};

use crate::app::App;

/// The plot's edges, in a view box of 360 by 200.
const ACROSS: [f64; 2] = [58.0, 326.0];
const UP: [f64; 2] = [156.0, 12.0];

#[component]
pub fn Frontier(app: App) -> impl IntoView {
    move || {
        let (plan, parameters) = (app.plan.get().filter(|plan| plan.frontier.len() > 1)?, app.parameters.get());
        let network = &app.city.get()?.summary.network;
        let values = |point: &ScoredChange| {
            (point.length_km / parameters.units.km(), sentences::gain_figure(point.gain, &parameters))
        };
        let lengths = Axis::new(plan.frontier.iter().map(|point| values(point).0), ACROSS);
        let gains = Axis::new(plan.frontier.iter().map(|point| values(point).1).chain([0.0]), UP);
        let at = |point: &ScoredChange| (lengths.px(values(point).0), gains.px(values(point).1));
        let rules = gains.ticks.iter().map(|&tick| {
            let y = gains.px(tick);
            view! {
                <line class="rule" class:zero=tick == 0.0 x1=ACROSS[0] x2=ACROSS[1] y1=y y2=y></line>
                <text x=ACROSS[0] - 8.0 y=y + 4.0 text-anchor="end">{words::short(tick)}</text>
            }
        });
        let currency = sentences::currency_prefix(&parameters);
        let labels = lengths.ticks.iter().map(|&tick| {
            let (x, km) = (lengths.px(tick), tick * parameters.units.km());
            view! {
                <text x=x y="175" text-anchor="middle">{format!("{} {}", words::short(tick), parameters.units.symbol())}</text>
                <text x=x y="191" text-anchor="middle">{currency.clone() + &words::short(parameters.cost.of_km(km) * 1e6)}</text>
            }
        });
        let points = plan.frontier.iter().map(|point| {
            let ((x, y), change) = (at(point), StoredValue::new(point.change.clone()));
            let label = [parameters.units.length(point.length_km), sentences::money(point.cost(network, &parameters), &parameters), sentences::gain(point.gain, &parameters)].join(", ");
            let stops = StationList(network.text_ids(&point.change.stops));
            let selection = StoredValue::new(Selection::Line { origin: Origin::Frontier, kind: point.change.kind, stops });
            let pick = move || app.send(Command::Select(selection.get_value()));
            let on_key = move |event: web_sys::KeyboardEvent| {
                if ["Enter", " "].contains(&&*event.key()) {
                    event.prevent_default();
                    pick();
                }
            };
            let is_shown = move || (app.selected_stops() == change.read_value().stops).to_string();
            view! {
                <g class="point" role="button" tabindex="0" aria-label=label aria-pressed=is_shown on:click=move |_| pick() on:keydown=on_key>
                    <circle class="reach" cx=x cy=y r="12"></circle>
                    <circle class="dot" cx=x cy=y r="4"></circle>
                </g>
            }
        });
        let curve: String = plan.frontier.iter().map(at).map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();

        Some(view! {
            <h3>"What more money would buy"</h3>
            <p class="muted">{format!("The most {} at each length, and the cost of its track. Pick a point to see its line.", sentences::gain_unit(&parameters))}</p>
            <svg class="chart" viewBox="0 0 360 200" role="group" aria-label="Gain against length">
                <g aria-hidden="true">{rules.collect_view()}{labels.collect_view()}<polyline class="curve" points=curve></polyline></g>
                {points.collect_view()}
            </svg>
        })
    }
}
