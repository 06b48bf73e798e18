//! The selected line's stops and details, and what can be done with it.

use leptos::prelude::*;
use nextline::internal::city::ChangeKind;
use nextline::internal::params::Objective;

use super::reasons::{Reasons, scores};
use super::stops::Stops;
use super::trip::TripComparison;
use crate::state::{App, Tool};
use crate::widgets::{Fold, ProgressBar, open_when};

#[component]
pub fn SelectedLine(app: App) -> impl IntoView {
    let line = app.selecting.proposal;
    let has_line = Memo::new(move |_| line.read().is_some());
    let is_trip_open = open_when(move || !app.explaining.trip_ends().is_empty());
    let aims_at_efficiency = Memo::new(move |_| app.work.parameters.read().objective == Objective::Efficiency);
    view! {
        <section class="line" aria-label="The line">
            <h2>"The line"</h2>
            <Actions app />
            <Stops app />
            <div hidden=move || !has_line.get()>
                <Fold title="Why this line, and who gains"><Reasons app /></Fold>
                <Fold title="One trip, before and after" open=is_trip_open><TripComparison app /></Fold>
                <Fold title="Network scores, with the paper's" open=open_when(move || aims_at_efficiency.get())>
                    {move || line.get().map(|line| scores(&line))}
                </Fold>
            </div>
        </section>
    }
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
