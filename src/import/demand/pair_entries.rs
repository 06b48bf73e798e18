//! Reads the rows of a list of trips into entries, without its notes, repeated headers and totals.

use super::counts;
use super::entries::{Entries, Entry, OtherColumn};
use super::pairs::{EndColumns, PairList};
use super::source_table::SourceTable;
use super::station_names::StationNames;
use crate::city::words;
use crate::import::context::ImportContext;
use crate::import::files::table::FillDown;
use crate::import::files::{cut_off, number};
use crate::import::names::vocabulary::is_total;
use crate::import::{Problem, Problems};

pub fn read<'a>(
    source: SourceTable<'a>,
    pairs: &PairList,
    names: &StationNames,
    context: &mut ImportContext,
) -> Result<Entries<'a>, Problems> {
    let table = source.table;
    let ends = pairs.choose_ends(context);
    if ends.origin == ends.destination {
        return Err(Problem::new(source.file, "", "One column is both origin and destination. Choose two.").into());
    }
    let count_columns = pairs.choose_counts(ends, context);
    let first_row = pairs.header_row.map_or(0, |row| row + 1);
    let left_column = ends.origin.min(ends.destination);
    let is_pivot_table = table.has_merged_cells(left_column, first_row);
    let mut reader = PairReader {
        source,
        names,
        ends,
        first_row,
        header_cells: pairs.header_row.map(|row| (table.cell(row, ends.origin), table.cell(row, ends.destination))),
        min_width: count_columns.iter().copied().fold(ends.last(), usize::max) + 1,
        max_width: pairs.header_row.map_or(usize::MAX, |row| table.width(row)),
        pivot_column: is_pivot_table.then(|| table.fill_down(left_column)),
        entries: describe_columns(pairs, ends, &count_columns),
        count_columns,
        is_total_name: Vec::new(),
        total_rows: 0,
        last_note: None,
    };
    reader.entries.list.reserve_exact(table.rows());
    let cut_row = table.open_row().filter(|&row| row >= first_row && reader.is_cut_off(row));
    let cut = cut_row.map(|row| cut_off::problem(source.file, table.place(row)));
    let rows = first_row..cut_row.unwrap_or(table.rows());
    let rows_result = Problems::check(rows.filter_map(|row| reader.read_row(row).err()).chain(cut));
    if let Some(row) = reader.last_note.filter(|&row| cut_off::may_be_start_of_row(table, row)) {
        let (place, text) = (table.place(row), table.cell(row, 0));
        context.warn(format!(
            "Took {place} of {}, “{text}”, for a footer. Download the file again if it is cut off there.",
            source.file
        ));
    }
    if is_pivot_table {
        context.note(format!("Took each blank in “{}” for the station above it.", pairs.columns[left_column].header));
    }
    if reader.total_rows > 0 {
        context.note(format!("Left out {} of totals.", words::count(reader.total_rows, "row")));
    }
    let mut entries = reader.entries;
    match (rows_result, counts::parse(source, &mut entries.list, context)) {
        (Ok(()), Ok(())) => Ok(entries),
        (Err(Problems(of_rows)), Err(Problems(of_counts))) => Err(Problems([of_rows, of_counts].concat())),
        (Err(problems), Ok(())) | (Ok(()), Err(problems)) => Err(problems),
    }
}

/// Returns entries without any rows yet.
fn describe_columns<'a>(pairs: &PairList, ends: EndColumns, count_columns: &[usize]) -> Entries<'a> {
    let mut entries = Entries::default();
    for (index, column) in pairs.columns.iter().enumerate() {
        if !ends.contains(index) && !count_columns.contains(&index) {
            let header = column.header.clone();
            entries.other_columns.push(OtherColumn { index, header, is_category: column.is_category() });
        }
    }
    entries.count_description = if count_columns.is_empty() {
        "one trip a row".to_owned()
    } else {
        words::list(count_columns.iter().map(|&column| format!("“{}”", pairs.columns[column].header)), "and")
    };
    entries
}

struct PairReader<'a, 'n> {
    source: SourceTable<'a>,
    names: &'n StationNames<'n>,
    ends: EndColumns,
    count_columns: Vec<usize>,
    first_row: usize,
    /// The headers of the origin and the destination.
    header_cells: Option<(&'a str, &'a str)>,
    /// How many cells a row of delimited text must have, and may have.
    min_width: usize,
    max_width: usize,
    /// The left of the two ends, if it names each station once for a group of rows.
    pivot_column: Option<FillDown<'a>>,
    entries: Entries<'a>,
    /// For each of `entries.names`, whether it labels a total. This is cached, since the test is slow.
    is_total_name: Vec<bool>,
    total_rows: usize,
    /// The last row that was passed over as a note.
    last_note: Option<usize>,
}

