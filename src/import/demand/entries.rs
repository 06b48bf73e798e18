//! A table's trips as one list, whether the table was a list of pairs or a matrix.

use foldhash::HashMap;

use super::source_table::SourceTable;
use crate::import::files::Table;

/// Numbers distinct texts in order of appearance, so that millions of rows need not each hold a string.
#[derive(Default)]
pub struct Interner<'a> {
    /// The texts, indexed by id.
    pub texts: Vec<&'a str>,
    ids: HashMap<&'a str, u32>,
}

impl<'a> Interner<'a> {
    pub fn intern(&mut self, text: &'a str) -> u32 {
        *self.ids.entry(text).or_insert_with(|| {
            self.texts.push(text);
            self.texts.len() as u32 - 1
        })
    }
}

/// One count of trips in the table.
#[derive(Clone, Copy)]
pub struct Entry {
    pub row: u32,
    /// The column of the count, or `None` where each row is one trip.
    pub column: Option<u16>,
    /// The origin, as an id in [`Entries::names`].
    pub origin: u32,
    pub destination: u32,
    /// The number of trips, which is 1 until the count is parsed.
    pub trips: f64,
}

impl Entry {
    pub fn new(row: usize, column: Option<usize>, origin: u32, destination: u32) -> Self {
        Self { row: row as u32, column: column.map(|column| column as u16), origin, destination, trips: 1.0 }
    }

    pub fn count_cell(self, table: &Table) -> Option<&str> {
        Some(table.cell(self.row as usize, self.column?.into()))
    }
}

/// A column that is neither station nor count, by which the user can filter.
pub struct OtherColumn {
    pub index: usize,
    pub header: String,
    /// Whether the column is offered as a filter. One that is too like a station or a count is not.
    pub is_category: bool,
}

#[derive(Default)]
pub struct Entries<'a> {
    /// The stations, as the table names them.
    pub names: Interner<'a>,
    pub list: Vec<Entry>,
    pub other_columns: Vec<OtherColumn>,
    /// The words for what is added up, such as "“Riders”".
    pub count_description: String,
}

/// The entries of one table.
pub struct TableEntries<'a> {
    pub source: SourceTable<'a>,
    pub entries: Entries<'a>,
}

impl<'a> Entries<'a> {
    /// Adds the trips of another table. Their rows and columns no longer mean anything.
    pub fn append(&mut self, other: Self) {
        let ids: Vec<u32> = other.names.texts.iter().map(|text| self.names.intern(text)).collect();
        let renamed = |entry: Entry| Entry {
            origin: ids[entry.origin as usize],
            destination: ids[entry.destination as usize],
            ..entry
        };
        self.list.extend(other.list.into_iter().map(renamed));
    }
}
