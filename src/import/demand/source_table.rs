//! A table that may hold trips, with the name of its file.

use crate::import::files::Table;
use crate::import::{Problem, clean};

#[derive(Clone, Copy)]
pub struct SourceTable<'a> {
    pub file: &'a str,
    pub table: &'a Table,
}

impl SourceTable<'_> {
    /// Returns whether the table has the header of the clean `demand.csv`.
    pub fn is_clean(self) -> bool {
        self.table.rows() > 0 && self.table.cells(0).eq(clean::DEMAND_HEADER)
    }

    /// Names the file, and the sheet if the table is in a workbook.
    pub fn description(self) -> String {
        match &self.table.sheet {
            Some(sheet) => format!("the sheet “{sheet}” of {}", self.file),
            None => self.file.to_owned(),
        }
    }

    pub fn too_few_cells(self, row: usize) -> Problem {
        let message = "It has too few cells. Complete it, or download the file again if it is cut off.";
        Problem::new(self.file, self.table.place(row), message)
    }

    pub fn too_many_cells(self, row: usize) -> Problem {
        let message = "It has more cells than the header. Put quotes around a cell that holds the separator.";
        Problem::new(self.file, self.table.place(row), message)
    }
}
