//! The review screen: every guess that the reader made, each of which can be changed.

use leptos::prelude::*;
use nextline::internal::city::{Gather, words};
use nextline::internal::import::{Choices, FileRole, Filter, Question, QuestionOption};
use nextline::internal::report::sentences;

use super::review_stations::{Joins, Pieces, Unmatched};
use crate::state::{App, Draft};
use crate::widgets::Fold;

/// Of a filter's values, or a question's options.
const MOST_TICKS: usize = 200;

/// One part of the draft under review. What shows it is drawn again only when that part changes.
pub fn part<T: Clone + Default + PartialEq + Send + Sync + 'static>(
    app: App,
    of: impl Fn(&Draft) -> T + Send + Sync + 'static,
) -> Memo<T> {
    Memo::new(move |_| app.importing.draft.read().as_ref().map(|draft| of(draft)).unwrap_or_default())
}

#[component]
pub fn Review(app: App) -> impl IntoView {
    let problems = part(app, |draft| draft.city.as_ref().err().map(|problems| problems.0.clone()).unwrap_or_default());
    let facts = part(app, |draft| {
        draft
            .city
            .as_ref()
            .map(|(base, _)| format!("They make {}.", sentences::city(&base.summary)))
            .unwrap_or_default()
    });
    let notes =
        part(app, |draft| draft.city.as_ref().map(|(base, _)| base.summary.origin.notes.clone()).unwrap_or_default());
    let (files, summed) =
        (part(app, |draft| draft.review.files.clone()), part(app, |draft| draft.review.summed.clone()));
    let (questions, filters) =
        (part(app, |draft| draft.review.questions.clone()), part(app, |draft| draft.review.filters.clone()));
    // A question that was in doubt stays where it is once it is answered.
    let doubted = Memo::new(move |before: Option<&Vec<String>>| {
        let now = questions.get().into_iter().filter(|question| question.doubtful).map(|question| question.key);
        now.chain(before.into_iter().flatten().cloned()).gather::<std::collections::BTreeSet<_>>().into_iter().collect()
    });
    let asked = move |is_doubted: bool| {
        let own =
            questions.get().into_iter().filter(move |question| doubted.read().contains(&question.key) == is_doubted);
        own.map(|question| ask(app, question)).collect_view()
    };
    let file = |FileRole { name, taken_for, .. }| view! { <li><bdi><b>{name}</b></bdi>": "{taken_for}</li> };
    let city = move || app.importing.draft.get()?.city.clone().ok().filter(|_| app.importing.reading.read().is_none());
    let heading = NodeRef::<leptos::html::H2>::new();
    heading.on_load(|heading| request_animation_frame(move || _ = heading.focus()));
    view! {
        <section class="review" aria-label="Review">
            <h2 tabindex="-1" node_ref=heading>"Check how your files were read"</h2>
            <ul class="notes">{move || files.get().into_iter().map(file).collect_view()}</ul>
            <p role="status"><strong>{facts}</strong></p>
            <div class="notice error" role="alert" hidden=move || problems.read().is_empty()>
                {move || problems.get().into_iter().map(|problem| view! { <p>{problem.to_string()}</p> }).collect_view()}
                <button on:click=move |_| app.change_choices(|choices| *choices = Choices::default())>"Go back to the first guesses"</button>
            </div>
            {move || asked(true)}
            <div hidden=move || summed.read().is_empty()>
                <h3>"What is added up"</h3>
                <p>{summed}</p>
                {move || filters.get().into_iter().map(|filter| keep(app, filter)).collect_view()}
            </div>
            <Unmatched app />
            <Pieces app />
            <Joins app />
            <Fold title="Columns and other guesses">{move || asked(false)}</Fold>
            <Fold title=move || format!("Notes ({})", notes.read().len())>
                <ul class="notes">{move || notes.get().into_iter().map(|note| view! { <li>{note}</li> }).collect_view()}</ul>
            </Fold>
        </section>
        <div class="row decide">
            <button class="primary" disabled=move || city().is_none() on:click=move |_| app.importing.draft.get().into_iter().for_each(|draft| app.accept(&draft))>"Find line"</button>
            <button disabled=move || city().is_none() on:click=move |_| city().into_iter().for_each(|(base, _)| app.download_clean(base.packed.clone()))>"Download clean files"</button>
            <button on:click=move |_| app.cancel_import()>"Cancel"</button>
        </div>
    }
}

fn ask(app: App, Question { key, label, options, chosen, several, doubtful }: Question) -> impl IntoView {
    let answer = Callback::new(move |values| app.change_choices(|choices| choices.answer(&key, values)));
    if several {
        let ticks = options
            .into_iter()
            .map(|QuestionOption { value, label }| (chosen.contains(&value), value, label, String::new()))
            .collect();
        return tick_list(label, ticks, answer).into_any();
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

fn keep(app: App, Filter { column, values }: Filter) -> impl IntoView {
    let ticks = values.into_iter().map(|value| {
        let label = if value.value.is_empty() { "(blank)".to_owned() } else { value.value.clone() };
        (value.kept, value.value, label, format!("{} trips", words::rounded(value.trips)))
    });
    let legend = column.clone();
    tick_list(
        legend,
        ticks.collect(),
        Callback::new(move |kept| app.change_choices(|choices| _ = choices.filters.insert(column.clone(), kept))),
    )
}

/// Each tick is whether it is on, its value, its label and an aside. One at least stays on.
fn tick_list(
    legend: String,
    ticks: Vec<(bool, String, String, String)>,
    on_change: Callback<Vec<String>>,
) -> impl IntoView {
    let on = RwSignal::new(ticks.iter().filter(|tick| tick.0).map(|tick| tick.1.clone()).collect::<Vec<_>>());
    let unlisted = ticks
        .len()
        .checked_sub(MOST_TICKS + 1)
        .map(|more| view! { <p class="muted">{format!("{} more are not listed.", more + 1)}</p> });
    let set = move |values: Vec<String>| {
        on.set(values.clone());
        on_change.run(values);
    };
    let tick = move |(_, value, label, aside): (bool, String, String, String)| {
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
                <span class="muted">{aside}</span>
                <button class="plain underlined" aria-label=only on:click=move |_| set(vec![value.get_value()])>"only"</button>
            </li>
        }
    };
    view! { <fieldset><legend><bdi>{legend}</bdi></legend><ul class="ticks">{ticks.into_iter().take(MOST_TICKS).map(tick).collect_view()}</ul>{unlisted}</fieldset> }
}
