//! A sheet or a delimited file, as rows of text.

use std::collections::BTreeSet;

/// This and [`MAX_TEXT_BYTES`] keep a table within a browser's memory.
const MAX_CELLS: usize = 120_000_000;
const MAX_TEXT_BYTES: usize = 1_000_000_000;
/// The most columns in a table, which is Excel's limit too.
pub const MAX_COLUMNS: usize = 16_384;
/// Titles and notes above a header take no more rows than this.
pub const MAX_TITLE_ROWS: usize = 40;

/// A table of text. All cells share one string, so that memory stays close to the size of the file. Blank rows are left
/// out.
#[derive(Default)]
pub struct Table {
    pub sheet: Option<String>,
    /// The byte between the cells of delimited text, or `None` in a workbook.
    pub separator: Option<u8>,
    /// Whether delimited text ends within its last row, with no line break after it.
    pub is_open_ended: bool,
    text: String,
    /// The end of each cell, as an offset into `text`.
    cell_ends: Vec<u32>,
    /// The end of each row, as an offset into `cell_ends`.
    row_ends: Vec<u32>,
    row_numbers: Vec<u32>,
}

impl Table {
    pub fn new(sheet: Option<String>, separator: Option<u8>) -> Self {
        Self { sheet, separator, ..Self::default() }
    }

    /// Adds a row. `number` is the row number that an editor shows.
    // Browsers optimise a hot function only from its next call on, so this must not be inlined into the row loop.
    #[inline(never)]
    pub fn push_row<'a>(&mut self, number: u32, cells: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        let text_start = self.text.len();
        let first_cell = self.cell_ends.len();
        for cell in cells {
            // Most cells start and end with visible ASCII, which is faster to test than Unicode white space.
            let is_trimmed = matches!(cell.as_bytes(), [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~']);
            self.text.push_str(if is_trimmed { cell } else { cell.trim() });
            self.cell_ends.push(self.text.len() as u32);
            if self.cell_ends.len() > MAX_CELLS.min(first_cell + MAX_COLUMNS) || self.text.len() > MAX_TEXT_BYTES {
                return Err("It is past the limit of 120 million cells, or of 16,384 columns. Keep fewer.".into());
            }
        }
        if self.text.len() == text_start {
            self.cell_ends.truncate(first_cell);
        } else {
            self.row_ends.push(self.cell_ends.len() as u32);
            self.row_numbers.push(number);
        }
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    /// Returns the last row if no line break follows it, so that it may be cut off.
    pub fn open_row(&self) -> Option<usize> {
        self.rows().checked_sub(1).filter(|_| self.is_open_ended)
    }

    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] as usize - start(&self.row_ends, row)
    }

    /// Returns the text of a cell, which is empty past the end of the row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let cell = start(&self.row_ends, row) + column;
        if cell >= self.row_ends[row] as usize {
            return "";
        }
        &self.text[start(&self.cell_ends, cell)..self.cell_ends[cell] as usize]
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Returns how many cells of the row are not empty.
    pub fn filled_cells(&self, row: usize) -> usize {
        self.cells(row).filter(|cell| !cell.is_empty()).count()
    }

    /// Returns between 20 and 600 rows from `first` on, spread over the table, from which to infer what a column holds.
    pub fn sample(&self, first: usize) -> Vec<usize> {
        let rows = self.rows().saturating_sub(first);
        let wanted = (40_000 * self.rows() as u64 / self.cell_ends.len().max(1) as u64).clamp(20, 600) as usize;
        if rows <= wanted {
            return (first..self.rows()).collect();
        }
        // The steps are uneven, as even ones can land on the same station in every block of a sorted file.
        let step = rows / wanted;
        (0..wanted)
            .map(|index| first + (index as u64 * rows as u64 / wanted as u64) as usize + index * index % step)
            .collect()
    }

    /// Returns whether each value from row `first` on also applies to the blanks below it, as in merged cells or a
    /// pivot table.
    pub fn has_merged_cells(&self, column: usize, first: usize) -> bool {
        let rows = first..self.rows().min(first + 20_000);
        if rows.is_empty() || self.cell(first, column).is_empty() {
            return false;
        }
        let values: Vec<&str> =
            rows.clone().map(|row| self.cell(row, column)).filter(|cell| !cell.is_empty()).collect();
        2 * values.len() <= rows.len() && values.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// Returns a reader of `column` in which a blank takes the value above it.
    pub fn fill_down(&self, column: usize) -> FillDown<'_> {
        FillDown { table: self, column, last_value: "" }
    }

    /// Returns the most cells in any of `rows`.
    pub fn max_width(&self, rows: &[usize]) -> usize {
        rows.iter().map(|&row| self.width(row)).max().unwrap_or(0)
    }

    /// Returns a distinct name for each of `width` columns: its header if it has one, else "column 3".
    pub fn headers(&self, header: Option<usize>, width: usize) -> Vec<String> {
        let mut seen = BTreeSet::new();
        let mut names = Vec::new();
        for column in 0..width {
            let cell = header.map_or("", |row| self.cell(row, column));
            let name = cell.split_whitespace().collect::<Vec<_>>().join(" ");
            let is_usable = !name.is_empty() && seen.insert(name.clone());
            names.push(if is_usable { name } else { format!("column {}", column + 1) });
        }
        names
    }

    /// Returns the place of `row` for a message, such as "row 12", or "sheet “May”, row 12".
    pub fn place(&self, row: usize) -> String {
        let sheet = self.sheet.as_ref().map(|sheet| format!("sheet “{sheet}”, ")).unwrap_or_default();
        format!("{sheet}row {}", self.row_numbers[row])
    }
}

/// Returns where item `index` starts, given where each item ends.
fn start(ends: &[u32], index: usize) -> usize {
    if index == 0 { 0 } else { ends[index - 1] as usize }
}

/// Reads one column from top to bottom. Rows that the caller skips do not count.
pub struct FillDown<'a> {
    table: &'a Table,
    pub column: usize,
    last_value: &'a str,
}

impl<'a> FillDown<'a> {
    /// Returns the cell in `row`, or the last value read if that cell is blank.
    pub fn cell(&mut self, row: usize) -> &'a str {
        let cell = self.table.cell(row, self.column);
        if !cell.is_empty() {
            self.last_value = cell;
        }
        self.last_value
    }

    /// Ends a group of rows: blanks stay blank until the next value.
    pub fn reset(&mut self) {
        self.last_value = "";
    }
}
