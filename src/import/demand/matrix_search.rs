//! Finds the matrices of a table: one, or several below or beside each other.

use std::ops::Range;

use foldhash::HashSet;

use super::matrix::{Matrix, is_count, subheading_row};
use super::station_names::StationNames;
use crate::import::best::highest_scoring;
use crate::import::files::number;
use crate::import::files::table::{MAX_TITLE_ROWS, Table};
use crate::import::names::key;
use crate::import::names::vocabulary::is_total;

/// How many row labels and column headings are compared to recognise a matrix.
const MAX_COMPARED: usize = 300;
/// The labels are in one of this many first columns, or in the last.
const MAX_LEADING_COLUMNS: usize = 8;
/// How many rows and columns of the body are checked for numbers.
const BODY_SAMPLE: usize = 20;
const MAX_MATRICES: usize = 500;

pub fn find(table: &Table, names: &StationNames) -> Vec<Matrix> {
    for row in 0..table.rows().min(MAX_TITLE_ROWS) {
        if table.filled_cells(row) >= 2
            && let Some(label_column) = find_label_column(table, row, names)
        {
            return find_from(table, row, label_column, names);
        }
    }
    Vec::new()
}

/// Returns the matrix with this header, and those beside and below it.
fn find_from(table: &Table, first_header: usize, label_column: usize, names: &StationNames) -> Vec<Matrix> {
    let body_cells =
        |row: usize| count_columns(label_column, table.width(first_header)).map(move |column| table.cell(row, column));
    let headings: HashSet<&str> = body_cells(first_header).filter(|cell| !cell.is_empty()).collect();
    let repeats_headings = |row: usize| {
        let corner = table.cell(row, label_column);
        if headings.contains(corner) || names.knows(corner) {
            return false;
        }
        let repeated: HashSet<&str> = table.cells(row).filter(|cell| headings.contains(cell)).collect();
        2 * repeated.len() > headings.len()
    };
    let mut header_rows = vec![first_header];
    for row in (first_header + 2..table.rows()).filter(|&row| repeats_headings(row)).take(MAX_MATRICES) {
        if find_label_column(table, row, names) == Some(label_column) {
            header_rows.push(row);
        }
    }

    let has_numbers = |row: usize| body_cells(row).any(|cell| number::parse(cell).is_some());
    let mut matrices = Vec::new();
    let mut top = 0;
    for (index, &header_row) in header_rows.iter().enumerate() {
        let next_header = header_rows.get(index + 1).copied().unwrap_or(table.rows());
        let last_row = (header_row + 1..next_header).rfind(|&row| has_numbers(row)).unwrap_or(header_row);
        let mut width = table.width(header_row);
        // The last station's subheadings reach past the end of the header row.
        if label_column + 1 < width
            && let Some(row) = subheading_row(table, header_row, label_column, table.rows())
        {
            width = width.max(table.width(row));
        }
        let rows = header_row + 1..last_row + 1;
        let block =
            Matrix { header_row, label_column, rows, columns: count_columns(label_column, width), top, left: 0 };
        matrices.extend(split_side_by_side(table, &block));
        top = last_row + 1;
    }
    matrices
}

/// Returns the columns after the labels, or before them if the labels come last.
fn count_columns(label_column: usize, width: usize) -> Range<usize> {
    if label_column + 1 >= width { 0..label_column } else { label_column + 1..width }
}

/// Returns the column whose cells below `header_row` are the same stations as that row's.
fn find_label_column(table: &Table, header_row: usize, names: &StationNames) -> Option<usize> {
    let mut keys: Vec<String> = table.cells(header_row).map(key).collect();
    // A workbook leaves out the blank cell above labels that come last.
    if header_row + 1 < table.rows() && table.width(header_row + 1) == keys.len() + 1 {
        keys.push(String::new());
    }
    let mut columns: Vec<usize> = (0..keys.len().min(MAX_LEADING_COLUMNS)).collect();
    if keys.len() > MAX_LEADING_COLUMNS {
        columns.push(keys.len() - 1);
    }
    highest_scoring(columns, |&column| label_score(table, header_row, &keys, column, names).map(|score| score as f64))
}

