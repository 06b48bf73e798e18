//! A table with a row and a column per station.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::entries::{Entries, Entry, TOO_FEW_CELLS};
use super::lookup::Names;
use crate::city::{Order, words};
use crate::import::context::ImportContext;
use crate::import::files::Table;
use crate::import::files::number::{self, DecimalMark, is_nothing};
use crate::import::names::key;
use crate::import::names::tokenize_header;
use crate::import::names::vocabulary::{DESTINATION, ORIGIN, is_total};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems, Question};

pub struct Matrix {
    pub header: usize,
    /// The column of the rows' stations.
    pub labels: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// Where the titles above it begin.
    pub top: usize,
    /// The first column that is its own, and not a matrix's to its left.
    pub left: usize,
}

pub fn is_count(cell: &str) -> bool {
    is_nothing(cell) || number::parse(cell).is_some()
}

/// Asks which of several matrices to read.
pub fn choose<'a>(table: &Table, matrices: &'a [Matrix], context: &mut ImportContext) -> &'a Matrix {
    if let [only] = matrices {
        return only;
    }
    let titles: Vec<Vec<&str>> =
        matrices.iter().map(|matrix| matrix.titles(table).map(|(_, text)| text).collect()).collect();
    let title = |index: usize| {
        let is_own = |text: &&&str| titles.iter().filter(|other| other.contains(text)).count() == 1;
        titles[index].iter().rfind(is_own).map_or(format!("matrix {}", index + 1), |title| (*title).to_owned())
    };
    let options: Vec<String> = (0..matrices.len()).map(title).collect();
    let guess = options.iter().find(|title| !is_total(title)).or(options.first());
    let chosen = context.choose_one(Question::new("matrix", "Matrix to read", &options).guess(guess).doubtful(true));
    &matrices[options.iter().position(|title| Some(title) == chosen.as_ref()).unwrap_or(0)]
}

