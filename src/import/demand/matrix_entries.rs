//! Reads the cells of one of a table's matrices into entries.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::counts;
use super::entries::{Entries, Entry, OtherColumn};
use super::matrix::{Matrix, Title, is_count};
use super::matrix_totals::{StationCells, without_totals};
use super::pairs::doubt_unused_counts;
use super::source_table::SourceTable;
use super::station_names::StationNames;
use crate::city::{ChoiceKey, Note};
use crate::import::context::ImportContext;
use crate::import::files::{Table, cut_off, number};
use crate::import::names::vocabulary::{DAY_KIND, DESTINATION, ORIGIN, is_total, is_year};
use crate::import::names::{key, tokenize_header};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems, Question, QuestionOption};

pub fn read<'a>(
    source: SourceTable<'a>,
    matrices: &[Matrix],
    names: &StationNames,
    context: &mut ImportContext,
) -> Result<Entries<'a>, Problems> {
    let table = source.table;
    let matrix = choose_matrix(table, matrices, context);
    let rows_are_destinations = choose_orientation(table, matrix, context);
    let StationCells { rows, columns } = without_totals(table, matrix, names, context);
    let columns = choose_subcolumns(table, matrix, columns, context);
    let mut entries = Entries {
        other_columns: other_columns(table, matrix, &rows),
        count_description: describe_counts(table, matrix, &columns),
        ..Entries::default()
    };

    let names_by_number = names_by_number(table, matrix, &rows, names);
    let mut intern = |label: &'a str| entries.names.intern(names_by_number.get(&key(label)).copied().unwrap_or(label));
    let column_names: Vec<u32> = columns.iter().map(|&column| intern(matrix.heading(table, column))).collect();
    for &row in &rows {
        let row_name = intern(matrix.label(table, row));
        for (&column, &column_name) in columns.iter().zip(&column_names) {
            let cell = table.cell(row, column);
            // The diagonal is often crossed out, as with "x".
            let is_crossed_out = row_name == column_name && !is_count(cell) && cell.chars().count() <= 3;
            if cell.is_empty() || is_crossed_out {
                continue;
            }
            let (origin, destination) =
                if rows_are_destinations { (column_name, row_name) } else { (row_name, column_name) };
            entries.list.push(Entry::new(row, Some(column), origin, destination));
        }
    }
    counts::parse(source, &mut entries.list, context)?;
    check_last_row(source, matrix, &rows, &columns)?;
    Ok(entries)
}

/// Fails if the file is cut off within the matrix. `rows` and `columns` are those of its stations.
fn check_last_row(source: SourceTable, matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Result<(), Problem> {
    let (table, last) = (source.table, source.table.rows() - 1);
    if table.separator.is_none() || last > matrix.rows.end {
        return Ok(());
    }
    let whole_rows = rows.strip_suffix(&[last]).unwrap_or(rows);
    let label = matrix.label(table, last);
    let is_diagonal = |row: usize, column: usize| matrix.heading(table, column) == matrix.label(table, row);
    let lacks_count = |row: usize| columns.iter().any(|&it| table.cell(row, it).is_empty() && !is_diagonal(row, it));
    // Some programs omit the empty cells at the end of a row, so a short row tells only where no other has blanks.
    let is_only_gap = lacks_count(last) && !whole_rows.iter().any(|&row| lacks_count(row));
    let is_short = table.width(last) < table.width(matrix.header_row);
    let is_station = whole_rows.len() < rows.len();
    if table.open_row().is_none() {
        return if is_station && is_short && is_only_gap { Err(source.too_few_cells(last)) } else { Ok(()) };
    }
    let labels: HashSet<&str> = whole_rows.iter().map(|&row| matrix.label(table, row)).collect();
    let mut awaited = columns.iter().map(|&column| matrix.heading(table, column)).filter(|it| !labels.contains(it));
    let is_cut_off = if is_station {
        let ends_blank = table.cell(last, table.width(last) - 1).is_empty();
        let is_only_short =
            is_short && whole_rows.iter().all(|&row| table.width(row) >= table.width(matrix.header_row));
        let lacks_rows = awaited.any(|heading| heading != label);
        let lacks_diagonal = columns.iter().any(|&it| table.cell(last, it).is_empty())
            && whole_rows.iter().all(|&row| columns.iter().all(|&it| !table.cell(row, it).is_empty()));
        ((is_short || ends_blank) && (is_only_gap || lacks_diagonal))
            || (is_only_short && (lacks_rows || lacks_count(last)))
    } else {
        is_short && !label.is_empty() && !is_total(label) && awaited.any(|heading| heading.starts_with(label))
    };
    if is_cut_off { Err(cut_off::problem(source.file, table.place(last))) } else { Ok(()) }
}

/// Returns the columns to read, where each station has several. Kinds of ticket are added up, unlike years or kinds of
/// day.
fn choose_subcolumns(
    table: &Table,
    matrix: &Matrix,
    mut columns: Vec<usize>,
    context: &mut ImportContext,
) -> Vec<usize> {
    let mut subheadings: Vec<&str> = Vec::new();
    for subheading in columns.iter().filter_map(|&column| matrix.subheading(table, column)) {
        if !subheadings.contains(&subheading) && subheadings.len() < 100 {
            subheadings.push(subheading);
        }
    }
    if subheadings.len() < 2 {
        return columns;
    }
    let are_periods = subheadings.iter().all(|text| DAY_KIND.is_in(text) || is_year(text));
    let (guess, unused) = subheadings.split_at(if are_periods { 1 } else { subheadings.len() });
    if context.user_answer("count").is_none() {
        doubt_unused_counts(guess, unused, context);
    }
    let chosen = context
        .choose_many(Question::new("count", "Columns under each station", &subheadings).guess(guess.iter().copied()));
    columns.retain(|&column| matrix.subheading(table, column).is_none_or(|text| chosen.iter().any(|it| it == text)));
    columns
}

/// Asks which matrix to read. Each is offered under the last of its titles that no other has.
fn choose_matrix<'a>(table: &Table, matrices: &'a [Matrix], context: &mut ImportContext) -> &'a Matrix {
    if let [only] = matrices {
        return only;
    }
    let titles: Vec<Vec<Title>> = matrices.iter().map(|matrix| matrix.titles(table)).collect();
    let is_unique = |text: &str| titles.iter().filter(|own| own.iter().any(|title| title.text == text)).count() == 1;
    let mut options = Vec::new();
    for (index, own) in titles.iter().enumerate() {
        match own.iter().rfind(|title| is_unique(title.text)) {
            Some(title) => options.push(title.text.to_owned()),
            None => options.push(format!("matrix {}", index + 1)),
        }
    }
    let guess = options.iter().find(|title| !is_total(title)).or(options.first());
    let question = Question::new("matrix", "Matrix to read", &options).guess(guess).doubtful(true);
    &matrices[context.choose_index(question).unwrap_or(0)]
}

