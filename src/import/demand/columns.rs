//! What the columns of a list of trips hold.

use foldhash::HashSet;

use super::lookup::Names;
use crate::import::files::Table;
use crate::import::files::number::{self, is_nothing};
use crate::import::files::table::HEAD_ROWS;
use crate::import::names::vocabulary::{COUNT, DESTINATION, ID, MEASURE, ORIGIN, PERIOD, STOP, TOTAL, Vocabulary};

/// A list of trips has no more columns worth looking at.
pub const MAX_COLUMNS: usize = 200;

/// Hours and days, years, and dates without their dashes.
const PERIODS: [(u64, u64); 4] = [(0, 31), (1990, 2100), (199_001, 210_012), (19_900_101, 21_001_231)];

pub struct Column {
    pub header: String,
    /// The share of the sampled cells that are stations. Row numbers count half.
    pub known: f64,
    /// The share that are numbers.
    pub numeric: f64,
    pub distinct: usize,
    /// Whether its numbers could all be hours, years or dates.
    pub is_like_period: bool,

    /// Whether its numbers count the rows, or are as long as a ticket's.
    is_serial: bool,
}

impl Column {
    pub fn new(table: &Table, column: usize, header: String, sample: &[usize], names: &Names) -> Self {
        let cells: Vec<&str> = sample.iter().map(|&row| table.cell(row, column)).filter(|it| !is_nothing(it)).collect();
        let share = |count: usize| count as f64 / cells.len().max(1) as f64;
        let is_within =
            |low: u64, high: u64| cells.iter().all(|it| it.parse().is_ok_and(|it| (low..=high).contains(&it)));
        let offset = |&row: &usize| table.cell(row, column).parse::<i32>().ok().map(|it| i64::from(it) - row as i64);
        let counts_rows =
            sample.len() > 5 && sample.iter().all(|row| offset(row).is_some() && offset(row) == offset(&sample[0]));
        let is_filled = 3 * cells.len() >= sample.len();
        let known = || cells.iter().filter(|cell| is_filled && names.knows(cell));
        let row_numbers = known().filter(|cell| names.directory.is_row_number(cell)).count();
        Self {
            header,
            known: share(known().count()) - 0.5 * share(row_numbers),
            numeric: share(cells.iter().filter(|cell| number::parse(cell).is_some()).count()),
            distinct: cells.iter().collect::<HashSet<_>>().len(),
            is_like_period: PERIODS.iter().any(|&(low, high)| is_within(low, high)),
            is_serial: counts_rows || is_within(10_000_000, u64::MAX),
        }
    }

    /// By the first such word, so that "Entry station (to the system)" is an origin.
    pub fn says(&self, end: Vocabulary, other: Vocabulary) -> bool {
        end.position_in(&self.header).is_some_and(|at| other.position_in(&self.header).is_none_or(|it| at <= it))
    }

    pub fn is_named_count(&self) -> bool {
        let is_numbering = self.is_serial && ID.is_in(&self.header);
        (COUNT.is_in(&self.header) || TOTAL.is_in(&self.header)) && !MEASURE.is_in(&self.header) && !is_numbering
    }

    /// How well it would do as one `end` of the trips. Under no telling header, numbers may be ids by chance.
    pub fn as_end(&self, end: Vocabulary, other: Vocabulary) -> f64 {
        let (is_named, is_period) = (self.says(end, other), PERIOD.is_in(&self.header));
        let is_other = !is_named && (self.is_named_count() || is_period || self.says(other, end));
        let fit = self.known - 0.2 * self.numeric * f64::from(!is_named) + 0.02 * self.distinct.min(10) as f64;
        fit + 0.5 * f64::from(is_named) - 0.5 * f64::from(is_other) - 0.2 * f64::from(is_period)
    }

    /// Such as "origin number" beside "origin name".
    fn is_second_end(&self) -> bool {
        let is_of_station = self.known >= 0.9 || STOP.is_in(&self.header) || ID.is_in(&self.header);
        is_of_station && (ORIGIN.is_in(&self.header) || DESTINATION.is_in(&self.header))
    }

    /// How well it would do as the count, if at all.
    pub fn as_count(&self) -> Option<f64> {
        if self.is_named_count() {
            return Some(2.0 + 2.0 * self.numeric + 0.5 * f64::from(TOTAL.is_in(&self.header)));
        }
        let is_other =
            MEASURE.is_in(&self.header) || self.is_second_end() || PERIOD.is_in(&self.header) && self.is_like_period;
        (self.numeric >= 0.5 && !is_other && !self.is_serial)
            .then(|| 2.0 + self.numeric - 0.8 * f64::from(self.is_like_period))
    }

    /// Whether it sorts trips into kinds, and is not a second name for a station or another amount.
    pub fn is_category(&self) -> bool {
        if self.numeric < 0.5 {
            return self.known < 0.5;
        }
        let is_amount = self.as_count().is_some() || MEASURE.is_in(&self.header) || self.is_serial;
        !self.is_second_end() && !self.is_named_count() && (self.is_like_period && !self.is_serial || !is_amount)
    }
}

/// The fullest row above the first that has stations. Titles are shorter, and data has numbers.
pub fn header_row(table: &Table, names: &Names) -> Option<usize> {
    let head = 0..table.rows().min(HEAD_ROWS);
    let cells = |row: usize| table.cells(row).take(MAX_COLUMNS);
    let has = |row: usize, words: Vocabulary| cells(row).position(|cell| words.is_in(cell) && !names.knows(cell));
    let is_labelled = |row: usize| has(row, ORIGIN).zip(has(row, DESTINATION)).is_some_and(|(a, b)| a != b);
    let numbers = |row: usize| cells(row).filter(|cell| number::parse(cell).is_some()).count();
    let first = head.clone().find(|&row| cells(row).filter(|it| names.knows(it)).count() >= 2 && !is_labelled(row));
    let is_data = |row: usize| {
        let names_one = cells(row).any(|cell| names.knows_by_name(cell));
        let is_alike = |first| numbers(row) == numbers(first) && table.filled(row) == table.filled(first);
        // A header may have a column per year or per hour.
        let whole: Vec<u32> = cells(row).filter_map(|cell| cell.parse().ok()).collect();
        let counts_up = whole.len() >= 2
            && whole.len() < table.filled(row)
            && whole.windows(2).all(|it| it[1].checked_sub(it[0]) == Some(1));
        !is_labelled(row) && (names_one || !counts_up && numbers(row) > 0 && first.is_some_and(is_alike))
    };
    let above = (0..first.unwrap_or(head.end)).filter(|&row| table.filled(row) >= 2 && !is_data(row));
    above.rev().max_by_key(|&row| (is_labelled(row) && numbers(row) < 2, table.filled(row), numbers(row) == 0))
}