impl<'a> PairReader<'a, '_> {
    fn read_row(&mut self, row: usize) -> Result<(), Problem> {
        let table = self.source.table;
        let (origin, destination) = self.end_cells(row);
        if self.header_cells == Some((origin, destination)) {
            return Ok(());
        }
        // A workbook does not store the empty cells at the end of a row.
        let is_delimited = table.separator.is_some();
        let is_short = is_delimited && table.width(row) < self.min_width;
        let is_lone_cell = (origin.is_empty() || destination.is_empty()) && table.filled_cells(row) == 1;
        let is_note = (is_short || is_lone_cell) && !self.names.knows(origin) && !self.names.knows(destination);
        if is_note && !(is_short && row > self.first_row && self.starts_like_previous(row)) {
            self.last_note = Some(row);
            return Ok(());
        }

        let origin_id = self.intern(origin);
        let destination_id = self.intern(destination);
        let is_unlabelled = origin.is_empty() && destination.is_empty();
        if is_unlabelled || self.is_total_name[origin_id as usize] || self.is_total_name[destination_id as usize] {
            self.total_rows += 1;
            return Ok(());
        }
        if self.count_columns.is_empty() {
            self.entries.list.push(Entry::new(row, None, origin_id, destination_id));
        }
        for &column in &self.count_columns {
            self.entries.list.push(Entry::new(row, Some(column), origin_id, destination_id));
        }

        if is_short {
            Err(self.source.too_few_cells(row))
        } else if is_delimited && (self.max_width..table.width(row)).any(|column| !table.cell(row, column).is_empty()) {
            Err(self.source.too_many_cells(row))
        } else {
            Ok(())
        }
    }

    /// Returns whether the open last `row` stops short: of a cell, or within a station's name or a category.
    fn is_cut_off(&self, row: usize) -> bool {
        let table = self.source.table;
        let column = table.width(row) - 1;
        let text = table.cell(row, column);
        let is_part_of = |other: usize| cut_off::is_part_of_cell_above(table, row, other, text);
        let EndColumns { origin, destination } = self.ends;
        let stops_within_cell = if self.ends.contains(column) {
            let is_new =
                (0..row).all(|above| table.cell(above, origin) != text && table.cell(above, destination) != text);
            is_new && !self.names.knows(text) && (is_part_of(origin) || is_part_of(destination))
        } else {
            // "Zone 1" may be as whole as "Zone 12".
            let is_word = !text.is_empty() && number::parse(text).is_none() && !text.ends_with(char::is_numeric);
            is_word
                && self.entries.other_columns.iter().any(|it| it.index == column && it.is_category)
                && is_part_of(column)
        };
        let is_total_row = table.cells(row).any(|cell| is_total(cell) && !self.names.knows(cell));
        let is_short = table.width(row) < self.min_width || cut_off::is_incomplete(table, row);
        let stops_after_station = is_short && self.names.knows(table.cell(row, origin));
        !is_total_row && (stops_within_cell || stops_after_station || cut_off::check(self.source.file, table).is_err())
    }

    /// Returns whether `row` is the last, and starts like the one before it apart from its digits. A note does not.
    fn starts_like_previous(&self, row: usize) -> bool {
        let table = self.source.table;
        let pattern = |row: usize| table.cell(row, 0).replace(char::is_numeric, "0");
        row + 1 == table.rows() && !table.cell(row, 0).is_empty() && pattern(row - 1).starts_with(&pattern(row))
    }

    /// Returns the origin and the destination of a row.
    fn end_cells(&mut self, row: usize) -> (&'a str, &'a str) {
        let origin = self.source.table.cell(row, self.ends.origin);
        let destination = self.source.table.cell(row, self.ends.destination);
        let Some(pivot) = &mut self.pivot_column else { return (origin, destination) };
        if origin.is_empty() && destination.is_empty() {
            pivot.reset();
        }
        if pivot.column == self.ends.origin { (pivot.cell(row), destination) } else { (origin, pivot.cell(row)) }
    }

    fn intern(&mut self, name: &'a str) -> u32 {
        let id = self.entries.names.intern(name);
        if id as usize == self.is_total_name.len() {
            self.is_total_name.push(is_total(name) && !self.names.knows(name));
        }
        id
    }
}
