//! The few choices in view, and the buttons that start and stop the search.

use leptos::prelude::*;
use nextline::internal::params::{Declaration, Group};
use nextline::internal::report::sentences;
use nextline::internal::work::StationLimit;

use super::field::{Field, StationChips};
use super::parameters::MoreParameters;
use crate::state::App;
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn Goal(app: App) -> impl IntoView {
    let is_running = app.planning.is_running;
    let fields = Declaration::in_group(Group::Goal).map(|declared| view! { <Field app declared brief=true /> });
    let is_open = RwSignal::new(false);
    view! {
        <section aria-label="Goal">
            <div class="goal">{fields.collect_view()}</div>
            <div class="row" hidden=is_open>{StationLimit::BOTH.map(|limit| view! { <StationChips app limit /> })}</div>
            <div class="row run">
                <button class="primary" disabled=move || app.form.has_errors() on:click=move |_| app.planning.plan_again()>"Find line"</button>
                <button disabled=move || !is_running.get() || app.planning.is_stopping.get() on:click=move |_| app.planning.is_stopping.set(true)>"Stop"</button>
                <Show when=move || is_running.get() && (app.planning.share_done.get() > 0.0 || !app.editing.is_editing_line())><ProgressBar label="Finding the line" share=app.planning.share_done /></Show>
            </div>
            <Costs app />
            <MoreParameters app is_open />
        </section>
    }
}

#[component]
fn Costs(app: App) -> impl IntoView {
    let title = move || format!("Cost: {}", sentences::cost_rates(&app.work.parameters.read()));
    let fields = move || {
        let declared = Declaration::in_group(Group::Cost).chain(Declaration::in_group(Group::Currency));
        declared.map(|declared| view! { <Field app declared /> }).collect_view()
    };
    view! {
        <Fold title>
            <p class="muted">
                "The default is the mean cost of Washington's rail projects in the Eno Center for \
                 Transportation's database of mid-2024. Costs differ widely between countries, so give your own."
            </p>
            {fields()}
        </Fold>
    }
}
