//! Recognises delimited text that ends in mid-row, as a broken download does.
//!
//! Such a file lacks its final line break, but so do many sound ones. Its last row must also lack something that all
//! the rows above it have. A cut within the digits of the last cell leaves no trace.

use super::{Table, delimited, number};
use crate::import::Problem;
use crate::import::names::vocabulary::is_total;

/// A blank at the end of the last row is no chance if this many rows above it have text there.
const MIN_FILLED_ROWS: usize = 10;
/// A file that is never held as a table is judged by this many of its last bytes.
const TAIL_BYTES: usize = 64 * 1024;

/// Returns the problem of a file that is cut off at `place`.
pub fn problem(file: &str, place: String) -> Problem {
    let message = "The file seems cut off in this row, its last: it has too few cells, or only part of one. \
        Download the file again. If the row is whole, end it with a line break.";
    Problem::new(file, place, message)
}

/// Fails if the table is cut off. A last row of totals, or one that reads like a footer, is not taken for a cut.
pub fn check(file: &str, table: &Table) -> Result<(), Problem> {
    match table.open_row() {
        Some(row) if is_incomplete(table, row) && starts_like_data(table, row) => Err(problem(file, table.place(row))),
        _ => Ok(()),
    }
}

/// Fails if `bytes` are cut off. This is for formats that allow no footer, and whose files may be too large for a
/// table.
pub fn check_bytes(file: &str, bytes: &[u8]) -> Result<(), Problem> {
    let line_ends = |bytes: &[u8]| bytes.iter().filter(|byte| **byte == b'\n').count();
    let tail = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(TAIL_BYTES)..]);
    let rows = if bytes.len() > TAIL_BYTES { tail.split_once('\n').map_or("", |(_, rows)| rows) } else { &tail };
    // UTF-16 has zero bytes, and DOS ends a file with a control character.
    let rows = rows.replace(['\0', '\u{1a}'], "");
    let is_cut_off = match delimited::read(file, &rows, &mut |_, _| {}) {
        Ok(table) => table.open_row().is_some_and(|row| is_incomplete(&table, row)),
        Err(_) => rows.rsplit(['\n', '\r']).next().is_some_and(|line| line.matches('"').count() % 2 == 1),
    };
    if is_cut_off { Err(problem(file, format!("row {}", line_ends(bytes) + 1))) } else { Ok(()) }
}

/// Returns whether `text` is the start of a longer cell of `column` above `row`, and is itself no cell there.
pub fn is_part_of_cell_above(table: &Table, row: usize, column: usize, text: &str) -> bool {
    let cells = || (0..row).map(|above| table.cell(above, column));
    cells().all(|cell| cell != text) && cells().any(|cell| cell.starts_with(text))
}

/// Returns whether `row` is an open last row of one cell that is no longer than those above it. Such a cell may be a
/// footer, or the start of a name.
pub fn may_be_start_of_row(table: &Table, row: usize) -> bool {
    table.open_row() == Some(row)
        && table.width(row) == 1
        && rows_above(table, row).any(|above| table.cell(above, 0).len() >= table.cell(row, 0).len())
}

/// Returns the rows before `row` that are neither titles nor notes.
fn rows_above(table: &Table, row: usize) -> impl Iterator<Item = usize> {
    let width = table.max_width(&table.sample(0));
    let has_several_cells = move |&above: &usize| table.cells(above).filter(|cell| !cell.is_empty()).nth(1).is_some();
    (0..row).skip_while(move |&above| table.width(above) < width).filter(has_several_cells)
}

/// Returns whether `row` has fewer cells than each row above it, or stops short of a value that each has.
pub fn is_incomplete(table: &Table, row: usize) -> bool {
    let Some(previous) = rows_above(table, row).last() else { return false };
    let column = table.width(row) - 1;
    if rows_above(table, row).all(|above| table.width(above) > table.width(row)) {
        return true;
    }
    let is_of_numbers = number::parse(table.cell(previous, column)).is_some();
    let all_above = |test: fn(&str) -> bool| rows_above(table, row).all(|above| test(table.cell(above, column)));
    match table.cell(row, column) {
        "" => all_above(|cell| !cell.is_empty()) && (is_of_numbers || rows_above(table, row).count() > MIN_FILLED_ROWS),
        cell => is_of_numbers && ends_at_decimal_point(cell) && all_above(|cell| !ends_at_decimal_point(cell)),
    }
}

fn ends_at_decimal_point(cell: &str) -> bool {
    cell.strip_suffix('.').is_some_and(|digits| number::parse(digits).is_some())
}

/// Returns whether `row` starts as a row above it does, apart from its digits, or has a number under a number.
fn starts_like_data(table: &Table, row: usize) -> bool {
    let first = table.cell(row, 0);
    let pattern = |cell: &str| cell.replace(char::is_numeric, "0");
    let start = pattern(first);
    let is_number = |row: usize, column: usize| number::parse(table.cell(row, column)).is_some();
    let is_under_number = |previous| (1..table.width(row)).any(|it| is_number(row, it) && is_number(previous, it));
    !is_total(first)
        && (rows_above(table, row).last().is_some_and(is_under_number)
            || rows_above(table, row).any(|above| pattern(table.cell(above, 0)).starts_with(&start)))
}
