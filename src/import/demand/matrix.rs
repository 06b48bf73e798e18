//! Where an origin-destination matrix lies in a table, and what its titles and headings say.

use std::ops::Range;

use crate::import::files::Table;
use crate::import::files::number::{self, is_blank};
use crate::import::names::vocabulary::is_year;

pub struct Matrix {
    /// The row with the stations of the columns.
    pub header_row: usize,
    /// The column with the stations of the rows.
    pub label_column: usize,
    /// The rows and columns of counts, totals included.
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// The first row and the first column that do not belong to a matrix above it or to its left.
    pub top: usize,
    pub left: usize,
}

/// A text above a matrix or in its corner.
pub struct Title<'a> {
    pub column: usize,
    pub text: &'a str,
}

/// Returns whether a cell could be in the body of a matrix.
pub fn is_count(cell: &str) -> bool {
    is_blank(cell) || number::parse(cell).is_some()
}

/// Returns the row under the header, if it is before `end_row` and has no station. It then may hold subheadings.
pub fn subheading_row(table: &Table, header_row: usize, label_column: usize, end_row: usize) -> Option<usize> {
    let row = header_row + 1;
    (row < end_row && table.cell(row, label_column).is_empty()).then_some(row)
}

impl Matrix {
    /// Returns the first 50 titles, in reading order.
    pub fn titles<'a>(&self, table: &'a Table) -> Vec<Title<'a>> {
        let mut titles = Vec::new();
        let mut add = |row: usize, column: usize| {
            let text = table.cell(row, column);
            if !text.is_empty() && titles.len() < 50 {
                titles.push(Title { column, text });
            }
        };
        for row in self.top..self.header_row {
            for column in self.left..self.columns.end.min(table.width(row)) {
                add(row, column);
            }
        }
        for column in self.left..self.columns.start {
            add(self.header_row, column);
        }
        add(self.header_row, self.label_column);
        titles
    }

    /// Returns the station of a row.
    pub fn label<'a>(&self, table: &'a Table, row: usize) -> &'a str {
        table.cell(row, self.label_column)
    }

    /// Returns the station of a column. Above subheadings, it is written only in the first of its columns.
    pub fn heading<'a>(&self, table: &'a Table, column: usize) -> &'a str {
        if self.subheading(table, column).is_none() {
            return table.cell(self.header_row, column);
        }
        let headings = (self.columns.start..=column).map(|column| table.cell(self.header_row, column));
        headings.rev().find(|text| !text.is_empty()).unwrap_or_default()
    }

    /// Returns the text under a column's heading, where each station has several columns, such as one per kind of
    /// ticket.
    pub fn subheading<'a>(&self, table: &'a Table, column: usize) -> Option<&'a str> {
        let row = subheading_row(table, self.header_row, self.label_column, self.rows.end)?;
        let lacks_heading = |column: usize| column < self.columns.end && table.cell(self.header_row, column).is_empty();
        let shares_heading = lacks_heading(column) || lacks_heading(column + 1);
        let text = table.cell(row, column);
        (shares_heading && (!is_count(text) || is_year(text))).then_some(text)
    }
}
