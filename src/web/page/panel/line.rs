//! The selected line's stops and details, and what can be done with it.

use leptos::prelude::*;
use nextline::internal::city::ChangeKind;
use nextline::internal::params::{Objective, StationList};
use nextline::internal::session::{Command, Lane, Session};

use super::reasons::{Reasons, scores};
use super::stops::Stops;
use super::trip::TripComparison;
use crate::app::App;
use crate::widgets::{Fold, ProgressBar, open_when};

#[component]
pub fn SelectedLine(app: App) -> impl IntoView {
    let line = app.selected_scores;
    let has_line = Memo::new(move |_| line.read().is_some());
    let is_trip_open = open_when(move || !app.explaining.trip_ends().is_empty());
    let aims_at_efficiency = Memo::new(move |_| app.parameters.read().objective == Objective::Efficiency);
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
    let is_drawn = move || app.is_drawn_selected();
    let (lacks_line, is_unsettled) =
        (move || app.selected_scores.read().is_none(), move || app.settled.read().is_none());
    let (is_pinned, improved_share) =
        (app.memo(Session::is_selection_pinned), app.memo(|session| session.share_done(Lane::Improve)));
    let is_improving = Memo::new(move |_| improved_share.read().is_some());
    let (can_undo, can_redo) =
        (app.memo(|session| session.workspace().can_undo()), app.memo(|session| session.workspace().can_redo()));
    let edit =
        move |_| app.send(if app.is_editing_line.get() { Command::UseTool(None) } else { Command::EditSelected });
    let draw =
        move || if app.parameters.read().build == ChangeKind::Extension { "Draw an extension" } else { "Draw a line" };
    view! {
        <div class="row actions">
            <button aria-pressed=move || app.is_editing_line.get().to_string() disabled=move || lacks_line() && !is_drawn() on:click=edit>"Edit"</button>
            <button aria-pressed=move || is_pinned.get().to_string() disabled=lacks_line on:click=app.sends(Command::TogglePin)>"Pin"</button>
            <button title="Make it part of today's network, and find the line after it" disabled=is_unsettled on:click=app.sends(Command::BuildSelected)>"Build it"</button>
            <button disabled=move || app.inputs.read().is_none() on:click=app.sends(Command::Draw(StationList::default()))>{draw}</button>
        </div>
        <div class="row actions" hidden=move || !is_drawn() && !can_undo.get() && !can_redo.get()>
            <button hidden=move || !is_drawn() disabled=move || lacks_line() || is_improving.get() on:click=app.sends(Command::Improve)>"Improve"</button>
            <button disabled=move || !can_undo.get() on:click=app.sends(Command::Undo)>"Undo"</button>
            <button disabled=move || !can_redo.get() on:click=app.sends(Command::Redo)>"Redo"</button>
            <button hidden=move || !is_drawn() on:click=app.sends(Command::DiscardDrawn)>"Discard"</button>
        </div>
        <Show when=move || is_improving.get()>
            <div class="row run">
                <ProgressBar label="Improving the line" share=Signal::derive(move || improved_share.get().unwrap_or(1.0)) />
                <button on:click=app.sends(Command::StopImproving)>"Stop improving"</button>
            </div>
        </Show>
    }
}