impl Matrix {
    /// The texts above it and in its corner, each after its column.
    fn titles<'a>(&self, table: &'a Table) -> impl Iterator<Item = (usize, &'a str)> {
        let above =
            (self.top..self.header).flat_map(|row| (self.left..self.columns.end).map(move |column| (row, column)));
        let corner = (self.left..self.columns.start).chain([self.labels]).map(|column| (self.header, column));
        above
            .chain(corner)
            .map(|(row, column)| (column, table.cell(row, column)))
            .filter(|(_, text)| !text.is_empty())
            .take(50)
    }

    /// What stands under a column's heading, where each station has several columns, such as kinds of ticket.
    fn subheading<'a>(&self, table: &'a Table, column: usize) -> &'a str {
        let is_spanned = |column: usize| column < self.columns.end && table.cell(self.header, column).is_empty();
        let row =
            Some(self.header + 1).filter(|row| self.rows.contains(row) && table.cell(*row, self.labels).is_empty());
        let text = row.filter(|_| is_spanned(column) || is_spanned(column + 1)).map(|row| table.cell(row, column));
        text.filter(|text| !is_count(text)).unwrap_or_default()
    }

    fn heading<'a>(&self, table: &'a Table, column: usize) -> &'a str {
        let first = if self.subheading(table, column).is_empty() { column } else { self.columns.start };
        (first..=column).map(|it| table.cell(self.header, it)).rfind(|text| !text.is_empty()).unwrap_or_default()
    }

    /// Where stations are numbered and the rows name them too, the name of each number.
    fn names_of_numbers<'a>(&self, table: &'a Table, rows: &[usize], names: &Names) -> HashMap<String, &'a str> {
        let count = |column: usize, test: &dyn Fn(&str) -> bool| {
            rows.iter().filter(|&&row| test(table.cell(row, column))).count()
        };
        let ids = count(self.labels, &|label| names.knows(label) && !names.directory.is_row_number(label));
        let is_better = |&column: &usize| {
            let named = count(column, &|cell| names.knows_by_name(cell));
            named > ids || 5 * named >= 4 * rows.len()
        };
        let is_numbered = count(self.labels, &|label| number::parse(label).is_some()) == rows.len();
        let column = (self.left..self.columns.start).filter(|_| is_numbered).find(is_better);
        let pair = |&row: &usize| Some((key(table.cell(row, self.labels)), table.cell(row, column?)));
        rows.iter().filter_map(pair).collect()
    }

    /// None if nothing says.
    fn rows_are_exits(&self, table: &Table) -> Option<bool> {
        let is_exit = |text: &str| match (ORIGIN.position_in(text), DESTINATION.position_in(text)) {
            (None, None) => None,
            (origin, destination) => Some(destination.unwrap_or(usize::MAX) < origin.unwrap_or(usize::MAX)),
        };
        let mut titles: Vec<(usize, &str)> = self.titles(table).collect();
        titles.retain(|(_, text)| tokenize_header(text).len() <= 4);
        // The last column adds up each row, so it is named after the rows.
        let last = table.cell(self.header, self.columns.end.saturating_sub(1));
        if is_total(last) {
            titles.insert(0, (self.labels, last));
        }
        let sentence = self.titles(table).find_map(|(_, text)| is_exit(text.to_lowercase().split_once("rows")?.1));
        sentence.or_else(|| {
            titles.iter().rev().find_map(|&(column, text)| Some(is_exit(text)? != self.columns.contains(&column)))
        })
    }

    pub fn entries<'a>(
        &self,
        file: &str,
        table: &'a Table,
        names: &Names,
        context: &mut ImportContext,
    ) -> Result<Entries<'a>, Problems> {
        let said = self.rows_are_exits(table);
        let options = [("origins", "where trips start"), ("destinations", "where trips end")];
        let question = Question::labelled(
            "rows",
            "The rows of the matrix",
            options.map(|(value, label)| crate::import::QuestionOption::new(value, label)),
        )
        .guess([options[usize::from(said == Some(true))].0]);
        if said == Some(true) && context.user_answer("rows").is_none() {
            context.note(
                "Read the rows of the matrix as exits, as its labels say (--read rows=origins changes that).".into(),
            );
        }
        let are_exits =
            context.choose_one(question.doubtful(said.is_none())).is_some_and(|rows| rows == "destinations");
        let (rows, columns) = self.without_totals(table, names, context);
        let mut entries = Entries { counted: "the cells of the matrix".to_owned(), ..Entries::default() };
        let before = self.labels.min(self.columns.start);
        let headers = table.headers(Some(self.header), before);
        entries.others = headers.into_iter().enumerate().skip(self.left).collect();

        entries.unlisted = (0..before)
            .filter(|&it| {
                let distinct = rows.iter().map(|&row| table.cell(row, it)).collect::<HashSet<_>>().len();
                2 * distinct > rows.len()
            })
            .collect();
        let mut kinds: Vec<&str> = columns.iter().map(|&column| self.subheading(table, column)).collect();
        kinds.retain(|kind| !kind.is_empty());
        kinds.order();
        kinds.dedup();
        if !kinds.is_empty() {
            entries.counted = format!("{} under each station", quoted(kinds, "and"));
        }
        let named = self.names_of_numbers(table, &rows, names);
        let name = |label: &'a str| named.get(&key(label)).copied().unwrap_or(label);
        let across: Vec<u32> =
            columns.iter().map(|&column| entries.names.number(name(self.heading(table, column)))).collect();
        for &row in &rows {
            let down = entries.names.number(name(table.cell(row, self.labels)));
            for (&column, &across) in columns.iter().zip(&across) {
                // A diagonal is often crossed out.
                let cell = table.cell(row, column);
                if !cell.is_empty() && (down != across || is_count(cell) || cell.chars().count() > 3) {
                    entries.list.push(Entry::new(
                        row,
                        Some(column),
                        if are_exits { [across, down] } else { [down, across] },
                    ));
                }
            }
        }
        entries.count(file, table, context)?;
        // Some writers leave off empty cells at the end of a row, but then not in the last row alone.
        let mut short =
            rows.iter().filter(|&&row| table.separator.is_some() && table.width(row) < table.width(self.header));
        match short.next().filter(|&&row| row + 1 == table.rows()) {
            Some(&last) => Err(Problem::new(file, table.place(last), TOO_FEW_CELLS).into()),
            None => Ok(entries),
        }
    }

    /// The rows and columns of stations. A total is known by its label, or by being the sum of the others.
    fn without_totals(&self, table: &Table, names: &Names, context: &mut ImportContext) -> (Vec<usize>, Vec<usize>) {
        let has_counts =
            |row: &usize| self.columns.clone().any(|column| number::parse(table.cell(*row, column)).is_some());
        let rows = self.rows.clone().filter(|row| has_counts(row) || names.knows(table.cell(*row, self.labels)));
        let is_remarks = |column: usize| !self.rows.clone().any(|row| number::parse(table.cell(row, column)).is_some());
        let columns = self.columns.clone().filter(|&it| names.knows(table.cell(self.header, it)) || !is_remarks(it));
        let columns = columns.filter(|&column| !is_total(self.subheading(table, column)));
        let mut axes: [Vec<usize>; 2] = [rows.collect(), columns.collect()];
        let mut totals = Vec::new();
        for axis in 0..2 {
            let label = |at: usize| if axis == 0 { table.cell(at, self.labels) } else { self.heading(table, at) };
            let cell = |at: usize, other: usize| if axis == 0 { table.cell(at, other) } else { table.cell(other, at) };
            let (lines, across) = (&axes[axis], &axes[1 - axis]);
            let is_sum = |at: usize| {
                [DecimalMark::Point, DecimalMark::Comma].iter().any(|mark| {
                    let value = |at: usize, other: usize| mark.parse(cell(at, other)).unwrap_or(0.0);
                    let adds_up = |&other: &usize| {
                        let all: f64 = lines.iter().map(|&line| value(line, other)).sum();
                        (all - 2.0 * value(at, other)).abs() <= 0.005 * all
                    };
                    lines.len() > 2 && across.iter().any(|&other| value(at, other) > 0.0) && across.iter().all(adds_up)
                })
            };
            let is_outer = |at: usize| lines.first() == Some(&at) || lines.last() == Some(&at);
            let is_station = |&at: &usize| {
                names.knows(label(at)) || !(label(at).is_empty() || is_total(label(at)) || is_outer(at) && is_sum(at))
            };
            let (stations, sums): (Vec<usize>, Vec<usize>) = lines.iter().partition(|at| is_station(at));
            let has_trips = |at: &usize| across.iter().any(|&other| !cell(*at, other).is_empty());
            let (blank, labelled): (Vec<usize>, Vec<usize>) =
                sums.into_iter().filter(has_trips).partition(|&at| label(at).is_empty());
            totals.extend(labelled.into_iter().map(label));
            match blank.as_slice() {
                [] => {}
                &[only] if is_sum(only) => totals.push("(no label)"),
                _ => context.warn(format!(
                    "Left out {} of the matrix with numbers but no station. Label each.",
                    words::count(blank.len(), ["row", "column"][axis])
                )),
            }
            axes[axis] = stations;
        }
        totals.order();
        totals.dedup();
        if !totals.is_empty() {
            context.note(format!("Left out the totals of the matrix: {}.", quoted(totals, "and")));
        }
        axes.into()
    }
}
