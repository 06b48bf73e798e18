//! The review screen: every guess that the reader made, each of which can be changed.

use std::collections::BTreeSet;

use leptos::prelude::*;
use nextline::internal::city::{Flag, words};
use nextline::internal::import::{FileRole, Filter, Problems, Question, QuestionOption};
use nextline::internal::reader::ChoiceEdit;
use nextline::internal::report::sentences;
use nextline::internal::session::{Command, Export};

use super::doubts::Doubts;
use super::review_draft::{city_part, part};
use super::review_stations::{Joins, Unmatched};
use crate::app::App;
use crate::widgets::{Details, Fold};

/// At most this many of a filter's values, or of a question's options, are listed.
const MAX_CHECKBOXES: usize = 200;
/// These questions are seldom in doubt, but a planner will want to see them.
const PROMINENT_KEYS: [&str; 5] = ["day", "hours", "period", "population", "jobs"];

#[component]
pub fn Review(app: App) -> impl IntoView {
    let problems = part(app, |draft| draft.city.clone().err().unwrap_or_default());
    let facts = city_part(app, |city| format!("They make {}.", sentences::city(city)));
    let notes = city_part(app, |city| city.provenance.notes.clone());
    let doubts = city_part(app, |city| city.provenance.doubts.clone());
    let (files, summed) =
        (part(app, |draft| draft.review.files.clone()), part(app, |draft| draft.review.summed.clone()));
    let (questions, filters) =
        (part(app, |draft| draft.review.questions.clone()), part(app, |draft| draft.review.filters.clone()));
    // These are shown outside the fold. A question that was in doubt stays there once it is answered.
    let doubted = Memo::new(move |before: Option<&BTreeSet<String>>| {
        let now = questions
            .get()
            .into_iter()
            .filter(|question| question.doubtful || PROMINENT_KEYS.contains(&&*question.key))
            .map(|question| question.key);
        now.chain(before.into_iter().flatten().cloned()).collect()
    });
    let asked = move |is_doubted: bool| {
        let own =
            questions.get().into_iter().filter(move |question| doubted.read().contains(&question.key) == is_doubted);
        own.map(|question| question_field(app, question)).collect_view()
    };
    let file = |FileRole { name, taken_for, reason, .. }| {
        view! { <li><bdi><b>{name}</b></bdi>": "{taken_for}{reason.map(|reason| format!(". {reason}"))}</li> }
    };
    let has_city = part(app, |draft| draft.city.is_ok());
    let lacks_city = move || !has_city.get() || app.is_reading.get();
    let has_choices = part(app, |draft| !draft.set.choices.flags().is_empty());
    let heading = NodeRef::<leptos::html::H2>::new();
    heading.on_load(|heading| request_animation_frame(move || _ = heading.focus()));
    view! {
        <section class="review" aria-label="Review">
            <h2 tabindex="-1" node_ref=heading>"Check how your files were read"</h2>
            <ul class="notes">{move || files.get().into_iter().map(file).collect_view()}</ul>
            <p role="status"><strong>{facts}</strong></p>
            {move || problem_box(app, problems.get())}
            <div hidden=move || doubts.read().is_empty()>
                <h3>{move || format!("Doubts ({})", doubts.read().len())}</h3>
                <Doubts app doubts />
            </div>
            {move || asked(true)}
            <div hidden=move || summed.read().is_empty()>
                <h3>"What is added up"</h3>
                <p>{summed}</p>
                {move || filters.get().into_iter().map(|filter| filter_field(app, filter)).collect_view()}
            </div>
            <Unmatched app />
            <Joins app />
            <Fold title="Columns and other guesses">
                {move || asked(false)}
                <button hidden=move || !has_choices.get() on:click=app.sends(Command::AskToResetChoices)>"Go back to the first guesses"</button>
            </Fold>
            <Fold title=move || format!("Notes ({})", notes.read().len())>
                <ul class="notes">{move || notes.get().into_iter().map(|note| view! { <li>{note.text}</li> }).collect_view()}</ul>
            </Fold>
        </section>
        <div class="row decide">
            <button class="primary" disabled=lacks_city on:click=app.sends(Command::AcceptReview)>"Find line"</button>
            <button disabled=lacks_city on:click=app.sends(Command::Export(Export::CleanFiles))>"Download clean files"</button>
            <button on:click=app.sends(Command::CancelImport)>"Cancel"</button>
        </div>
    }
}

