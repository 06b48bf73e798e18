//! CSV and its kin.

use std::collections::BTreeMap;

use super::Table;
use crate::import::{Problem, Progress};

/// In rising order of preference: a comma is often a decimal mark or part of a name, and the others are not.
const SEPARATORS: [u8; 4] = *b",|;\t";

pub fn reader<R: std::io::Read>(source: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(source)
}

/// The separator that cuts most rows into the same number of cells.
pub fn separator(text: &[u8]) -> u8 {
    let agreement = |separator: &u8| {
        let mut rows_by_width = BTreeMap::new();
        for row in reader(&text[..text.len().min(256 * 1024)], *separator).byte_records().take(200).flatten() {
            *rows_by_width.entry(row.len()).or_insert(0) += 1;
        }
        rows_by_width.range(2..).map(|(&width, &rows)| rows * width.min(3)).max().unwrap_or(0)
    };
    SEPARATORS.into_iter().max_by_key(agreement).unwrap_or(b',')
}

pub fn read(file: &str, text: &str, progress: Progress) -> Result<Table, Problem> {
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let separator = declared.unwrap_or_else(|| separator(text.as_bytes()));
    let mut table = Table::new(None, Some(separator));
    let (mut rows, mut row) = (reader(text.as_bytes(), separator), csv::StringRecord::new());
    let (mut number, mut start) = (0, 0);
    let corner = lacks_corner(text, separator).then_some("");
    let problem = |number: u32, message: &str| Problem::new(file, format!("row {number}"), message);
    while rows.read_record(&mut row).map_err(|_| problem(number + 1, "It is not text. Save it again as CSV."))? {
        let Some(position) = row.position() else { continue };
        start = position.byte() as usize;
        let skipped = text.as_bytes()[start..].iter().take_while(|byte| b"\r\n".contains(byte));
        number = (position.line() as u32 + skipped.filter(|byte| **byte == b'\n').count() as u32).max(number + 1);
        let cells = corner.filter(|_| table.rows() == 0).into_iter().chain(row.iter().map(unwrapped));
        table.push_row(number, cells).map_err(|message| problem(number, &message))?;
        if number % 65_536 == 0 {
            progress(file, start as f64 / text.len() as f64);
        }
    }
    if ends_in_quotes(&text.as_bytes()[start..], separator) {
        return Err(problem(number, "A quotation mark is never closed. Close it, or download the whole file again."));
    }
    Ok(table)
}

/// R writes the header of a matrix without a cell above the row names.
fn lacks_corner(text: &str, separator: u8) -> bool {
    let rows: Vec<csv::StringRecord> = reader(text.as_bytes(), separator).records().take(2).flatten().collect();
    matches!(rows.as_slice(), [header, first] if header.len() + 1 == first.len() && header.get(0) == first.get(0))
}

/// Takes off quotes that follow a space, and the `="007"` that keeps leading zeros in a spreadsheet.
fn unwrapped(cell: &str) -> &str {
    let inner = |cell| str::strip_prefix(cell, " \"").or_else(|| cell.strip_prefix("=\""));
    cell.strip_suffix('"').and_then(inner).unwrap_or(cell)
}

fn ends_in_quotes(row: &[u8], separator: u8) -> bool {
    let (mut is_quoted, mut may_open) = (false, true);
    for &byte in row {
        if byte == b'"' && (is_quoted || may_open) {
            (is_quoted, may_open) = (!is_quoted, true);
        } else {
            may_open = byte == separator || byte == b'\n' || byte == b'\r';
        }
    }
    is_quoted
}
