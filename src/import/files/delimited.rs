//! Reads CSV, TSV and other delimited text into a table.

use std::collections::BTreeMap;

use super::Table;
use crate::import::{Problem, Progress};

/// The separators, in rising order of preference: a comma is often a decimal mark or part of a name, and the others are
/// not.
const SEPARATORS: [u8; 4] = *b",|;\t";

pub fn reader<R: std::io::Read>(source: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(source)
}

/// Returns the separator that splits most rows into the same number of cells.
pub fn separator(text: &[u8]) -> u8 {
    let head = &text[..text.len().min(256 * 1024)];
    SEPARATORS.into_iter().max_by_key(|&separator| consistency(head, separator)).unwrap_or(b',')
}

/// Returns how many rows share one width. Three or more cells count for more than two, and one cell for nothing.
fn consistency(text: &[u8], separator: u8) -> usize {
    let mut rows_by_width = BTreeMap::new();
    for row in reader(text, separator).byte_records().take(200).flatten() {
        *rows_by_width.entry(row.len()).or_insert(0) += 1;
    }
    rows_by_width.range(2..).map(|(&width, &rows)| rows * width.min(3)).max().unwrap_or(0)
}

pub fn read(file: &str, text: &str, progress: Progress) -> Result<Table, Problem> {
    let problem = |number: u32, message: &str| Problem::new(file, format!("row {number}"), message);
    // Excel honours a first line such as `sep=;`.
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let separator = declared.unwrap_or_else(|| separator(text.as_bytes()));
    let needs_corner_cell = lacks_corner_cell(text, separator);
    let mut table = Table::new(None, Some(separator));
    let mut records = reader(text.as_bytes(), separator);
    let mut record = csv::StringRecord::new();
    let lacks_final_line_break = !text.ends_with(['\n', '\r']);
    let mut number = 0;
    let mut record_start = 0;
    while records.read_record(&mut record).map_err(|_| problem(number + 1, "It is not text. Save it again as CSV."))? {
        let Some(position) = record.position() else { continue };
        record_start = position.byte() as usize;
        // A record's position is before any empty lines that precede it, and a lone `\r` does not count as a line.
        let line = position.line() as u32 + leading_newlines(&text.as_bytes()[record_start..]);
        number = line.max(number + 1);
        let cells = record.iter().map(unquote);
        let rows_before = table.rows();
        let pushed = if needs_corner_cell && table.rows() == 0 {
            table.push_row(number, std::iter::once("").chain(cells))
        } else {
            table.push_row(number, cells)
        };
        pushed.map_err(|message| problem(number, &message))?;
        // A blank row is not stored, and so leaves the one before it closed.
        table.is_open_ended = lacks_final_line_break && table.rows() > rows_before;
        if number % 65_536 == 0 {
            progress(file, record_start as f64 / text.len() as f64);
        }
    }
    if has_unclosed_quote(&text.as_bytes()[record_start..], separator) {
        return Err(problem(number, "A quotation mark is never closed. Close it, or download the whole file again."));
    }
    Ok(table)
}

fn leading_newlines(text: &[u8]) -> u32 {
    let line_ends = text.iter().take_while(|byte| matches!(byte, b'\r' | b'\n'));
    line_ends.filter(|byte| **byte == b'\n').count() as u32
}

/// Returns whether the header lacks a cell above the row names, which is how R writes a matrix.
fn lacks_corner_cell(text: &str, separator: u8) -> bool {
    let rows: Vec<csv::StringRecord> = reader(text.as_bytes(), separator).records().take(2).flatten().collect();
    let [header, first] = rows.as_slice() else { return false };
    header.len() + 1 == first.len() && header.get(0) == first.get(0)
}

/// Removes quotes that follow a space, and the `="007"` that keeps leading zeros in a spreadsheet.
fn unquote(cell: &str) -> &str {
    let Some(opened) = cell.strip_suffix('"') else { return cell };
    opened.strip_prefix(" \"").or_else(|| opened.strip_prefix("=\"")).unwrap_or(cell)
}

fn has_unclosed_quote(row: &[u8], separator: u8) -> bool {
    let mut is_quoted = false;
    // A quote opens at the start of a cell, or right after a closing quote, where the pair is an escaped quote.
    let mut may_open = true;
    for &byte in row {
        if byte == b'"' && (is_quoted || may_open) {
            is_quoted = !is_quoted;
            may_open = true;
        } else {
            may_open = byte == separator || byte == b'\n' || byte == b'\r';
        }
    }
    is_quoted
}
