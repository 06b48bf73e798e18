//! Filters the entries by the values of the other columns, such as day or period.

use super::entries::{Entry, Interner, TableEntries};
use crate::city::{ChoiceKey, Flag, Note, words};
use crate::import::context::{ImportContext, same_text};
use crate::import::files::number;
use crate::import::files::table::MAX_COLUMNS;
use crate::import::names::vocabulary::is_total;
use crate::import::problem::quoted;
use crate::import::{Filter, FilterValue};

/// A column with more values than a year has days holds times or serial numbers.
const MAX_VALUES: usize = 400;

struct FilterColumn<'a> {
    header: &'a str,
    /// Whether the user filters by this column.
    is_chosen: bool,
    values: Vec<Value<'a>>,
    /// For each entry, an index into `values`.
    value_of_entry: Vec<u32>,
}

struct Value<'a> {
    text: &'a str,
    is_kept: bool,
    /// The trips with this value, in the entries that the other filters keep.
    trips: f64,
}

/// Removes the entries that are filtered out, and describes the filters in the review. `tables` is not empty.
pub fn apply(tables: &mut [TableEntries], context: &mut ImportContext) {
    let description = words::list(tables.iter().map(|table| table.source.description()), "and");
    let mut others: Vec<(String, bool)> = Vec::new();
    for column in tables.iter().flat_map(|table| &table.entries.other_columns) {
        if others.iter().all(|(header, _)| *header != column.header) {
            others.push((column.header.clone(), column.is_category));
        }
    }
    let chosen_filters = &context.choices.filters;
    for given in chosen_filters.keys() {
        check_column_exists(given, &others, &description, context);
    }
    let mut columns = Vec::new();
    for (header, is_category) in &others {
        let mut is_chosen = false;
        let mut wanted = Vec::new();
        for (given, values) in chosen_filters.iter().filter(|(given, _)| same_text(header, given)) {
            is_chosen = true;
            wanted.extend(values.iter().map(|value| (given, value)));
        }
        if !is_chosen && !is_category {
            continue;
        }
        let Some(mut column) = FilterColumn::read(tables, header, is_chosen) else { continue };
        if is_chosen {
            column.keep_only(&wanted, context);
        } else {
            column.leave_out_totals(context);
        }
        if is_chosen || column.values.len() > 1 {
            columns.push(column);
        }
    }

    let has_entries = |tables: &[TableEntries]| tables.iter().any(|table| !table.entries.list.is_empty());
    let had_entries = has_entries(tables);
    retain_kept(tables, &mut columns);
    if had_entries && !has_entries(tables) && context.rejected_choices.is_empty() {
        let flags = chosen_filters.keys().flat_map(|column| context.choices.filter_flags(column)).collect::<Vec<_>>();
        context.reject(flags, format!("No row of {description} has all of these values. Keep more of them."));
    }
    let sentence = format!("Trips are the sum of {} in {description}", tables[0].entries.count_description);
    describe_sum(sentence, tables.len() == 1 && tables[0].source.is_clean(), &columns, context);
    context.review.filters = columns.iter().map(FilterColumn::to_review).collect();
}

fn check_column_exists(given: &str, columns: &[(String, bool)], source: &str, context: &mut ImportContext) {
    if columns.iter().any(|(header, _)| same_text(header, given)) {
        return;
    }
    let fix = if columns.is_empty() {
        "It has none, so leave this out".to_owned()
    } else {
        format!("Choose {}", quoted(columns.iter().map(|(header, _)| header), "or"))
    };
    context
        .reject(context.choices.filter_flags(given), format!("{source} has no column “{given}” to filter by. {fix}."));
}

/// Keeps the entries that pass every filter, and adds up the trips of each value.
fn retain_kept(tables: &mut [TableEntries], columns: &mut [FilterColumn]) {
    let mut index = 0;
    let mut is_kept = |entry: &Entry| {
        let failed =
            columns.iter().filter(|column| !column.values[column.value_of_entry[index] as usize].is_kept).count();
        for column in columns.iter_mut() {
            let value = &mut column.values[column.value_of_entry[index] as usize];
            let passes_other_filters = failed == 0 || (failed == 1 && !value.is_kept);
            if passes_other_filters {
                value.trips += entry.trips;
            }
        }
        index += 1;
        failed == 0
    };
    for table in tables {
        table.entries.list.retain(&mut is_kept);
    }
}

