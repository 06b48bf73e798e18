//! Recognises a lookup table, which gives the station name for each code that the demand uses.

use foldhash::{HashMap, HashSet};

use super::source_table::SourceTable;
use super::station_index::StationIndex;
use crate::import::files::{Table, number};
use crate::import::names::{self, vocabulary};
use crate::import::network::stations::MAX_PARTS;

const MAX_LOOKUP_COLUMNS: usize = 100;

/// The station name for the key of each code. It is `None` if a code has several names, or none.
pub type NamesByCode<'a> = HashMap<String, Option<&'a str>>;

pub struct LookupTable<'a> {
    pub source: SourceTable<'a>,
    /// The names by code, for each column that could hold the codes.
    pub code_columns: Vec<NamesByCode<'a>>,
}

impl<'a> LookupTable<'a> {
    /// Returns the lookup table, if one column holds stations, about once each, and another has a different value in
    /// nearly every row.
    pub fn find(source: SourceTable<'a>, index: &StationIndex) -> Option<Self> {
        let table = source.table;
        let sample = table.sample(0);
        let width = table.max_width(&sample);
        if width > MAX_LOOKUP_COLUMNS || table.rows() > MAX_PARTS {
            return None;
        }
        let cells =
            |column: usize| sample.iter().map(move |&row| table.cell(row, column)).filter(|cell| !cell.is_empty());
        let distinct = |column: usize| cells(column).collect::<HashSet<_>>();
        let stations = |column: usize| distinct(column).into_iter().filter(|cell| index.knows(cell));
        // Numbers may be station ids by chance, so names count for more.
        let station_score = |column: usize| {
            stations(column).map(|cell| if number::parse(cell).is_some() { 1 } else { 3 }).sum::<usize>()
        };
        // The columns are reversed, so that a tie goes to the first.
        let name_column = (0..width).rev().max_by_key(|&column| station_score(column))?;
        if 3 * stations(name_column).count() < sample.len() {
            return None;
        }
        // Many columns of numbers beside stations are trips in a layout that was not recognised, which is an error.
        let is_numeric =
            |column: usize| 2 * cells(column).filter(|cell| number::parse(cell).is_some()).count() > sample.len();
        if (0..width).filter(|&column| is_numeric(column)).count() >= 3.max(sample.len() / 2) {
            return None;
        }
        let mut code_columns = Vec::new();
        for column in (0..width).filter(|&column| column != name_column) {
            let header = table.cell(0, column);
            let is_count = vocabulary::COUNT.is_in(header) || vocabulary::WEIGHT.is_in(header);
            if !is_count && 10 * distinct(column).len() >= 9 * cells(column).count().max(2) {
                code_columns.push(names_by_code(table, column, name_column));
            }
        }
        if code_columns.is_empty() { None } else { Some(Self { source, code_columns }) }
    }
}

fn names_by_code(table: &Table, code_column: usize, name_column: usize) -> NamesByCode<'_> {
    let mut names_by_code = NamesByCode::default();
    for row in 0..table.rows() {
        let code = table.cell(row, code_column);
        if code.is_empty() {
            continue;
        }
        let name = table.cell(row, name_column);
        let stored = names_by_code.entry(names::key(code)).or_insert(Some(name));
        if name.is_empty() || *stored != Some(name) {
            *stored = None;
        }
    }
    names_by_code
}

/// Returns whether one column has the stations' names and few others have numbers, as a table of each station's lines
/// does.
pub fn lists_stations(table: &Table, index: &StationIndex) -> bool {
    let sample = table.sample(1);
    let width = table.max_width(&sample).min(MAX_LOOKUP_COLUMNS);
    let columns_of = |test: &dyn Fn(&str) -> bool| {
        let passes =
            |column: usize| 5 * sample.iter().filter(|&&row| test(table.cell(row, column))).count() > 4 * sample.len();
        (0..width).filter(|&column| passes(column)).count()
    };
    let is_number = |cell: &str| number::parse(cell).is_some();
    let is_name = |cell: &str| !is_number(cell) && index.has_alias(cell);
    let has_trip_words = table.rows() > 0
        && table.cells(0).any(|header| vocabulary::COUNT.is_in(header) || vocabulary::ORIGIN.is_in(header));
    !has_trip_words && table.rows() <= MAX_PARTS && columns_of(&is_number) < 3 && columns_of(&is_name) > 0
}
