//! Converts a table of stations or track into a layer of features.

use std::collections::{BTreeMap, BTreeSet};

use super::{Coordinate, Feature, GeometryColumns, Layer, SHEET_NAME, Shape, Table, number};
use crate::import::names::vocabulary::{ID, LINE, SEQUENCE, is_total};
use crate::import::{Problem, Problems};

pub fn to_layer(file: &str, table: &Table, geometry: &GeometryColumns) -> Result<Layer, Problems> {
    let headers = geometry.headers(table);
    let first_row = geometry.header_row + 1;
    // A line's name may be in one merged cell beside all of its stations.
    let mut merged_lines = (0..headers.len())
        .find(|&column| LINE.is_in(&headers[column]) && table.has_merged_cells(column, first_row))
        .map(|column| table.fill_down(column));
    let mut layer = Layer { file: file.to_owned(), has_named_axes: geometry.has_named_axes, ..Layer::default() };
    let mut problems = Vec::new();
    for row in first_row..table.rows() {
        if row + 1 == table.rows() && is_total(table.cell(row, 0)) {
            continue;
        }
        if let Some(shape) = geometry.shape(table, row) {
            let mut properties = Vec::new();
            for (column, header) in headers.iter().enumerate() {
                let cell = table.cell(row, column);
                if !cell.is_empty() && !geometry.columns.contains(&column) {
                    properties.push((header.clone(), cell.to_owned()));
                }
            }
            if let Some(lines) = &mut merged_lines {
                let line = lines.cell(row);
                if table.cell(row, lines.column).is_empty() {
                    properties.push((headers[lines.column].clone(), line.to_owned()));
                }
            }
            if let Some(sheet) = &table.sheet {
                properties.push((SHEET_NAME.to_owned(), sheet.clone()));
            }
            layer.features.push(Feature { place: table.place(row), shape, properties });
            continue;
        }
        let is_note = table.filled_cells(row) == 1;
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

struct Vertex {
    sequence: f64,
    coordinate: Coordinate,
}

/// Points with a sequence number but no name or id of their own are the vertices of track. None for stations.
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
