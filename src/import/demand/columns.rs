//! Profiles a column of a list of trips, and scores it as an origin, a destination or a count.

use std::ops::RangeInclusive;

use foldhash::HashSet;

use super::dates::DateForm;
use super::station_names::StationNames;
use crate::import::files::Table;
use crate::import::files::number::{self, is_blank};
use crate::import::names::vocabulary::{COUNT, DESTINATION, ID, MEASURE, ORIGIN, PERIOD, STOP, TOTAL};

/// Columns past this many are not looked at.
pub const MAX_PROFILED_COLUMNS: usize = 200;

/// The numbers that may be periods: hours and days, years, and dates written as YYYYMM or YYYYMMDD.
const PERIODS: [RangeInclusive<u64>; 4] = [0..=31, 1990..=2100, 199_001..=210_012, 19_900_101..=21_001_231];
/// The numbers that are as long as that of a ticket or a card.
const SERIAL_NUMBERS: RangeInclusive<u64> = 10_000_000..=u64::MAX;

#[derive(Clone, Copy)]
pub enum TripEnd {
    Origin,
    Destination,
}

impl TripEnd {
    fn other(self) -> Self {
        match self {
            Self::Origin => Self::Destination,
            Self::Destination => Self::Origin,
        }
    }

    /// Returns the index of the first word of `header` that means this end.
    fn position_in(self, header: &str) -> Option<usize> {
        match self {
            Self::Origin => ORIGIN.position_in(header),
            Self::Destination => DESTINATION.position_in(header),
        }
    }

    /// Returns whether `header` names this end. The first word that means an end decides, so that "Entry station (to
    /// the system)" is an origin.
    pub fn is_named_by(self, header: &str) -> bool {
        let Some(own) = self.position_in(header) else { return false };
        self.other().position_in(header).is_none_or(|other| own <= other)
    }
}

/// What a sample of a column's cells holds.
pub struct ColumnProfile {
    pub header: String,
    /// The share of the cells that are stations. Those that match only a row number count half.
    pub station_share: f64,
    pub number_share: f64,
    /// Whether the column's numbers could all be hours, years or dates.
    pub could_be_period: bool,
    /// The column's correlation with the distance between the ends, once those are known. Trips fall with distance, and
    /// fares rise.
    pub distance_correlation: f64,
    distinct_values: usize,
    /// Whether the column numbers the rows, or holds ticket numbers.
    is_serial: bool,
}

impl ColumnProfile {
    pub fn new(table: &Table, column: usize, header: String, sample: &[usize], names: &StationNames) -> Self {
        let cells: Vec<&str> =
            sample.iter().map(|&row| table.cell(row, column)).filter(|cell| !is_blank(cell)).collect();
        let share = |count: usize| count as f64 / cells.len().max(1) as f64;
        let all_within = |range: &RangeInclusive<u64>| {
            cells.iter().all(|cell| cell.parse().is_ok_and(|number| range.contains(&number)))
        };
        let is_mostly_blank = 3 * cells.len() < sample.len();
        let stations: Vec<&str> = cells.iter().copied().filter(|cell| !is_mostly_blank && names.knows(cell)).collect();
        let row_numbers = stations.iter().filter(|cell| names.index.is_row_number(cell)).count();
        let is_dates = cells.iter().all(|cell| DateForm::of(&header, cell) == Some(DateForm::Serial));
        Self {
            header,
            station_share: share(stations.len()) - 0.5 * share(row_numbers),
            number_share: share(cells.iter().filter(|cell| number::parse(cell).is_some()).count()),
            could_be_period: is_dates || PERIODS.iter().any(all_within),
            distance_correlation: 0.0,
            distinct_values: cells.iter().collect::<HashSet<_>>().len(),
            is_serial: numbers_the_rows(table, column, sample) || all_within(&SERIAL_NUMBERS),
        }
    }

    pub fn is_named_count(&self) -> bool {
        let is_id = self.is_serial && ID.is_in(&self.header);
        (COUNT.is_in(&self.header) || TOTAL.is_in(&self.header)) && !MEASURE.is_in(&self.header) && !is_id
    }

    /// Returns how likely the column is to be this `end` of the trips.
    pub fn end_score(&self, end: TripEnd) -> f64 {
        let is_named = end.is_named_by(&self.header);
        let is_named_period = PERIOD.is_in(&self.header);
        let mut score = self.station_share;
        if !is_named {
            // Numbers may be station ids by chance.
            score -= 0.2 * self.number_share;
        }
        score += 0.02 * self.distinct_values.min(10) as f64;
        if is_named {
            score += 0.5;
        } else if is_named_period || self.is_named_count() || end.other().is_named_by(&self.header) {
            score -= 0.5;
        }
        if is_named_period {
            score -= 0.2;
        }
        score
    }

    /// Returns whether the column describes an end of the trips, as "origin number" does beside "origin name".
    fn describes_an_end(&self) -> bool {
        let is_of_station = self.station_share >= 0.9 || STOP.is_in(&self.header) || ID.is_in(&self.header);
        is_of_station && (ORIGIN.is_in(&self.header) || DESTINATION.is_in(&self.header))
    }

    /// Returns whether the column is a measure, such as a fare, a distance or a duration.
    fn is_measure(&self) -> bool {
        MEASURE.is_in(&self.header) || self.distance_correlation > 0.7
    }

    /// Returns how likely the column is to be the count of trips, or `None` if it cannot be.
    pub fn count_score(&self) -> Option<f64> {
        if self.is_named_count() {
            let total_bonus = if TOTAL.is_in(&self.header) { 0.5 } else { 0.0 };
            return Some(2.0 + 2.0 * self.number_share + total_bonus);
        }
        let is_period = self.could_be_period && PERIOD.is_in(&self.header);
        let is_something_else = is_period || self.is_serial || self.is_measure() || self.describes_an_end();
        if self.number_share < 0.5 || is_something_else {
            return None;
        }
        let period_penalty = if self.could_be_period { 0.8 } else { 0.0 };
        let falls_with_distance = if self.distance_correlation < -0.15 { 1.0 } else { 0.0 };
        Some(2.0 + self.number_share - period_penalty + falls_with_distance)
    }

    /// Returns whether the column sorts trips into kinds, and is not a second name for a station or another amount.
    pub fn is_category(&self) -> bool {
        if self.number_share < 0.5 {
            return self.station_share < 0.5;
        }
        if self.is_serial || self.describes_an_end() || self.is_named_count() {
            return false;
        }
        let is_amount = self.count_score().is_some() || self.is_measure();
        self.could_be_period || !is_amount
    }
}

/// Returns whether the numbers go up by one with each row.
fn numbers_the_rows(table: &Table, column: usize, sample: &[usize]) -> bool {
    let offset = |row: usize| {
        let number: i32 = table.cell(row, column).parse().ok()?;
        Some(i64::from(number) - row as i64)
    };
    sample.len() > 5 && offset(sample[0]).is_some_and(|first| sample.iter().all(|&row| offset(row) == Some(first)))
}
