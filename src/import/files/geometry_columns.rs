//! Finds the columns of a table that hold positions: longitude and latitude, or one column of geometries.

use std::ops::Range;

use super::geometry_cell::{is_degrees, parse_coordinate, parse_shape};
use super::table::MAX_TITLE_ROWS;
use super::{Axes, Shape, Table, number};
use crate::import::Question;
use crate::import::context::{ImportContext, same_text};
use crate::import::names::vocabulary::{DESTINATION, LATITUDE, LONGITUDE, ORIGIN, Vocabulary};

/// The stations of one city span fewer degrees than this.
const MAX_CITY_DEGREES: f64 = 3.0;

pub struct GeometryColumns {
    pub header_row: usize,
    /// The columns of longitude and latitude, or one column of geometries.
    pub columns: Vec<usize>,
    pub axes: Axes,
}

impl GeometryColumns {
    /// Finds the columns that hold positions. Returns `None` if `table` is not one of stations or track.
    pub fn find(table: &Table) -> Option<Self> {
        let sample = table.sample(1);
        let shape_columns = columns_where(table, &sample, is_shape);
        if let Some(&track) = shape_columns.iter().find(|&&column| most_cells(table, &sample, column, is_track)) {
            return Self::of_shapes(table, track);
        }
        let named = possible_header_rows(table).find_map(|row| Self::from_headers(table, row));
        let found = match (named, shape_columns.first()) {
            // "X" and "Y" beside a geometry are on a national grid.
            (Some(named), Some(&shapes)) if named.first_header(table).len() <= 1 => Self::of_shapes(table, shapes)?,
            (Some(named), _) => named,
            (None, Some(&shapes)) => Self::of_shapes(table, shapes)?,
            (None, None) => Self::from_values(table, &sample)?,
        };
        // A table of trips may give the positions of their origins and destinations.
        let header = found.first_header(table);
        if ORIGIN.is_in(header) || DESTINATION.is_in(header) { None } else { Some(found) }
    }

    /// Does what [`Self::find`] does, but the user may name columns that it does not recognise.
    pub fn find_with_choices(file: &str, table: &Table, context: &ImportContext) -> Option<Self> {
        Self::find(table).or_else(|| {
            let answers = ["longitude", "latitude"].map(|axis| context.user_answer(&format!("{axis}:{file}"))?.first());
            answers.iter().flatten().next()?;
            possible_header_rows(table).find_map(|header_row| {
                let headers = table.headers(Some(header_row), table.width(header_row));
                let column = |answer: Option<&String>, axis: Vocabulary| {
                    headers
                        .iter()
                        .position(|header| answer.map_or_else(|| axis.is_in(header), |it| same_text(it, header)))
                };
                let columns = vec![column(answers[0], LONGITUDE)?, column(answers[1], LATITUDE)?];
                Some(Self { header_row, columns, axes: Axes::Named })
            })
        })
    }

    fn of_shapes(table: &Table, column: usize) -> Option<Self> {
        let header_row = row_above_first(table, column, is_shape)?;
        Some(Self { header_row, columns: vec![column], axes: Axes::ByFormat })
    }

    /// Returns columns whose headers in `header_row` mean longitude and latitude.
    fn from_headers(table: &Table, header_row: usize) -> Option<Self> {
        let header = |column: usize| table.cell(header_row, column);
        let first_values = |column: usize| {
            (header_row + 1..table.rows()).take(20).filter_map(move |row| parse_coordinate(table.cell(row, column)))
        };
        // "Longitude" is better evidence than "X", which may be on a national grid or be a station's code.
        let is_short = |column: usize| header(column).len() < 3;
        let find = |axis: Vocabulary| {
            (0..table.width(header_row).min(200))
                .filter(|&column| axis.is_in(header(column)) && first_values(column).next().is_some())
                .min_by_key(|&column| is_short(column))
        };
        let lon = find(LONGITUDE)?;
        let lat = find(LATITUDE)?;
        if lon == lat || number::parse(header(lon)).is_some() {
            return None;
        }
        // Small whole numbers under "X" are more likely counts.
        if is_short(lon) && !first_values(lon).any(|x| x.fract() != 0.0 || x.abs() > 1e4) {
            return None;
        }
        Some(Self { header_row, columns: vec![lon, lat], axes: if is_short(lon) { Axes::XY } else { Axes::Named } })
    }

