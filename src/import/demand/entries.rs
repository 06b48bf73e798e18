//! A table's trips as one list, whichever way the table was laid out.

use foldhash::HashMap;

use crate::city::Demand;
use crate::import::context::ImportContext;
use crate::import::files::Table;
use crate::import::files::number::{self, DecimalMark, Evidence, is_nothing};
use crate::import::{Problem, Problems, Question};

pub const TOO_FEW_CELLS: &str = "It has too few cells. Complete it, or download the file again if it is cut off.";

/// Distinct texts, numbered in order of appearance.
#[derive(Default)]
pub struct Labels<'a> {
    pub texts: Vec<&'a str>,
    numbers: HashMap<&'a str, u32>,
}

impl<'a> Labels<'a> {
    pub fn number(&mut self, text: &'a str) -> u32 {
        *self.numbers.entry(text).or_insert_with(|| {
            self.texts.push(text);
            self.texts.len() as u32 - 1
        })
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub row: u32,
    /// Of the count. None where each row is one trip.
    pub column: Option<u16>,
    /// Origin and destination, in [`Entries::names`].
    pub ends: [u32; 2],
    pub trips: f64,
}

#[derive(Default)]
pub struct Entries<'a> {
    pub names: Labels<'a>,
    pub list: Vec<Entry>,
    /// The columns that are neither station nor count, and their headers.
    pub others: Vec<(usize, String)>,
    /// Those of `others` that are too like a station or a count to offer as a filter.
    pub unlisted: Vec<usize>,
    /// What is added up, such as "“Riders”".
    pub counted: String,
}

impl Entry {
    pub fn new(row: usize, column: Option<usize>, ends: [u32; 2]) -> Self {
        Self { row: row as u32, column: column.map(|column| column as u16), ends, trips: 1.0 }
    }

    fn text(self, table: &Table) -> Option<&str> {
        Some(table.cell(self.row as usize, self.column?.into()))
    }
}

impl Entries<'_> {
    /// Reads each entry's trips from its cell.
    pub fn count(&mut self, file: &str, table: &Table, context: &mut ImportContext) -> Result<(), Problems> {
        let mark = self.decimal_mark(table, context);
        let faults = self.list.iter_mut().filter_map(|entry| {
            let text = entry.text(table)?;
            let trips = mark.parse(text).or_else(|| is_nothing(text).then_some(0.0));
            entry.trips = trips.unwrap_or(0.0).abs();
            let fault = match trips {
                Some(0.0..=Demand::MAX_TRIPS) => return None,
                Some(..0.0) => "are negative. Give 0 or more",
                Some(_) => "are more than any city has. Give the true count",
                None if number::parse(text).is_some() => "have another decimal mark than the rest. Use one throughout",
                None => "are not a number. Give a number, or leave the cell empty",
            };
            let place = format!("{}, column {}", table.place(entry.row as usize), entry.column? + 1);
            let text: String = text.chars().take(40).collect();
            Some(Problem::new(file, place, format!("The trips, “{text}”, {fault}.")))
        });
        Problems::check(faults)
    }

    fn decimal_mark(&self, table: &Table, context: &mut ImportContext) -> DecimalMark {
        let (mut proofs, mut either, mut unmarked) = ([0; 2], [0; 2], 0);
        for text in self.list.iter().filter_map(|entry| entry.text(table)) {
            match number::evidence(text) {
                Evidence::Proves(mark) => proofs[mark as usize] += usize::from(text.len() > 1),
                Evidence::Either(mark) => either[mark as usize] += 1,
                Evidence::NoMark => unmarked += 1,
            }
        }
        let ([point, comma], [points, commas]) = (proofs, either);
        // A workbook's own numbers, and those between commas, have a decimal point.
        let is_english = table.separator.is_none_or(|separator| separator == b',');
        let texts = || self.list.iter().filter_map(|entry| entry.text(table));
        // Such as 615 and 6.230: thousands, unless some number of four digits goes without the mark.
        let may_be_thousands = || {
            let whole = || texts().filter(|text| !text.contains('.') && text.starts_with(|first| first > '0'));
            !super::is_clean(table) && whole().next().is_some() && whole().all(|text| text.len() < 4)
        };
        let (is_comma, is_doubtful) = match (point + comma, points, commas) {
            (1.., ..) => (comma > point, false),
            (0, 0, 0) => return DecimalMark::Point,
            (_, _, 0) if is_english && may_be_thousands() => {
                (points >= 30 || texts().any(|text| text.contains('.') && text.ends_with('0')), true)
            }
            _ if is_english => (false, commas > 0),
            // Among whole numbers, a mark before three digits sets off thousands.
            (_, _, 0) => (unmarked > 0 || table.separator == Some(b';'), true),
            _ => (unmarked == 0 && table.separator == Some(b';'), true),
        };
        let options = [("point", "point, as in 1,234.5"), ("comma", "comma, as in 1.234,5")];
        let question = Question::labelled(
            "decimal",
            "Decimal mark",
            options.map(|(value, label)| crate::import::QuestionOption::new(value, label)),
        )
        .guess([options[usize::from(is_comma)].0]);
        match context.choose_one(question.doubtful(is_doubtful)).as_deref() {
            Some("comma") => DecimalMark::Comma,
            _ => DecimalMark::Point,
        }
    }
}