/// Returns how many labels in `label_column` are stations, plus how many are also headings. Returns `None` unless the
/// labels and the headings frame a matrix. `header_keys` has the key of each cell of the header row.
fn label_score(
    table: &Table,
    header_row: usize,
    header_keys: &[String],
    label_column: usize,
    names: &StationNames,
) -> Option<usize> {
    let label = |row: usize| table.cell(row, label_column);
    let heading = |column: usize| table.cell(header_row, column);
    let all_columns = count_columns(label_column, header_keys.len());
    let heading_keys: HashSet<&str> =
        header_keys[all_columns.clone()].iter().map(String::as_str).filter(|key| !key.is_empty()).collect();
    let compared = heading_keys.len().min(MAX_COMPARED);
    let columns: Vec<usize> = all_columns.take(MAX_COMPARED).collect();
    let rows: Vec<usize> = (header_row + 1..table.rows())
        .take(2 * MAX_COMPARED)
        .filter(|&row| !label(row).is_empty() && table.filled_cells(row) > 1)
        .take(compared)
        .collect();
    let label_keys: HashSet<String> = rows.iter().map(|&row| key(label(row))).collect();

    // In a list of pairs, the cell above the stations is a station too, and the stations repeat.
    let corner = label(header_row);
    let is_corner_a_station = names.knows(corner) || (label_keys.contains(&key(corner)) && !is_total(corner));
    if is_corner_a_station || 3 * label_keys.len() < 2 * rows.len() {
        return None;
    }
    // In a list with a column per hour, a row and a column may share counts by chance. That row names a station, as
    // the next one does.
    let holds_stations = |column: usize| {
        names.knows_by_name(heading(column))
            && rows.first().is_none_or(|&row| names.knows_by_name(table.cell(row, column)))
    };
    if number::parse(corner).is_some() && (0..header_keys.len().min(MAX_LEADING_COLUMNS)).any(holds_stations) {
        return None;
    }

    let known_headings = columns.iter().filter(|&&column| names.knows(heading(column))).count();
    let known_labels = rows.iter().filter(|&&row| names.knows(label(row))).count();
    let shared = label_keys.iter().filter(|key| heading_keys.contains(key.as_str())).count();
    // A few numbers can be ids by chance, in a row of trips under the real header.
    let is_header = known_headings.max(shared) >= 4
        || columns.iter().filter(|&&column| !is_count(heading(column))).count() >= 2
        || (0..header_row).all(|row| table.filled_cells(row) < table.filled_cells(header_row));
    let labels_match_headings = shared >= 2 && 2 * shared >= label_keys.len();
    let both_are_stations = known_headings >= 2 && 2 * known_labels > rows.len() && 2 * known_headings > compared;
    if !is_header || !(labels_match_headings || both_are_stations) {
        return None;
    }

    let station_columns =
        columns.into_iter().filter(|&column| label_keys.contains(&header_keys[column]) || names.knows(heading(column)));
    let mut body = Vec::new();
    for column in station_columns.take(BODY_SAMPLE) {
        body.extend(rows.iter().take(BODY_SAMPLE).map(|&row| table.cell(row, column)));
    }
    let is_body_numeric = 2 * body.iter().filter(|cell| is_count(cell)).count() > body.len()
        && body.iter().any(|cell| number::parse(cell).is_some());
    is_body_numeric.then_some(known_labels + shared)
}

/// Splits a block wherever its first two headings appear again.
fn split_side_by_side(table: &Table, block: &Matrix) -> Vec<Matrix> {
    let heading = |column: usize| table.cell(block.header_row, column);
    let sample: Vec<usize> = block.rows.clone().take(BODY_SAMPLE).collect();
    let holds_labels = |column: usize| sample.iter().all(|&row| table.cell(row, column) == block.label(table, row));
    let holds_counts =
        |column: usize| 2 * sample.iter().filter(|&&row| is_count(table.cell(row, column))).count() >= sample.len();
    let Some(first) = block.columns.clone().find(|&column| !heading(column).is_empty() && holds_counts(column)) else {
        return Vec::new();
    };
    let starts = (first..block.columns.end)
        .filter(|&column| heading(column) == heading(first) && heading(column + 1) == heading(first + 1));
    let mut matrices: Vec<Matrix> = Vec::new();
    for start in starts.take(MAX_MATRICES) {
        let mut matrix = Matrix { rows: block.rows.clone(), columns: start..block.columns.end, ..*block };
        if let Some(previous) = matrices.last_mut() {
            // Each matrix may repeat the labels to its left.
            if holds_labels(start - 1) {
                matrix.label_column = start - 1;
                matrix.left = start - 1;
            } else {
                matrix.left = start;
            }
            previous.columns.end = matrix.left;
        }
        matrices.push(matrix);
    }
    matrices
}