/// Asks what the rows of the matrix are, and returns whether they are destinations.
fn choose_orientation(table: &Table, matrix: &Matrix, context: &mut ImportContext) -> bool {
    let stated = titles_say_rows_are_destinations(table, matrix);
    if stated == Some(true) && context.user_answer("rows").is_none() {
        let clause = "Read the rows of the matrix as exits, as its labels say";
        context.note(Note::of_guess(clause, ChoiceKey::read("rows"), "origins"));
    }
    let options =
        [QuestionOption::new("origins", "where trips start"), QuestionOption::new("destinations", "where trips end")];
    let guess = if stated == Some(true) { "destinations" } else { "origins" };
    let question =
        Question::labelled("rows", "The rows of the matrix", options).guess([guess]).doubtful(stated.is_none());
    context.choose_one(question).as_deref() == Some("destinations")
}

/// Returns whether the titles say that the rows are destinations, or `None` if they say nothing about it.
fn titles_say_rows_are_destinations(table: &Table, matrix: &Matrix) -> Option<bool> {
    let titles = matrix.titles(table);
    // A title may be a sentence such as "Rows are exits".
    for title in &titles {
        if let Some((_, rest)) = title.text.to_lowercase().split_once("rows")
            && let Some(is_destination) = means_destination(rest)
        {
            return Some(is_destination);
        }
    }
    // Short captions are tried next, the nearest first. One above the counts describes the columns.
    for title in titles.iter().rev().filter(|title| tokenize_header(title.text).len() <= 4) {
        if let Some(is_destination) = means_destination(title.text) {
            return Some(if matrix.columns.contains(&title.column) { !is_destination } else { is_destination });
        }
    }
    // The last column adds up each row, so a heading such as "Exits" describes the rows.
    let last_heading = table.cell(matrix.header_row, matrix.columns.end.saturating_sub(1));
    if !is_total(last_heading) {
        return None;
    }
    Some(means_destination(last_heading)? != matrix.columns.contains(&matrix.label_column))
}

/// Returns whether a word for "destination" comes before any for "origin", or `None` if there is neither.
fn means_destination(text: &str) -> Option<bool> {
    match (ORIGIN.position_in(text), DESTINATION.position_in(text)) {
        (Some(origin), Some(destination)) => Some(destination < origin),
        (Some(_), None) => Some(false),
        (None, Some(_)) => Some(true),
        (None, None) => None,
    }
}

/// Returns the columns to the left of the labels and the counts, such as a year.
fn other_columns(table: &Table, matrix: &Matrix, rows: &[usize]) -> Vec<OtherColumn> {
    let headers = table.headers(Some(matrix.header_row), matrix.label_column.min(matrix.columns.start));
    let mut columns = Vec::new();
    for (index, header) in headers.into_iter().enumerate().skip(matrix.left) {
        let distinct: HashSet<&str> = rows.iter().map(|&row| table.cell(row, index)).collect();
        columns.push(OtherColumn { index, header, is_category: 2 * distinct.len() <= rows.len() });
    }
    columns
}

fn describe_counts(table: &Table, matrix: &Matrix, columns: &[usize]) -> String {
    let subheadings: BTreeSet<&str> = columns.iter().filter_map(|&column| matrix.subheading(table, column)).collect();
    if subheadings.is_empty() {
        "the cells of the matrix".to_owned()
    } else {
        format!("{} under each station", quoted(subheadings, "and"))
    }
}

/// Returns the name for the key of each number, where the stations are numbered and another column names them.
fn names_by_number<'a>(
    table: &'a Table,
    matrix: &Matrix,
    rows: &[usize],
    names: &StationNames,
) -> HashMap<String, &'a str> {
    let labels = || rows.iter().map(|&row| matrix.label(table, row));
    if labels().any(|label| number::parse(label).is_none()) {
        return HashMap::default();
    }
    let known_ids = labels().filter(|label| names.knows(label) && !names.index.is_row_number(label)).count();
    for column in matrix.left..matrix.columns.start {
        let known_names = rows.iter().filter(|&&row| names.knows_by_name(table.cell(row, column))).count();
        if known_names > known_ids || 5 * known_names >= 4 * rows.len() {
            return rows.iter().map(|&row| (key(matrix.label(table, row)), table.cell(row, column))).collect();
        }
    }
    HashMap::default()
}
