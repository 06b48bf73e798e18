//! Joins a table of counts to zones, by the id that both have.

use foldhash::HashMap;

use super::columns::Column;
use crate::city::Position;
use crate::import::demand::SourceTable;
use crate::import::files::number;
use crate::import::files::table::MAX_TITLE_ROWS;
use crate::import::names::vocabulary::ROW_NUMBER;

/// The most unmatched ids that are repaired, since more are not an occasional mistake.
const MAX_REPAIRS: usize = 10;

pub struct Join<'a> {
    /// The index of the table among those that were given.
    pub table: usize,
    /// All of the table's columns but the id.
    pub columns: Vec<Column<'a>>,
    /// The names of the id in the zones, and in the table.
    pub keys: [String; 2],
    /// For each of the table's rows, the zones that have its id.
    pub zones_of_row: Vec<Vec<usize>>,
    row_ids: Vec<&'a str>,
    zone_ids: Vec<String>,
}

impl Join<'_> {
    /// Gives a zone to rows that have none, and returns the id of each row that found one. Where two zones have one id
    /// and a row has no zone, one of the two is likely that row's, mislabelled. Ids are given out by district, so the
    /// row goes to the zone whose nearest neighbour has an id more like the row's than its own.
    pub fn repair_repeated_ids(&mut self, centres: &[Position]) -> Vec<String> {
        let mut repaired = Vec::new();
        let orphans: Vec<usize> = (0..self.row_ids.len()).filter(|&row| self.zones_of_row[row].is_empty()).collect();
        for orphan in orphans.into_iter().take(MAX_REPAIRS) {
            let id = normalised(self.row_ids[orphan]);
            let is_misplaced = |zone: usize| {
                let km = |other: &usize| centres[zone].straight_km(centres[*other]);
                let others = (0..centres.len()).filter(|&other| self.zone_ids[other] != self.zone_ids[zone]);
                others.min_by(|a, b| km(a).total_cmp(&km(b))).is_some_and(|nearest| {
                    let likeness =
                        |id: &str| id.chars().zip(self.zone_ids[nearest].chars()).take_while(|(a, b)| a == b).count();
                    likeness(&id) > likeness(&self.zone_ids[zone]) + 1
                })
            };
            let shared = self.zones_of_row.iter().enumerate().filter(|(_, zones)| zones.len() > 1).take(MAX_REPAIRS);
            let mut candidates = shared.flat_map(|(row, zones)| zones.iter().map(move |&zone| (row, zone)));
            if let Some((row, zone)) = candidates.find(|&(_, zone)| is_misplaced(zone)) {
                self.zones_of_row[row].retain(|&other| other != zone);
                self.zones_of_row[orphan].push(zone);
                repaired.push(self.row_ids[orphan].to_owned());
            }
        }
        repaired
    }
}

/// Finds the table and the two columns in which most zones find a row. Returns `None` unless half of them do.
pub fn find<'a>(properties: &[Column], tables: &[SourceTable<'a>]) -> Option<Join<'a>> {
    let mut best: Option<(usize, Join)> = None;
    let ids: Vec<_> =
        properties.iter().filter(|column| is_id(column)).map(|column| (column, zones_by_id(column))).collect();
    for (table, source) in tables.iter().enumerate() {
        let Some(headers) = header_row(source).filter(|_| has_an_id_column(source)) else { continue };
        let count = headers_of(source, headers).len();
        for key in 0..count {
            let candidate = column(source, headers, key);
            for (property, zones) in ids.iter().filter(|_| is_id(&candidate)) {
                let matched = candidate.cells.iter().filter(|cell| zones.contains_key(&normalised(cell))).count();
                if 2 * matched >= property.cells.len() && best.as_ref().is_none_or(|(most, _)| matched > *most) {
                    let zones_of_row = candidate
                        .cells
                        .iter()
                        .map(|cell| zones.get(&normalised(cell)).cloned().unwrap_or_default())
                        .collect();
                    let others =
                        (0..count).filter(|&other| other != key).map(|other| column(source, headers, other)).collect();
                    let keys = [property.header.clone(), candidate.header.clone()];
                    let (row_ids, zone_ids) =
                        (candidate.cells.clone(), property.cells.iter().map(|id| normalised(id)).collect());
                    best = Some((matched, Join { table, columns: others, keys, zones_of_row, row_ids, zone_ids }));
                }
            }
        }
    }
    best.map(|(_, join)| join)
}

fn is_id(column: &Column) -> bool {
    10 * (column.distinct_count() + 1) >= 9 * column.cells.len() && !ROW_NUMBER.is_in(&column.header)
}

fn zones_by_id(column: &Column) -> HashMap<String, Vec<usize>> {
    let mut zones: HashMap<String, Vec<usize>> = HashMap::default();
    for (zone, cell) in column.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        zones.entry(normalised(cell)).or_default().push(zone);
    }
    zones
}

/// Returns an id in its normal form. A spreadsheet drops leading zeros, and may add ".0". The US Census Bureau's tables
/// put "1500000US" before an id.
fn normalised(id: &str) -> String {
    let id = id.split_once("00US").map_or(id, |(_, id)| id);
    id.strip_suffix(".0").unwrap_or(id).trim_start_matches('0').to_lowercase()
}

/// Returns the first row that fills most of the table's width, or the fuller row of words below it, whose columns it
/// groups.
fn header_row(source: &SourceTable) -> Option<usize> {
    let width = source.table.max_width(&source.table.sample(0));
    let filled = |row: usize| source.table.filled_cells(row);
    let first = (0..source.table.rows().saturating_sub(1).min(MAX_TITLE_ROWS)).find(|&row| 2 * filled(row) > width)?;
    let is_grouping =
        filled(first + 1) > filled(first) && source.table.cells(first + 1).all(|cell| number::parse(cell).is_none());
    Some(first + usize::from(is_grouping))
}

/// Returns whether the table has a column of ids. It judges by the first rows, so that a large table of trips is not
/// read through.
fn has_an_id_column(source: &SourceTable) -> bool {
    let rows = source.table.rows().min(2000);
    let first_cells =
        |column| Column { header: String::new(), cells: (0..rows).map(|row| source.table.cell(row, column)).collect() };
    (0..source.table.width(rows - 1)).any(|column| is_id(&first_cells(column)))
}

fn headers_of(source: &SourceTable, header_row: usize) -> Vec<String> {
    source.table.headers(Some(header_row), source.table.width(header_row))
}

fn column<'a>(source: &SourceTable<'a>, header_row: usize, index: usize) -> Column<'a> {
    let cells = (header_row + 1..source.table.rows()).map(|row| source.table.cell(row, index)).collect();
    Column { header: headers_of(source, header_row).swap_remove(index), cells }
}
