//! Finds the header of a list of trips, below any titles.

use super::columns::MAX_PROFILED_COLUMNS;
use super::station_names::StationNames;
use crate::import::files::table::MAX_TITLE_ROWS;
use crate::import::files::{Table, number};
use crate::import::names::vocabulary::{DESTINATION, ORIGIN, Vocabulary};

/// Returns the fullest row above the first row of trips, since titles have fewer cells. Returns `None` if the table has
/// no header.
pub fn find(table: &Table, names: &StationNames) -> Option<usize> {
    let searched_rows = table.rows().min(MAX_TITLE_ROWS);
    let is_labelled = |row: usize| labels_both_ends(table, row, names);
    let has_two_stations = |row: usize| cells(table, row).filter(|cell| names.knows(cell)).count() >= 2;
    let first_trip = (0..searched_rows).find(|&row| has_two_stations(row) && !is_labelled(row));

    // A row of trips whose stations are unknown has the same shape as the first whose stations are known.
    let is_like_first_trip = |row: usize| {
        let numbers = count_numbers(table, row);
        first_trip.is_some_and(|first| {
            numbers > 0
                && numbers == count_numbers(table, first)
                && table.filled_cells(row) == table.filled_cells(first)
        })
    };
    let is_data = |row: usize| {
        let names_a_station = cells(table, row).any(|cell| names.knows_by_name(cell));
        !is_labelled(row) && (names_a_station || (is_like_first_trip(row) && !has_consecutive_numbers(table, row)))
    };
    let candidates =
        (0..first_trip.unwrap_or(searched_rows)).filter(|&row| table.filled_cells(row) >= 2 && !is_data(row));
    // The rows are reversed, so that a tie goes to the first.
    candidates.rev().max_by_key(|&row| {
        let numbers = count_numbers(table, row);
        (is_labelled(row) && numbers < 2, table.filled_cells(row), numbers == 0)
    })
}

fn cells(table: &Table, row: usize) -> impl Iterator<Item = &str> {
    table.cells(row).take(MAX_PROFILED_COLUMNS)
}

fn count_numbers(table: &Table, row: usize) -> usize {
    cells(table, row).filter(|cell| number::parse(cell).is_some()).count()
}

/// Returns whether one cell means "origin" and another "destination".
fn labels_both_ends(table: &Table, row: usize, names: &StationNames) -> bool {
    let column_of =
        |keywords: Vocabulary| cells(table, row).position(|cell| keywords.is_in(cell) && !names.knows(cell));
    match (column_of(ORIGIN), column_of(DESTINATION)) {
        (Some(origin), Some(destination)) => origin != destination,
        _ => false,
    }
}

/// Returns whether the row has consecutive numbers, as a header with a column per year or per hour does.
fn has_consecutive_numbers(table: &Table, row: usize) -> bool {
    let integers: Vec<u32> = cells(table, row).filter_map(|cell| cell.parse().ok()).collect();
    integers.len() >= 2
        && integers.len() < table.filled_cells(row)
        && integers.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
}