/// Says why the files make no city. Each choice that cannot be followed has a button that takes back that one alone.
fn problem_box(app: App, problems: Problems) -> Option<impl IntoView> {
    let rejected =
        problems.0.iter().map(|problem| problem.rejected_choices().to_vec()).filter(|flags| !flags.is_empty());
    let button = |flags: Vec<Flag>| {
        let label = format!("Do not {}", words::list(flags.iter().map(Flag::describe), "or"));
        view! { <button on:click=app.sends(Command::EditChoices(ChoiceEdit::Withdraw(flags)))>{label}</button> }
    };
    let (details, buttons) = (problems.for_page(), rejected.map(button).collect_view());
    (!details.is_empty()).then(
        || view! { <div class="notice error" role="alert"><Details details /><div class="row">{buttons}</div></div> },
    )
}

fn question_field(app: App, Question { key, label, options, chosen, several, doubtful }: Question) -> impl IntoView {
    let answer =
        Callback::new(move |values| app.send(Command::EditChoices(ChoiceEdit::Answer { key: key.clone(), values })));
    if several {
        let checkboxes = options
            .into_iter()
            .map(|QuestionOption { value, label }| Checkbox {
                is_checked: chosen.contains(&value),
                value,
                label,
                note: String::new(),
            })
            .collect();
        return checkbox_list(label, checkboxes, answer).into_any();
    }
    let pick = move |event| {
        answer.run(Some(event_target_value(&event)).filter(|value| !value.is_empty()).into_iter().collect())
    };
    let input = if options.is_empty() {
        view! { <input prop:value=chosen.concat() on:change=pick /> }.into_any()
    } else {
        let unanswered = chosen.is_empty().then(|| view! { <option value="">"Choose…"</option> });
        let options = options.into_iter().map(|QuestionOption { value, label }| view! { <option prop:selected=chosen.contains(&value) value=value.clone()>{label}</option> });
        view! { <select on:change=pick>{unanswered}{options.collect_view()}</select> }.into_any()
    };
    view! { <label class="stacked"><span>{label}{doubtful.then(|| view! { <span class="badge">"a guess"</span> })}</span>{input}</label> }.into_any()
}

fn filter_field(app: App, Filter { column, values }: Filter) -> impl IntoView {
    let checkboxes = values.into_iter().map(|value| {
        let label = if value.value.is_empty() { "(blank)".to_owned() } else { value.value.clone() };
        Checkbox {
            is_checked: value.kept,
            value: value.value,
            label,
            note: format!("{} {}", words::rounded(value.trips), if value.trips == 1.0 { "trip" } else { "trips" }),
        }
    });
    let legend = column.clone();
    checkbox_list(
        legend,
        checkboxes.collect(),
        Callback::new(move |kept| {
            app.send(Command::EditChoices(ChoiceEdit::Filter { column: column.clone(), values: kept }))
        }),
    )
}

struct Checkbox {
    is_checked: bool,
    value: String,
    label: String,
    note: String,
}

/// At least one box stays checked.
fn checkbox_list(legend: String, checkboxes: Vec<Checkbox>, on_change: Callback<Vec<String>>) -> impl IntoView {
    let on = RwSignal::new(checkboxes.iter().filter(|it| it.is_checked).map(|it| it.value.clone()).collect::<Vec<_>>());
    let unlisted = checkboxes
        .len()
        .checked_sub(MAX_CHECKBOXES + 1)
        .map(|more| view! { <p class="muted">{format!("{} more are not listed.", more + 1)}</p> });
    let set = move |values: Vec<String>| {
        on.set(values.clone());
        on_change.run(values);
    };
    let checkbox = move |Checkbox { value, label, note, .. }| {
        let (value, only) = (StoredValue::new(value), format!("Only {label}"));
        let is_on = move || on.read().contains(&value.read_value());
        let toggle = move |_| {
            set(if is_on() {
                on.get().into_iter().filter(|other| *other != *value.read_value()).collect()
            } else {
                [on.get(), vec![value.get_value()]].concat()
            })
        };
        view! {
            <li>
                <label><input type="checkbox" prop:checked=is_on disabled=move || is_on() && on.read().len() == 1 on:change=toggle /><bdi>{label}</bdi></label>
                <span class="muted">{note}</span>
                <button class="plain underlined" aria-label=only on:click=move |_| set(vec![value.get_value()])>"only"</button>
            </li>
        }
    };
    view! { <fieldset><legend><bdi>{legend}</bdi></legend><ul class="ticks">{checkboxes.into_iter().take(MAX_CHECKBOXES).map(checkbox).collect_view()}</ul>{unlisted}</fieldset> }
}
