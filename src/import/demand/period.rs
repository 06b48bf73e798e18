//! Finds the period that the demand covers, and doubts a sum of several kinds of day.

use foldhash::HashMap;

use super::dates::DateForm;
use super::entries::{Entry, OtherColumn, TableEntries};
use crate::city::{ChoiceKey, DemandPeriod, DoubtKind, Fix, Flag, Note, words};
use crate::import::context::{ImportContext, same_text};
use crate::import::names::tokenize_header;
use crate::import::names::vocabulary::{self, DAY_KIND, DAYS_OR_LONGER, WEEKDAY, is_total};
use crate::import::problem::quoted;
use crate::import::{Filter, Question};

/// A date with less than this share of the busiest one's trips is the night after another.
const MIN_SHARE_OF_A_DAY: f64 = 0.05;
const AVERAGE_WORDS: [&str; 4] = ["average", "avg", "mean", "typical"];
/// Words in a header or a sheet's name, and the periods that they mean.
const PERIOD_WORDS: [(&str, &str); 6] = [
    ("weekday", "weekday"),
    ("daily", "day"),
    ("weekly", "week"),
    ("monthly", "month"),
    ("annual", "year"),
    ("yearly", "year"),
];

/// Returns the user's period, else the one that the tables show, else `declared`. The filters have been applied.
pub fn choose(
    tables: &[TableEntries],
    declared: Option<DemandPeriod>,
    context: &mut ImportContext,
) -> Option<DemandPeriod> {
    let filters = context.review.filters.clone();
    // The date of an average only says when it was taken.
    let is_average =
        tokenize_header(&tables[0].entries.count_description).iter().any(|word| AVERAGE_WORDS.contains(&&**word));
    let dated = if is_average { None } else { dated_period(tables) };
    let summed: Vec<&Filter> =
        filters.iter().filter(|filter| dated.is_none() && is_of_days(filter) && kept(filter).len() > 1).collect();
    let found = match summed.first() {
        Some(filter) => Some(summed_period(filter)),
        None if dated.is_none() && tables.len() > 1 => {
            Some(DemandPeriod::labelled(format!("in {} together", words::count(tables.len(), "file"))))
        }
        None => dated.or_else(|| named_period(tables, &filters)).map(|period| within(period, &filters)).or(declared),
    };
    let question = Question::free_text("period", "Period of the trips, such as weekday, month or 31 days");
    let answer = context.choose_one(question.guess(found.iter().map(|period| &period.label)));
    if let Some(answer) = answer.filter(|_| context.user_answer("period").is_some()) {
        let stated = found.filter(|found| found.label == answer).or_else(|| DemandPeriod::parse(&answer));
        if stated.is_none() {
            context.reject_answer("period", format!("“{answer}” is no period. Give {}.", DemandPeriod::EXAMPLES));
        }
        return stated;
    }
    for filter in summed {
        if !context.choices.filters.keys().any(|column| same_text(column, &filter.column)) && kept(filter).len() != 7 {
            doubt_sum(filter, context);
        }
    }
    if !tables[0].source.is_clean() {
        let key = ChoiceKey::read("period");
        context.note(match &found {
            Some(period) => {
                Note::of_guess(format!("Figures are trips {}, as the demand shows", period.label), key, "…")
            }
            None => Note::with_hint(
                "The demand does not say what period it covers",
                &[(key, "weekday, or another,")],
                "states it",
            ),
        });
    }
    found
}

fn kept(filter: &Filter) -> Vec<&str> {
    filter.values.iter().filter(|value| value.kept && value.trips > 0.0).map(|value| value.value.as_str()).collect()
}

/// Returns whether the filter's values are kinds of day, months or years, and not hours or kinds of ticket.
fn is_of_days(filter: &Filter) -> bool {
    let values = || filter.values.iter().map(|value| &value.value);
    // "Time of day" has hours.
    let is_named_so = DAYS_OR_LONGER.is_in(&filter.column)
        && !tokenize_header(&filter.column).iter().any(|word| ["time", "hour", "part"].contains(&&**word));
    is_named_so
        || values().all(|value| vocabulary::is_year(value))
        || 2 * values().filter(|value| DAY_KIND.is_in(value)).count() > filter.values.len()
}

