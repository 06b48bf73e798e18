//! The few choices in view, and the buttons that start and stop the search.

use leptos::prelude::*;
use nextline::internal::params::{Declaration, Group};
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, Lane};
use nextline::internal::work::StationLimit;

use super::field::{Field, StationChips};
use super::parameters::MoreParameters;
use crate::app::App;
use crate::widgets::{Fold, ProgressBar};

#[component]
pub fn Goal(app: App) -> impl IntoView {
    let has_errors = app.memo(|session| !session.field_errors().is_empty());
    let can_stop = app.memo(|session| session.share_done(Lane::Plan).is_some() && !session.is_stopping(Lane::Plan));
    let share = app.memo(|session| session.share_done(Lane::Plan));
    let fields = Declaration::in_group(Group::Goal).map(|declared| view! { <Field app declared brief=true /> });
    let is_open = RwSignal::new(false);
    view! {
        <section aria-label="Goal">
            <div class="goal">{fields.collect_view()}</div>
            <div class="row" hidden=is_open>{StationLimit::BOTH.map(|limit| view! { <StationChips app limit /> })}</div>
            <div class="row run">
                <button class="primary" disabled=has_errors on:click=app.sends(Command::FindLine)>"Find line"</button>
                <button disabled=move || !can_stop.get() on:click=app.sends(Command::StopSearch)>"Stop"</button>
                <Show when=move || share.read().is_some()><ProgressBar label="Finding the line" share=Signal::derive(move || share.get().unwrap_or(1.0)) /></Show>
            </div>
            <Costs app />
            <MoreParameters app is_open />
        </section>
    }
}

#[component]
fn Costs(app: App) -> impl IntoView {
    let title = move || format!("Cost: {}", sentences::cost_rates(&app.parameters.read()));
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
