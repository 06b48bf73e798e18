//! Converts a table of stations or track into a layer of features.

use std::collections::{BTreeMap, BTreeSet};

use super::table::FillDown;
use super::{
    AS_WRITTEN, Coordinate, FILLED_DOWN, Feature, GeometryColumns, Layer, SHEET_NAME, Shape, Table, cut_off, number,
};
use crate::import::names::vocabulary::{ID, LINE, SEQUENCE, is_total};
use crate::import::{Problem, Problems};

const MAX_FILLED_COLUMNS: usize = 5;

pub fn to_layer(file: &str, table: &Table, geometry: &GeometryColumns) -> Result<Layer, Problems> {
    cut_off::check(file, table)?;
    let headers = geometry.headers(table);
    let first_row = geometry.header_row + 1;
    // A line's name may be in one merged cell beside all of its stations, or the blanks may be on no line. Both
    // readings become properties, and the network that they give decides.
    let is_merged = |&column: &usize| !geometry.columns.contains(&column) && table.has_merged_cells(column, first_row);
    let mut merged: Vec<FillDown> =
        (0..headers.len()).filter(is_merged).take(MAX_FILLED_COLUMNS).map(|it| table.fill_down(it)).collect();
    let mut names = headers.clone();
    let mut filled_names = Vec::new();
    for FillDown { column, .. } in &merged {
        let header = &headers[*column];
        if LINE.is_in(header) {
            names[*column] = format!("{header}{AS_WRITTEN}");
            filled_names.push(header.clone());
        } else {
            filled_names.push(format!("{header}{FILLED_DOWN}"));
        }
    }
    let mut layer = Layer { file: file.to_owned(), axes: geometry.axes, ..Layer::default() };
    let mut problems = Vec::new();
    for row in first_row..table.rows() {
        if is_total_row(table, row, geometry, &layer) {
            continue;
        }
        if let Some(shape) = geometry.shape(table, row) {
            let mut properties = Vec::new();
            for (column, header) in names.iter().enumerate() {
                let cell = table.cell(row, column);
                if !cell.is_empty() && !geometry.columns.contains(&column) {
                    properties.push((header.clone(), cell.to_owned()));
                }
            }
            for (column, name) in merged.iter_mut().zip(&filled_names) {
                properties.push((name.clone(), column.cell(row).to_owned()));
            }
            if let Some(sheet) = &table.sheet {
                properties.push((SHEET_NAME.to_owned(), sheet.clone()));
            }
            layer.features.push(Feature { place: table.place(row), shape, properties });
            continue;
        }
        let is_note = table.filled_cells(row) == 1 && !cut_off::may_be_start_of_row(table, row);
        let repeats_header = table.cells(row).eq(table.cells(geometry.header_row));
        if is_note || repeats_header {
            continue;
        }
        let cells: Vec<&str> = geometry.columns.iter().map(|&column| table.cell(row, column)).collect();
        if cells.iter().all(|cell| number::is_blank(cell)) {
            layer.without_geometry.push(table.place(row));
        } else {
            let given: String = cells.join(", ").chars().take(60).collect();
            let message = format!("“{given}” is no position. Give decimal degrees, WKT or GeoJSON.");
            problems.push(Problem::new(file, table.place(row), message));
        }
    }
    Problems::check(problems)?;
    if let Some(track) = vertices_as_track(&layer.features, &headers) {
        layer.features = track;
    }
    Ok(layer)
}

/// Returns whether `row` is the last, is labelled as a total, and has no position near that of the row before.
fn is_total_row(table: &Table, row: usize, geometry: &GeometryColumns, layer: &Layer) -> bool {
    if row + 1 < table.rows() || !is_total(table.cell(row, 0)) {
        return false;
    }
    let (Some(shape), Some(before)) = (geometry.shape(table, row), layer.features.last()) else { return true };
    // A sum of coordinates is at least twice one of them.
    let is_far = |(own, other): (f64, f64)| (own - other).abs() > 0.5 * other.abs().max(2.0);
    shape.first_coordinate().into_iter().zip(before.shape.first_coordinate()).any(is_far)
}

struct Vertex {
    sequence: f64,
    coordinate: Coordinate,
}

/// Returns the track whose vertices are `points`, if they have a sequence number but no name or id of their own.
/// Returns `None` for stations.
fn vertices_as_track(points: &[Feature], headers: &[String]) -> Option<Vec<Feature>> {
    let sequence_header = headers.iter().find(|header| SEQUENCE.is_in(header))?;
    // The columns whose values repeat say which piece of track a vertex belongs to.
    let mut piece_headers = Vec::new();
    for header in headers {
        let values: BTreeSet<&str> = points.iter().filter_map(|point| point.value(header)).collect();
        if 2 * values.len() <= points.len() {
            piece_headers.push(header);
        } else if ID.is_in(header) || values.iter().any(|value| number::parse(value).is_none()) {
            return None;
        }
    }
    piece_headers.retain(|header| *header != sequence_header);

    let mut pieces: BTreeMap<Vec<(String, String)>, Vec<Vertex>> = BTreeMap::new();
    for point in points {
        let Shape::Point(coordinate) = point.shape else { return None };
        let sequence = number::parse(point.value(sequence_header)?)?;
        let properties = point.properties.iter().filter(|(name, _)| piece_headers.contains(&name)).cloned().collect();
        pieces.entry(properties).or_default().push(Vertex { sequence, coordinate });
    }
    let mut track = Vec::new();
    for (properties, mut vertices) in pieces {
        vertices.sort_by(|a, b| a.sequence.total_cmp(&b.sequence));
        let shape = Shape::track(vec![vertices.iter().map(|vertex| vertex.coordinate).collect()])?;
        track.push(Feature { place: String::new(), shape, properties });
    }
    Some(track)
}
