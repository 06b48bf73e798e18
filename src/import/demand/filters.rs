//! The rows to add up, by the values of the other columns.

use super::entries::{Entries, Labels};
use crate::city::words;
use crate::import::context::{ImportContext, same_text};
use crate::import::files::{Table, number};
use crate::import::names::vocabulary::is_total;
use crate::import::problem::quoted;
use crate::import::{Filter, FilterValue};

/// A column with more values than a year has days holds times or serial numbers.
const MAX_VALUES: usize = 400;

struct Column<'a> {
    header: &'a str,
    values: Vec<&'a str>,
    /// Each entry's value.
    numbers: Vec<u32>,
    kept: Vec<bool>,
    is_chosen: bool,
}

fn is_value(value: &str, wanted: &str) -> bool {
    same_text(value, wanted) || number::parse(value).is_some_and(|it| number::parse(wanted.trim()) == Some(it))
}

impl<'a> Column<'a> {
    fn read(table: &'a Table, entries: &Entries, at: usize, header: &'a str, is_chosen: bool) -> Option<Self> {
        let (mut labels, mut numbers) = (Labels::default(), Vec::with_capacity(entries.list.len()));
        let mut last = None;
        for entry in &entries.list {
            let cell = table.cell(entry.row as usize, at);
            let number =
                last.filter(|(text, _)| *text == cell).map_or_else(|| labels.number(cell), |(_, number)| number);
            if number as usize >= MAX_VALUES && !is_chosen {
                return None;
            }
            last = Some((cell, number));
            numbers.push(number);
        }
        Some(Self { header, kept: vec![true; labels.texts.len()], values: labels.texts, numbers, is_chosen })
    }

    /// A merged cell in a sheet has its value only in its first row.
    fn fill_down(&mut self) {
        let Some(blank) = self.values.iter().position(|value| value.is_empty()).filter(|&blank| blank > 0) else {
            return;
        };
        if self.numbers.windows(2).all(|pair| pair[0] as usize == blank || pair[1] as usize == blank) {
            for entry in 1..self.numbers.len() {
                self.numbers[entry] = match self.numbers[entry] {
                    number if number as usize == blank => self.numbers[entry - 1],
                    number => number - u32::from(number as usize > blank),
                };
            }
            self.values.remove(blank);
            self.kept.pop();
        }
    }

    fn keep(&mut self, wanted: &[&String], context: &mut ImportContext) {
        for absent in wanted.iter().filter(|wanted| !self.values.iter().any(|value| is_value(value, wanted))) {
            let values = quoted(&self.values, "or");
            context
                .reject("--where", format!("The column “{}” has no value “{absent}”. Choose {values}.", self.header));
        }
        self.kept = self.values.iter().map(|value| wanted.iter().any(|wanted| is_value(value, wanted))).collect();
    }

    fn leave_out_totals(&mut self, context: &mut ImportContext) {
        let totals: Vec<&str> = self.values.iter().copied().filter(|value| is_total(value)).collect();
        if !totals.is_empty() && totals.len() < self.values.len() {
            self.kept = self.values.iter().map(|value| !totals.contains(value)).collect();
            let (header, totals) = (self.header, quoted(totals, "and"));
            context.warn(format!(
                "Left out the rows whose “{header}” is {totals}, as totals of the others (--where changes that)."
            ));
        }
    }

    fn kept_values(&self) -> Vec<&str> {
        self.values.iter().zip(&self.kept).filter(|(_, kept)| **kept).map(|(value, _)| *value).collect()
    }
}

/// Keeps the chosen entries, and says which they are. `source` names the file and its sheet.
pub fn apply(source: &str, table: &Table, entries: &mut Entries, context: &mut ImportContext) {
    let (filters, others) = (&context.choices.filters, std::mem::take(&mut entries.others));
    for absent in filters.keys().filter(|given| !others.iter().any(|(_, header)| same_text(header, given))) {
        let known = quoted(others.iter().map(|(_, header)| header), "or");
        let fix =
            if others.is_empty() { "It has none, so leave this out".to_owned() } else { format!("Choose {known}") };
        context.reject("--where", format!("{source} has no column “{absent}” to filter by. {fix}."));
    }
    let mut columns = Vec::new();
    for (at, header) in &others {
        let given: Vec<&Vec<String>> =
            filters.iter().filter(|(given, _)| same_text(header, given)).map(|(_, it)| it).collect();
        let is_wanted = !given.is_empty() || !entries.unlisted.contains(at);
        let Some(mut column) =
            is_wanted.then(|| Column::read(table, entries, *at, header, !given.is_empty())).flatten()
        else {
            continue;
        };
        column.fill_down();
        if column.is_chosen {
            column.keep(&given.into_iter().flatten().collect::<Vec<_>>(), context);
        } else {
            column.leave_out_totals(context);
        }
        if column.is_chosen || column.values.len() > 1 {
            columns.push(column);
        }
    }
    let mut trips: Vec<Vec<f64>> = columns.iter().map(|column| vec![0.0; column.values.len()]).collect();
    let (mut index, had_rows) = (0, !entries.list.is_empty());
    entries.list.retain(|entry| {
        let is_kept = |column: &Column| column.kept[column.numbers[index] as usize];
        let misses = columns.iter().filter(|column| !is_kept(column)).count();
        for (column, trips) in columns.iter().zip(&mut trips).filter(|(it, _)| misses == usize::from(!is_kept(it))) {
            trips[column.numbers[index] as usize] += entry.trips;
        }
        index += 1;
        misses == 0
    });
    if entries.list.is_empty() && had_rows && context.rejected_choices.is_empty() {
        context.reject("--where", format!("No row of {source} has all of these values. Keep more of them."));
    }
    describe(source, &entries.counted, &columns, super::is_clean(table), context);
    let filter = |(column, trips): (&Column, Vec<f64>)| {
        let values = column.values.iter().zip(trips).zip(&column.kept).take(MAX_VALUES);
        let values = values.map(|((value, trips), &kept)| FilterValue { value: (*value).to_owned(), trips, kept });
        Filter { column: column.header.to_owned(), values: values.collect() }
    };
    context.review.filters = columns.iter().zip(trips).map(filter).collect();
}

fn describe(source: &str, counted: &str, columns: &[Column], is_clean: bool, context: &mut ImportContext) {
    let clause = |column: &Column| match column.kept_values().as_slice() {
        [only] => format!("“{}” is “{only}”", column.header),
        kept if kept.len() > 8 => format!("“{}” is any of {}", column.header, words::count(kept.len(), "value")),
        kept => format!("“{}” is {}", column.header, quoted(kept, "or")),
    };
    let clauses = words::list(columns.iter().map(clause), "and");
    let rows = if columns.is_empty() { String::new() } else { format!(", where {clauses}") };
    let summed = format!("Trips are the sum of {counted} in {source}{rows}");
    context.review.summed = format!("{summed}.");
    if columns.iter().any(|column| !column.is_chosen && column.kept_values().len() > 1) {
        context.warn(format!("{summed} (--where COLUMN=VALUE keeps fewer rows)."));
    } else if !is_clean {
        context.note(format!("{summed}."));
    }
}
