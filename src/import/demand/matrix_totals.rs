//! Separates the rows and columns of a matrix that are stations from its totals and remarks.

use super::matrix::Matrix;
use super::station_names::StationNames;
use crate::city::words;
use crate::import::context::ImportContext;
use crate::import::files::Table;
use crate::import::files::number::{self, DecimalMark};
use crate::import::names::vocabulary::is_total;
use crate::import::problem::quoted;

/// A total may differ from the sum by this share, since the published numbers are rounded.
const SUM_TOLERANCE: f64 = 0.005;

pub struct StationCells {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Direction {
    Rows,
    Columns,
}

/// The rows or the columns of a matrix, so that the same code handles both.
struct Axis<'a, 'm> {
    table: &'a Table,
    matrix: &'m Matrix,
    direction: Direction,
    /// The indices along this axis. `crossing` has those along the other.
    indices: &'m [usize],
    crossing: &'m [usize],
}

/// Returns the rows and the columns that are stations. A total is recognised by its label, or by being the sum of the
/// others.
pub fn without_totals(
    table: &Table,
    matrix: &Matrix,
    names: &StationNames,
    context: &mut ImportContext,
) -> StationCells {
    let is_number = |row: usize, column: usize| number::parse(table.cell(row, column)).is_some();
    let mut rows: Vec<usize> = matrix.rows.clone().collect();
    rows.retain(|&row| {
        matrix.columns.clone().any(|column| is_number(row, column)) || names.knows(matrix.label(table, row))
    });
    let mut columns: Vec<usize> = matrix.columns.clone().collect();
    columns.retain(|&column| {
        names.knows(table.cell(matrix.header_row, column)) || matrix.rows.clone().any(|row| is_number(row, column))
    });
    columns.retain(|&column| !matrix.subheading(table, column).is_some_and(is_total));

    let mut totals = Vec::new();
    let row_axis = Axis { table, matrix, direction: Direction::Rows, indices: &rows, crossing: &columns };
    let rows = row_axis.stations(names, &mut totals, context);
    let column_axis = Axis { table, matrix, direction: Direction::Columns, indices: &columns, crossing: &rows };
    let columns = column_axis.stations(names, &mut totals, context);
    totals.sort();
    totals.dedup();
    if !totals.is_empty() {
        context.note(format!("Left out the totals of the matrix: {}.", quoted(totals, "and")));
    }
    StationCells { rows, columns }
}

impl<'a> Axis<'a, '_> {
    fn label(&self, index: usize) -> &'a str {
        match self.direction {
            Direction::Rows => self.matrix.label(self.table, index),
            Direction::Columns => self.matrix.heading(self.table, index),
        }
    }

    fn cell(&self, index: usize, crossing: usize) -> &'a str {
        match self.direction {
            Direction::Rows => self.table.cell(index, crossing),
            Direction::Columns => self.table.cell(crossing, index),
        }
    }

    /// Returns the indices that are stations, and adds the labels of the others to `totals`.
    fn stations(&self, names: &StationNames, totals: &mut Vec<&'a str>, context: &mut ImportContext) -> Vec<usize> {
        let mut stations = Vec::new();
        let mut unlabelled = Vec::new();
        for &index in self.indices {
            let label = self.label(index);
            if names.knows(label) || (!label.is_empty() && !self.is_total(index)) {
                stations.push(index);
            } else if self.crossing.iter().any(|&crossing| !self.cell(index, crossing).is_empty()) {
                if label.is_empty() {
                    unlabelled.push(index);
                } else {
                    totals.push(label);
                }
            }
        }
        match *unlabelled {
            [] => {}
            [only] if self.is_sum_of_others(only) => totals.push("(no label)"),
            _ => {
                let noun = match self.direction {
                    Direction::Rows => "row",
                    Direction::Columns => "column",
                };
                let count = words::count(unlabelled.len(), noun);
                context.warn(format!("Left out {count} of the matrix with numbers but no station. Label each."));
            }
        }
        stations
    }

    fn is_total(&self, index: usize) -> bool {
        let is_first_or_last = self.indices.first() == Some(&index) || self.indices.last() == Some(&index);
        is_total(self.label(index)) || (is_first_or_last && self.is_sum_of_others(index))
    }

    /// Returns whether the row or column `index` is the sum of the others. The decimal mark is not known yet, so both
    /// are tried.
    fn is_sum_of_others(&self, index: usize) -> bool {
        self.indices.len() > 2 && (self.adds_up(index, DecimalMark::Point) || self.adds_up(index, DecimalMark::Comma))
    }

    fn adds_up(&self, total: usize, mark: DecimalMark) -> bool {
        let value = |index: usize, crossing: usize| mark.parse(self.cell(index, crossing)).unwrap_or(0.0);
        let is_half_of_all = |crossing: usize| {
            let all: f64 = self.indices.iter().map(|&index| value(index, crossing)).sum();
            (all - 2.0 * value(total, crossing)).abs() <= SUM_TOLERANCE * all
        };
        self.crossing.iter().any(|&crossing| value(total, crossing) > 0.0)
            && self.crossing.iter().all(|&crossing| is_half_of_all(crossing))
    }
}
