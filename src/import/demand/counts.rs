//! Parses the numbers of trips in a table, with the decimal mark that the table uses.

use super::entries::Entry;
use super::source_table::SourceTable;
use crate::city::{Demand, words};
use crate::import::context::ImportContext;
use crate::import::files::number::{self, DecimalMark, Evidence, is_blank};
use crate::import::{Problem, Problems, Question, QuestionOption};

/// Sets each entry's trips from its cell.
pub fn parse(source: SourceTable, entries: &mut [Entry], context: &mut ImportContext) -> Result<(), Problems> {
    let mark = choose_decimal_mark(source, entries, context);
    let missing = entries.iter().filter(|entry| entry.count_cell(source.table).is_some_and(number::is_missing)).count();
    if missing > 0 {
        context.note(format!(
            "Took {} of {} that say NA, or the like, for no trips.",
            words::count(missing, "cell"),
            source.file
        ));
    }
    // The problems are made lazily, since a file may have millions of bad cells and only a few are kept.
    Problems::check(entries.iter_mut().filter_map(|entry| parse_entry(source, entry, mark).err()))
}

fn parse_entry(source: SourceTable, entry: &mut Entry, mark: DecimalMark) -> Result<(), Problem> {
    let Some(column) = entry.column else { return Ok(()) };
    let text = source.table.cell(entry.row as usize, column.into());
    let trips = if is_blank(text) { Some(0.0) } else { mark.parse(text) };
    let fault = match trips {
        Some(trips @ 0.0..=Demand::MAX_TRIPS) => {
            // "-0" is in the range too.
            entry.trips = trips.abs();
            return Ok(());
        }
        Some(..0.0) => "are negative. Give 0 or more",
        Some(_) => "are more than any city has. Give the true count",
        None if number::parse(text).is_some() => "have another decimal mark than the rest. Use one throughout",
        None => "are not a number. Give a number, or leave the cell empty",
    };
    let place = format!("{}, column {}", source.table.place(entry.row as usize), column + 1);
    let text: String = text.chars().take(40).collect();
    Err(Problem::new(source.file, place, format!("The trips, “{text}”, {fault}.")))
}

/// How many numbers of a table are written in each way.
#[derive(Default)]
struct MarkCounts {
    certain_points: usize,
    certain_commas: usize,
    /// The count of numbers such as "1.234".
    ambiguous_points: usize,
    /// The count of numbers such as "1,234".
    ambiguous_commas: usize,
    unmarked: usize,
}

impl MarkCounts {
    fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut counts = Self::default();
        for cell in cells {
            match number::evidence(cell) {
                // A lone dot stands for no value.
                Evidence::Proves(_) if is_blank(cell) => {}
                Evidence::Proves(DecimalMark::Point) => counts.certain_points += 1,
                Evidence::Proves(DecimalMark::Comma) => counts.certain_commas += 1,
                Evidence::Ambiguous(DecimalMark::Point) => counts.ambiguous_points += 1,
                Evidence::Ambiguous(DecimalMark::Comma) => counts.ambiguous_commas += 1,
                Evidence::NoMark => counts.unmarked += 1,
            }
        }
        counts
    }
}

fn choose_decimal_mark(source: SourceTable, entries: &[Entry], context: &mut ImportContext) -> DecimalMark {
    let cells = || entries.iter().filter_map(|entry| entry.count_cell(source.table));
    let counts = MarkCounts::of(cells());
    let is_certain = counts.certain_points + counts.certain_commas > 0;
    if !is_certain && counts.ambiguous_points + counts.ambiguous_commas == 0 {
        return DecimalMark::Point;
    }
    let has_only_points = counts.ambiguous_commas == 0;
    // A workbook's own numbers, and those between commas, normally have a decimal point.
    let expects_point = matches!(source.table.separator, None | Some(b','));
    let has_semicolons = source.table.separator == Some(b';');
    let mut is_doubtful = true;
    let is_comma = if is_certain {
        is_doubtful = false;
        counts.certain_commas > counts.certain_points
    } else if expects_point && has_only_points && !source.is_clean() && points_may_group_thousands(cells()) {
        // Software drops a decimal's trailing zero, and would not write exactly three decimals 30 times. It may
        // pad every number of a CSV file to three decimals, but not a workbook's.
        let may_be_padded = counts.unmarked == 0 && source.table.separator.is_some();
        let has_trailing_zero = cells().any(|cell| cell.contains('.') && cell.ends_with('0'));
        !may_be_padded && (counts.ambiguous_points >= 30 || has_trailing_zero)
    } else if expects_point {
        is_doubtful = !has_only_points;
        false
    } else if has_only_points {
        // Among whole numbers, a mark before three digits separates thousands.
        counts.unmarked > 0 || has_semicolons
    } else {
        counts.unmarked == 0 && has_semicolons
    };
    let options =
        [QuestionOption::new("point", "point, as in 1,234.5"), QuestionOption::new("comma", "comma, as in 1.234,5")];
    let guess = if is_comma { "comma" } else { "point" };
    let question = Question::labelled("decimal", "Decimal mark", options).guess([guess]).doubtful(is_doubtful);
    match context.choose_one(question).as_deref() {
        Some("comma") => DecimalMark::Comma,
        _ => DecimalMark::Point,
    }
}

/// Returns whether no number without a point has four digits, as is true of 615 and 6.230.
fn points_may_group_thousands<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut unmarked = cells.filter(|cell| !cell.contains('.') && cell.starts_with(|first| first > '0'));
    unmarked.all(|cell| cell.len() < 4)
}