    /// Finds the columns by their values, where the headers are unknown or misspelt. It needs exactly two columns of
    /// degrees that vary little. Latitude usually is first.
    fn from_values(table: &Table, sample: &[usize]) -> Option<Self> {
        let is_number = |cell: &str| number::parse(cell).is_some_and(|degrees| degrees.abs() <= 180.0);
        let mut columns = columns_where(table, sample, is_number);
        columns.retain(|&column| {
            let cells = || sample.iter().map(|&row| table.cell(row, column));
            let values = || cells().filter_map(number::parse);
            let span = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
            // Software drops trailing zeros, so some have few decimals.
            span < MAX_CITY_DEGREES && 4 * cells().filter(|cell| is_degrees(cell)).count() >= sample.len()
        });
        let &[first, second] = columns.as_slice() else { return None };
        let header_row = row_above_first(table, first, is_number)?;
        let says = |axis: Vocabulary, column: usize| axis.is_in(table.cell(header_row, column));
        let (columns, axes) = if says(LONGITUDE, first) || says(LATITUDE, second) {
            (vec![first, second], Axes::Named)
        } else if says(LATITUDE, first) || says(LONGITUDE, second) {
            (vec![second, first], Axes::Named)
        } else {
            (vec![second, first], Axes::Unnamed)
        };
        Some(Self { header_row, columns, axes })
    }

    /// Lets the user choose other columns for longitude and latitude.
    pub fn apply_choices(&mut self, file: &str, table: &Table, context: &mut ImportContext) {
        let headers = self.headers(table);
        let [lon, lat] = self.columns.as_mut_slice() else { return };
        for (axis, column) in [("longitude", lon), ("latitude", lat)] {
            let question = Question::new(&format!("{axis}:{file}"), &format!("Column of {axis}s in {file}"), &headers);
            let question = question.guess([&headers[*column]]).doubtful(self.axes == Axes::Unnamed);
            *column = context.choose_index(question).unwrap_or(*column);
        }
    }

    pub fn headers(&self, table: &Table) -> Vec<String> {
        let needed_width = self.columns.iter().max().map_or(0, |last| last + 1);
        table.headers(Some(self.header_row), table.width(self.header_row).max(needed_width))
    }

    fn first_header<'a>(&self, table: &'a Table) -> &'a str {
        table.cell(self.header_row, self.columns[0])
    }

    /// Returns the shape in `row`, or `None` if the row has no valid position.
    pub fn shape(&self, table: &Table, row: usize) -> Option<Shape> {
        match *self.columns {
            [lon, lat] => {
                Some(Shape::Point([parse_coordinate(table.cell(row, lon))?, parse_coordinate(table.cell(row, lat))?]))
            }
            _ => parse_shape(table.cell(row, self.columns[0])),
        }
    }
}

fn is_shape(cell: &str) -> bool {
    parse_shape(cell).is_some()
}

fn is_track(cell: &str) -> bool {
    matches!(parse_shape(cell), Some(Shape::Track(_)))
}

fn possible_header_rows(table: &Table) -> Range<usize> {
    0..table.rows().saturating_sub(1).min(MAX_TITLE_ROWS)
}

/// Returns the row above the first cell of `column` that passes `test`.
fn row_above_first(table: &Table, column: usize, test: fn(&str) -> bool) -> Option<usize> {
    possible_header_rows(table).find(|row| test(table.cell(row + 1, column)))
}

/// Returns whether at least half of the sampled cells of `column` pass `test`.
fn most_cells(table: &Table, sample: &[usize], column: usize, test: fn(&str) -> bool) -> bool {
    let passing = sample.iter().filter(|&&row| test(table.cell(row, column))).count();
    2 * passing >= sample.len().max(1)
}

fn columns_where(table: &Table, sample: &[usize], test: fn(&str) -> bool) -> Vec<usize> {
    (0..table.max_width(sample)).filter(|&column| most_cells(table, sample, column, test)).collect()
}