fn summed_period(filter: &Filter) -> DemandPeriod {
    let values = kept(filter);
    match DemandPeriod::of(1, "week") {
        Some(week) if values.len() == 7 && values.iter().all(|value| DAY_KIND.is_in(value)) => week,
        _ if values.len() <= 3 => DemandPeriod::labelled(format!("in {} together", words::list(values, "and"))),
        _ => DemandPeriod::labelled(format!("in {} values of “{}” together", values.len(), filter.column)),
    }
}

fn doubt_sum(filter: &Filter, context: &mut ImportContext) {
    let (column, mut values) = (&filter.column, kept(filter));
    let finding = format!(
        "The trips of {} in “{column}” are added up, so the figures are not those of any one day.",
        quoted(values.iter().take(8), "and")
    );
    // A weekday is offered first, or else the latest value.
    values.reverse();
    values.sort_by_key(|value| !WEEKDAY.is_in(value));
    let keep = |value: &&str| Fix::new(format!("Keep only “{value}”"), [Flag::filter(column, value)]);
    context.doubt(DoubtKind::SummedPeriods, column, finding, values.iter().take(3).map(keep).collect());
}

/// Returns the period that is named by a value that all kept rows have, the header of the counts, or the sheet's name.
fn named_period(tables: &[TableEntries], filters: &[Filter]) -> Option<DemandPeriod> {
    for filter in filters.iter().filter(|filter| is_of_days(filter)) {
        match *kept(filter) {
            [value] if WEEKDAY.is_in(value) => return DemandPeriod::parse("weekday"),
            [value] if DAY_KIND.is_in(value) => return Some(DemandPeriod::labelled(format!("a day ({value})"))),
            _ => {}
        }
    }
    let TableEntries { source, entries } = &tables[0];
    let words = tokenize_header(&format!(
        "{} {}",
        entries.count_description,
        source.table.sheet.as_deref().unwrap_or_default()
    ));
    let (_, period) = PERIOD_WORDS.iter().find(|(word, _)| words.iter().any(|other| other == word))?;
    DemandPeriod::parse(period)
}

/// Adds the part of the day, or the kind of rider, if only some are kept.
fn within(mut period: DemandPeriod, filters: &[Filter]) -> DemandPeriod {
    let is_partial = |filter: &&Filter| {
        filter.values.iter().any(|value| !value.kept && value.trips > 0.0 && !is_total(&value.value))
    };
    let is_dates =
        |filter: &Filter| filter.values.iter().any(|value| DateForm::of(&filter.column, &value.value).is_some());
    for filter in filters.iter().filter(is_partial) {
        let values = kept(filter);
        if is_dates(filter) || (is_of_days(filter) && (period.days.is_none() || !DAY_KIND.is_in(&values.concat()))) {
            continue;
        }
        let part = match *values {
            [value] if value.contains(char::is_alphabetic) => value.to_owned(),
            [_] | [_, _] | [_, _, _] => format!("{} {}", filter.column, words::list(values, "and")),
            _ => format!("part of {}", filter.column),
        };
        period.label += &format!(" ({part})");
    }
    period
}

/// Returns the days, or the months, that the first column of dates has.
fn dated_period(tables: &[TableEntries]) -> Option<DemandPeriod> {
    let mut trips_by_date: HashMap<&str, f64> = HashMap::default();
    let mut dated_column = None;
    for TableEntries { source, entries } in tables {
        let cell = |entry: &Entry, column: &OtherColumn| source.table.cell(entry.row as usize, column.index);
        let sample = entries.list.iter().step_by(entries.list.len() / 20 + 1);
        let Some(first) = entries.list.first() else { continue };
        let (column, form) = entries.other_columns.iter().find_map(|column| {
            let form_of = |entry| DateForm::of(&column.header, cell(entry, column));
            let form = form_of(first)?;
            sample.clone().all(|entry| form_of(entry) == Some(form)).then_some((column, form))
        })?;
        let date = |entry: &Entry| form.date_in(cell(entry, column));
        for run in entries.list.chunk_by(|a, b| date(a) == date(b)) {
            *trips_by_date.entry(date(&run[0])).or_default() += run.iter().map(|entry| entry.trips).sum::<f64>();
        }
        dated_column = Some((&column.header, form));
    }
    let (header, form) = dated_column?;
    let most = trips_by_date.values().copied().fold(0.0, f64::max);
    trips_by_date.retain(|_, trips| *trips >= MIN_SHARE_OF_A_DAY * most);
    let dates: Vec<&str> = trips_by_date.into_keys().collect();
    DemandPeriod::of(dates.len(), form.unit(header, &dates))
}