fn describe_sum(mut sentence: String, is_clean: bool, columns: &[FilterColumn], context: &mut ImportContext) {
    if !columns.is_empty() {
        sentence += &format!(", where {}", words::list(columns.iter().map(FilterColumn::describe), "and"));
    }
    context.review.summed = format!("{sentence}.");
    if columns.iter().any(|column| !column.is_chosen && column.kept_values().len() > 1) {
        context.warn(Note::with_hint(sentence, &[(ChoiceKey::Where, "COLUMN=VALUE")], "keeps fewer rows"));
    } else if !is_clean {
        context.note(format!("{sentence}."));
    }
}

impl<'a> FilterColumn<'a> {
    /// Reads the column under `header`. Returns `None` if it has too many values, unless the user filters by it.
    fn read<'t: 'a>(tables: &[TableEntries<'t>], header: &'a str, is_chosen: bool) -> Option<Self> {
        let mut interner = Interner::default();
        let mut value_of_entry: Vec<u32> =
            Vec::with_capacity(tables.iter().map(|table| table.entries.list.len()).sum());
        for TableEntries { source, entries } in tables {
            let table = source.table;
            // A table that lacks the column has it blank.
            let column =
                entries.other_columns.iter().find(|other| other.header == header).map_or(MAX_COLUMNS, |it| it.index);
            let rows = || entries.list.iter().map(|entry| entry.row as usize);
            let mut filled = looks_merged(rows().map(|row| table.cell(row, column))).then(|| table.fill_down(column));
            for row in rows() {
                let cell = filled.as_mut().map_or_else(|| table.cell(row, column), |filled| filled.cell(row));
                // Most rows repeat the value above, which saves hashing it.
                let value = match value_of_entry.last() {
                    Some(&previous) if interner.texts[previous as usize] == cell => previous,
                    _ => interner.intern(cell),
                };
                if interner.texts.len() > MAX_VALUES && !is_chosen {
                    return None;
                }
                value_of_entry.push(value);
            }
        }
        let values = interner.texts.into_iter().map(|text| Value { text, is_kept: true, trips: 0.0 }).collect();
        Some(Self { header, is_chosen, values, value_of_entry })
    }

    /// Keeps the `wanted` values, each of which comes after the column's name as the user wrote it.
    fn keep_only(&mut self, wanted: &[(&String, &String)], context: &mut ImportContext) {
        for (given, wanted) in wanted {
            if !self.values.iter().any(|value| is_same_value(value.text, wanted)) {
                let values = quoted(self.values.iter().map(|value| value.text), "or");
                let message = format!("The column “{}” has no value “{wanted}”. Choose {values}.", self.header);
                context.reject([Flag::filter(given, wanted)], message);
            }
        }
        for value in &mut self.values {
            value.is_kept = wanted.iter().any(|(_, wanted)| is_same_value(value.text, wanted));
        }
    }

    fn leave_out_totals(&mut self, context: &mut ImportContext) {
        let totals: Vec<&str> = self.values.iter().map(|value| value.text).filter(|text| is_total(text)).collect();
        if totals.is_empty() || totals.len() == self.values.len() {
            return;
        }
        for value in &mut self.values {
            value.is_kept = !totals.contains(&value.text);
        }
        let (header, totals) = (self.header, quoted(totals, "and"));
        let clause = format!("Left out the rows whose “{header}” is {totals}, as totals of the others");
        context.warn(Note::of_guess(clause, ChoiceKey::Where, ""));
    }

    fn kept_values(&self) -> Vec<&str> {
        self.values.iter().filter(|value| value.is_kept).map(|value| value.text).collect()
    }

    fn describe(&self) -> String {
        match self.kept_values().as_slice() {
            [only] => format!("“{}” is “{only}”", self.header),
            kept if kept.len() > 8 => format!("“{}” is any of {}", self.header, words::count(kept.len(), "value")),
            kept => format!("“{}” is {}", self.header, quoted(kept, "or")),
        }
    }

    fn to_review(&self) -> Filter {
        let to_review =
            |value: &Value| FilterValue { value: value.text.to_owned(), trips: value.trips, kept: value.is_kept };
        Filter { column: self.header.to_owned(), values: self.values.iter().take(MAX_VALUES).map(to_review).collect() }
    }
}

/// Returns whether the cells start with a value, and a blank follows every value. A merged cell has its value only in
/// its first row.
fn looks_merged<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let Some(mut previous) = cells.next().filter(|first| !first.is_empty()) else { return false };
    for cell in cells {
        if !previous.is_empty() && !cell.is_empty() {
            return false;
        }
        previous = cell;
    }
    true
}

/// Returns whether two values are the same as text, or as numbers: "07" is "7".
fn is_same_value(value: &str, wanted: &str) -> bool {
    same_text(value, wanted) || number::parse(value).is_some_and(|number| number::parse(wanted.trim()) == Some(number))
}
