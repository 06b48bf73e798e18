//! Finds the matrices of a table: one, or several below or beside each other.

use std::ops::Range;

use foldhash::HashSet;

use super::lookup::Names;
use super::matrix::{Matrix, is_count};
use crate::import::files::number;
use crate::import::files::table::{HEAD_ROWS, Table};
use crate::import::names::key;
use crate::import::names::vocabulary::is_total;

/// Rows and columns that are compared to recognise a matrix.
const COMPARED: usize = 300;
const MAX_MATRICES: usize = 500;

pub fn find(table: &Table, names: &Names) -> Vec<Matrix> {
    let mut head = (0..table.rows().min(HEAD_ROWS)).filter(|&row| table.filled(row) >= 2);
    let Some((first, labels)) = head.find_map(|row| Some((row, label_column(table, row, names)?))) else {
        return Vec::new();
    };
    let counts = |row: usize| field(labels, table.width(first)).map(move |column| table.cell(row, column));
    let stations: HashSet<&str> = counts(first).filter(|cell| !cell.is_empty()).collect();
    let repeats_header = |row: &usize| {
        let corner = table.cell(*row, labels);
        let repeated = || table.cells(*row).filter(|cell| stations.contains(cell)).collect::<HashSet<_>>().len();
        !stations.contains(corner) && !names.knows(corner) && 2 * repeated() > stations.len()
    };
    let again = (first + 2..table.rows()).filter(repeats_header).take(MAX_MATRICES);
    let again = again.filter(|&row| label_column(table, row, names) == Some(labels));
    let headers: Vec<usize> = [first].into_iter().chain(again).collect();
    let (mut matrices, mut top) = (Vec::new(), 0);
    for (index, &header) in headers.iter().enumerate() {
        let has_counts = |row: &usize| counts(*row).any(|cell| number::parse(cell).is_some());
        let next = headers.get(index + 1).copied().unwrap_or(table.rows());
        let end = (header + 1..next).rfind(has_counts).unwrap_or(header) + 1;
        // The last station's heading may span columns too.
        let below = Some(header + 1).filter(|&row| {
            row < table.rows() && labels + 1 < table.width(header) && table.cell(row, labels).is_empty()
        });
        let columns = field(labels, table.width(header).max(below.map_or(0, |row| table.width(row))));
        matrices.extend(side_by_side(table, Matrix { header, labels, columns, rows: header + 1..end, top, left: 0 }));
        top = end;
    }
    matrices
}

/// The columns of counts: those after the labels, or before them if the labels come last.
fn field(labels: usize, width: usize) -> Range<usize> {
    if labels + 1 == width { 0..labels } else { labels + 1..width }
}

/// The column whose cells below `header` are the same stations as that row's.
fn label_column(table: &Table, header: usize, names: &Names) -> Option<usize> {
    let keys: Vec<String> = table.cells(header).map(key).collect();
    let fits = (0..keys.len().min(8))
        .chain(keys.len().checked_sub(1).filter(|last| *last >= 8))
        .filter_map(|column| Some((column, fit(table, header, &keys, column, names)?)));
    fits.rev().max_by_key(|(_, fit)| *fit).map(|(column, _)| column)
}

/// How many stations `column` and the header row have in common, if they frame a field of numbers.
fn fit(table: &Table, header: usize, keys: &[String], column: usize, names: &Names) -> Option<usize> {
    let across: HashSet<&str> =
        keys[field(column, keys.len())].iter().map(String::as_str).filter(|it| !it.is_empty()).collect();
    let below = (header + 1..table.rows()).take(2 * COMPARED);
    let rows = below.filter(|&row| !table.cell(row, column).is_empty() && table.filled(row) > 1);
    let rows: Vec<usize> = rows.take(across.len().min(COMPARED)).collect();
    let down: HashSet<String> = rows.iter().map(|&row| key(table.cell(row, column))).collect();
    // In a list of pairs, the cell above the stations is one too, and they repeat.
    let corner = table.cell(header, column);
    if names.knows(corner) || down.contains(&key(corner)) && !is_total(corner) || 3 * down.len() < 2 * rows.len() {
        return None;
    }
    // A column per hour may share some counts with a row by chance, but that row names a station, as the next does.
    let is_listed =
        |at: usize| [header].iter().chain(rows.first()).all(|&row| names.knows_by_name(table.cell(row, at)));
    if number::parse(corner).is_some() && (0..keys.len().min(8)).any(is_listed) {
        return None;
    }
    let headings = || field(column, keys.len()).take(COMPARED).map(|it| (it, table.cell(header, it)));
    let known: Vec<&str> = headings().map(|(_, cell)| cell).filter(|cell| names.knows(cell)).collect();
    let known_down = rows.iter().filter(|&&row| names.knows(table.cell(row, column))).count();
    let shared = down.iter().filter(|label| across.contains(label.as_str())).count();
    // A few numbers can be ids by chance, in a row of trips under a real header.
    let is_sure = known.len().max(shared) >= 4
        || headings().filter(|(_, cell)| !is_count(cell)).count() >= 2
        || (0..header).all(|row| table.filled(row) < table.filled(header));
    let are_alike = shared >= 2 && 2 * shared >= down.len();
    let are_known = known.len() >= 2 && 2 * known_down > rows.len() && 2 * known.len() > across.len().min(COMPARED);
    let body = headings().filter(|(it, cell)| down.contains(&keys[*it]) || names.knows(cell)).take(20);
    let cells: Vec<&str> = body.flat_map(|(it, _)| rows.iter().take(20).map(move |&row| table.cell(row, it))).collect();
    let is_numeric = 2 * cells.iter().filter(|cell| is_count(cell)).count() > cells.len()
        && cells.iter().any(|cell| number::parse(cell).is_some());
    (is_sure && (are_alike || are_known) && is_numeric).then_some(known_down + shared)
}

/// Cuts a matrix wherever its first two stations come again.
fn side_by_side(table: &Table, whole: Matrix) -> Vec<Matrix> {
    let heading = |column: usize| table.cell(whole.header, column);
    let rows = || whole.rows.clone().take(20);
    let holds_labels = |column: &usize| rows().all(|row| table.cell(row, *column) == table.cell(row, whole.labels));
    let holds_counts =
        |column: usize| 2 * rows().filter(|&row| is_count(table.cell(row, column))).count() >= rows().count();
    let end = whole.columns.end;
    let first =
        whole.columns.clone().find(|&column| !heading(column).is_empty() && holds_counts(column)).unwrap_or(end);
    let starts = (first..end).filter(|&it| heading(it) == heading(first) && heading(it + 1) == heading(first + 1));
    let starts: Vec<usize> = starts.take(MAX_MATRICES).collect();
    let own_labels = |start: usize| start.checked_sub(1).filter(holds_labels).filter(|_| start != first);
    let left = |start: usize| if start == first { 0 } else { own_labels(start).unwrap_or(start) };
    let matrix = |(index, &start): (usize, &usize)| Matrix {
        labels: own_labels(start).unwrap_or(whole.labels),
        columns: start..starts.get(index + 1).map_or(end, |&next| left(next)),
        rows: whole.rows.clone(),
        left: left(start),
        ..whole
    };
    starts.iter().enumerate().map(matrix).collect()
}
