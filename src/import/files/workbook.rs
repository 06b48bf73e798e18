//! Reads XLSX, XLS and ODS workbooks into a table per sheet.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};

use super::archive::{Archive, damaged};
use super::table::MAX_COLUMNS;
use super::{Table, biff};

/// The most cells in a workbook, counted from the first column to the last filled cell of each row, over all sheets.
const MAX_CELLS: usize = 30_000_000;
const TOO_MANY_CELLS: &str = "Its sheets span more than 30 million cells, which is the limit. Save the table as CSV.";

pub fn read_xlsx(bytes: &[u8], progress: &mut dyn FnMut(f64)) -> Result<Vec<Table>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = sheet_names(&workbook);
    let mut sheets = TableBuilder::default();
    for (index, name) in names.iter().enumerate() {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let (last_row, _) = cells.dimensions().end;
        let rows = f64::from(last_row) + 1.0;
        sheets.start_sheet(name);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            if row != sheets.row && row % 8192 == 0 {
                progress((index as f64 + (f64::from(row) / rows).min(1.0)) / names.len() as f64);
            }
            match cell.get_value() {
                DataRef::Empty => {}
                DataRef::SharedString(text) => sheets.put(row, column as usize, text)?,
                value => sheets.put_value(row, column as usize, &value.clone().into())?,
            }
        }
        sheets.end_row()?;
    }
    Ok(sheets.tables)
}

pub fn read_xls(bytes: &[u8]) -> Result<Vec<Table>, String> {
    if !biff::is_well_formed(bytes) {
        return Err(damaged("a record is malformed"));
    }
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    read_ranges(Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?)
}

pub fn read_ods(bytes: &[u8], archive: &mut Archive) -> Result<Vec<Table>, String> {
    let content = archive.member("content.xml").ok_or_else(|| damaged("it has no content"))?;
    let content = archive.bytes(&content)?;
    let content = String::from_utf8_lossy(&content);
    // calamine loops forever if a table is never closed.
    if !content.trim_end().ends_with("document-content>") {
        return Err(damaged("its content ends early"));
    }
    if content.split("<table:table ").map(ods_cell_count).fold(0, usize::saturating_add) > MAX_CELLS {
        return Err(TOO_MANY_CELLS.into());
    }
    read_ranges(Ods::new(Cursor::new(bytes)).map_err(damaged)?)
}

/// Returns the cells that a sheet spans. A few bytes can repeat a cell a billion times, and calamine would allocate
/// them all.
fn ods_cell_count(sheet: &str) -> usize {
    let (mut row, mut column) = (0_usize, 0_usize);
    let (mut height, mut width) = (0, 0);
    for tag in sheet.split('<') {
        if tag.starts_with("table:table-row") {
            row = row.saturating_add(repeat_count(tag, "number-rows-repeated").unwrap_or(1));
            column = 0;
        } else if tag.starts_with("table:table-cell") || tag.starts_with("table:covered-table-cell") {
            column = column.saturating_add(repeat_count(tag, "number-columns-repeated").unwrap_or(1));
            if tag.contains("value") || tag.contains("formula") {
                height = row;
                width = width.max(column);
            }
        }
    }
    height.saturating_mul(width)
}

/// Returns the number in an attribute of an XML tag, capped to fit a 32-bit `usize`.
fn repeat_count(tag: &str, attribute: &str) -> Option<usize> {
    let (_, rest) = tag.split_once(attribute)?;
    let count: u64 = rest.split(['"', '\'']).nth(1)?.parse().ok()?;
    Some(count.min(1 << 30) as usize)
}

fn read_ranges<'a>(mut workbook: impl Reader<Cursor<&'a [u8]>>) -> Result<Vec<Table>, String> {
    let mut sheets = TableBuilder::default();
    for name in sheet_names(&workbook) {
        let range = workbook.worksheet_range(&name).map_err(|_| damaged(format!("sheet “{name}”")))?;
        let (top, left) = range.start().unwrap_or_default();
        sheets.start_sheet(&name);
        for (row, column, value) in range.used_cells() {
            sheets.put_value(top + row as u32, left as usize + column, value)?;
        }
        sheets.end_row()?;
    }
    Ok(sheets.tables)
}

/// Returns the worksheets, hidden ones last.
fn sheet_names<'a>(workbook: &impl Reader<Cursor<&'a [u8]>>) -> Vec<String> {
    let mut sheets: Vec<_> =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).collect();
    sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    sheets.iter().map(|sheet| sheet.name.clone()).collect()
}

/// Collects cells, which arrive row by row, into tables.
#[derive(Default)]
struct TableBuilder {
    tables: Vec<Table>,
    row: u32,
    /// The cells of the current row, which are the first `width` of these. The strings are reused from row to row.
    cells: Vec<String>,
    width: usize,
    /// The number of cells that count towards [`MAX_CELLS`].
    total_cells: usize,
}

impl TableBuilder {
    fn start_sheet(&mut self, name: &str) {
        self.tables.push(Table::new(Some(name.to_owned()), None));
    }

    fn put(&mut self, row: u32, column: usize, text: impl std::fmt::Display) -> Result<(), String> {
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        if column >= MAX_COLUMNS {
            return Err(damaged("a cell lies outside its sheet"));
        }
        self.width = self.width.max(column + 1);
        self.cells.resize(self.cells.len().max(self.width), String::new());
        write!(self.cells[column], "{text}").map_err(damaged)
    }

    fn put_value(&mut self, row: u32, column: usize, value: &Data) -> Result<(), String> {
        match value {
            // This is an elapsed time, such as 25:00.
            Data::DateTime(time) if time.is_duration() && (0.0..3e6).contains(&time.as_f64()) => {
                let minutes = (time.as_f64() * 24.0 * 60.0).round() as u64;
                self.put(row, column, format!("{:02}:{:02}", minutes / 60, minutes % 60))
            }
            // The time is in days since 1900. Three million is past the year 9999.
            Data::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => {
                let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
                let (date, clock) = (format!("{year}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}"));
                match time.as_f64() {
                    ..1.0 => self.put(row, column, clock),
                    days if days.fract() == 0.0 => self.put(row, column, date),
                    _ => self.put(row, column, format!("{date} {clock}")),
                }
            }
            value => self.put(row, column, value),
        }
    }

    fn end_row(&mut self) -> Result<(), String> {
        let cells = &mut self.cells[..std::mem::take(&mut self.width)];
        self.total_cells += cells.len();
        if self.total_cells > MAX_CELLS {
            return Err(TOO_MANY_CELLS.into());
        }
        if let Some(table) = self.tables.last_mut() {
            table.push_row(self.row.saturating_add(1), cells.iter().map(String::as_str))?;
        }
        cells.iter_mut().for_each(String::clear);
        Ok(())
    }
}
