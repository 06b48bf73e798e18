//! Tables of stations or track: a position in two columns, or a geometry in one.

use std::collections::{BTreeMap, BTreeSet};

use super::feature::Coordinate;
use super::table::HEAD_ROWS;
use super::{Feature, Layer, Shape, Table, json, number};
use crate::city::Gather;
use crate::import::context::ImportContext;
use crate::import::names::vocabulary::{
    DESTINATION, ID, LATITUDE, LINE, LONGITUDE, ORIGIN, SEQUENCE, Vocabulary, is_total,
};
use crate::import::ranking::ranked;
use crate::import::{Problem, Problems, Question};

/// Where a table keeps its positions.
pub struct Geometry {
    header: usize,
    /// Longitude and latitude, or one column of geometries.
    columns: Vec<usize>,
    is_named: bool,
}

impl Geometry {
    pub fn find(table: &Table) -> Option<Self> {
        let head = || 0..table.rows().saturating_sub(1).min(HEAD_ROWS);
        let sample = table.sample(1);
        let holds = |column: usize, test: &dyn Fn(&str) -> bool| {
            2 * sample.iter().filter(|&&row| test(table.cell(row, column))).count() >= sample.len().max(1)
        };
        let columns = |test: &dyn Fn(&str) -> bool| (0..table.widest(&sample)).filter(|&it| holds(it, test)).collect();
        let above = |column: usize, test: &dyn Fn(&str) -> bool| head().find(|row| test(table.cell(row + 1, column)));
        let is_shape = |cell: &str| cell_shape(cell).is_some();
        let shapes: Vec<usize> = columns(&is_shape);
        let is_track = |cell: &str| matches!(cell_shape(cell), Some(Shape::Track(_)));
        let track = shapes.iter().copied().find(|&column| holds(column, &is_track));
        // X and Y beside a geometry are on a national grid.
        let is_best =
            |it: &Self| track.is_none() && (shapes.is_empty() || table.cell(it.header, it.columns[0]).len() > 1);
        let found = if let Some(named) = head().find_map(|row| Self::named(table, row)).filter(is_best) {
            named
        } else if let Some(column) = track.or(shapes.first().copied()) {
            Self { header: above(column, &is_shape)?, columns: vec![column], is_named: false }
        } else {
            // Under headers in another language: fine fractions that barely vary. Tables put latitude first.
            let mut degrees: Vec<usize> = columns(&is_degrees);
            degrees.retain(|&column| {
                let values = || sample.iter().filter_map(|&row| number::parse(table.cell(row, column)));
                values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min) < 3.0
            });
            let &[lat, lon] = degrees.as_slice() else { return None };
            Self { header: above(lat, &is_degrees)?, columns: vec![lon, lat], is_named: false }
        };
        // Trips may come with the positions of their ends.
        let header = table.cell(found.header, found.columns[0]);
        (track.is_some() || !ORIGIN.is_in(header) && !DESTINATION.is_in(header)).then_some(found)
    }

    fn named(table: &Table, header: usize) -> Option<Self> {
        let column = |words: Vocabulary| {
            let is_number =
                |column| (header + 1..table.rows()).take(20).any(|row| angle(table.cell(row, column)).is_some());
            let named =
                (0..table.width(header).min(200)).filter(|&it| words.is_in(table.cell(header, it)) && is_number(it));
            // "Longitude" says more than "X", which may be on a national grid or be a station.
            named.min_by_key(|&column| table.cell(header, column).len() < 3)
        };
        let (lon, lat) = (column(LONGITUDE)?, column(LATITUDE)?);
        let is_fine = |row| angle(table.cell(row, lon)).is_some_and(|x| x.fract() != 0.0 || x.abs() > 1e4);
        let is_sure = table.cell(header, lon).len() >= 3 || (header + 1..table.rows()).take(20).any(is_fine);
        let is_header = lon != lat && number::parse(table.cell(header, lon)).is_none();
        (is_header && is_sure).then(|| Self { header, columns: vec![lon, lat], is_named: true })
    }

    /// Asks which columns hold the position, where there are two.
    pub fn confirm(&mut self, file: &str, table: &Table, context: &mut ImportContext) {
        let headers = self.headers(table);
        let [lon, lat] = self.columns.as_mut_slice() else { return };
        for (axis, column) in [("longitude", lon), ("latitude", lat)] {
            let question = Question::new(&format!("{axis}:{file}"), &format!("Column of {axis}s in {file}"), &headers);
            let chosen = context.choose_one(question.guess([&headers[*column]]).doubtful(!self.is_named));
            *column = headers.iter().position(|header| Some(header) == chosen.as_ref()).unwrap_or(*column);
        }
    }

    fn headers(&self, table: &Table) -> Vec<String> {
        table.headers(Some(self.header), table.width(self.header).max(self.columns.iter().max().map_or(0, |it| it + 1)))
    }

    pub fn layer(&self, file: &str, table: &Table) -> Result<Layer, Problems> {
        let headers = self.headers(table);
        let mut layer = Layer { file: file.to_owned(), has_named_axes: self.is_named, ..Layer::default() };
        let mut problems = Vec::new();
        let is_merged =
            |&column: &usize| LINE.is_in(&headers[column]) && table.is_written_once(column, self.header + 1);
        let (merged, mut line) = ((0..headers.len()).find(is_merged), "");
        for row in self.header + 1..table.rows() {
            let cells: Vec<&str> = self.columns.iter().map(|&column| table.cell(row, column)).collect();
            let shape = match *cells {
                [lon, lat] => angle(lon).zip(angle(lat)).map(|point| Shape::Point(point.into())),
                _ => cell_shape(cells[0]),
            };
            if table.cells(row).next().is_some_and(is_total) && row + 1 == table.rows() {
                continue;
            }
            if let Some(shape) = shape {
                let others = headers.iter().zip(table.cells(row)).enumerate();
                let others = others.filter(|(column, (_, cell))| !cell.is_empty() && !self.columns.contains(column));
                let mut properties: Vec<_> = others.map(|(_, (name, cell))| (name.clone(), cell.to_owned())).collect();
                match merged.map(|column| (&headers[column], table.cell(row, column))) {
                    Some((header, "")) => properties.push((header.clone(), line.to_owned())),
                    Some((_, own)) => line = own,
                    None => {}
                }
                properties.extend(table.sheet.clone().map(|sheet| ("sheet name".to_owned(), sheet)));
                layer.features.push(Feature { place: table.place(row), shape, properties });
            } else if table.filled(row) == 1 || table.cells(row).eq(table.cells(self.header)) {
                // A note under the table, or its header again.
            } else if cells.iter().all(|cell| number::is_nothing(cell)) {
                layer.unplaced.push(table.place(row));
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
}

/// Numbered points with nothing to tell most of them apart are the vertices of track, not stations.
fn vertices_as_track(points: &[Feature], headers: &[String]) -> Option<Vec<Feature>> {
    let sequence = headers.iter().find(|header| SEQUENCE.is_in(header))?;
    let distinct = |header: &str| points.iter().filter_map(|point| point.value(header)).gather::<BTreeSet<_>>();
    let (shared, own): (Vec<_>, Vec<_>) = headers.iter().partition(|it| 2 * distinct(it).len() <= points.len());
    let is_measure =
        |header: &&String| !ID.is_in(header) && distinct(header).iter().all(|value| number::parse(value).is_some());
    if !own.iter().all(is_measure) {
        return None;
    }
    let mut runs: BTreeMap<Vec<(String, String)>, Vec<_>> = BTreeMap::new();
    for point in points {
        let Shape::Point(at) = point.shape else { return None };
        let properties = point.properties.iter().filter(|(name, _)| name != sequence && shared.contains(&name));
        runs.entry(properties.cloned().collect()).or_default().push((number::parse(point.value(sequence)?)?, at));
    }
    let track = runs.into_iter().map(|(properties, run)| {
        let run = ranked(run, |(number, _)| *number);
        let shape = Shape::track(vec![run.into_iter().map(|(_, at)| at).collect()])?;
        Some(Feature { place: String::new(), shape, properties })
    });
    track.collect()
}

fn is_degrees(cell: &str) -> bool {
    let decimals = cell.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    decimals >= 3 && number::parse(cell).is_some_and(|degrees| degrees.abs() <= 180.0)
}

/// A number, or degrees, minutes and seconds with a hemisphere.
fn angle(cell: &str) -> Option<f64> {
    number::parse(cell).or_else(|| {
        let digits = cell.trim_matches(['N', 'S', 'E', 'W', '-']).split(['°', '\'', '′', '"', '″', ' ']);
        let parts = digits.filter(|part| !part.is_empty()).zip([1.0, 60.0, 3600.0]);
        let degrees = parts.map(|(part, per_degree)| Some(number::parse(part)? / per_degree)).sum::<Option<f64>>()?;
        cell.contains('°').then_some(if cell.contains(['S', 'W', '-']) { -degrees } else { degrees })
    })
}

/// GeoJSON, WKT, or "latitude, longitude".
fn cell_shape(cell: &str) -> Option<Shape> {
    if cell.starts_with('{') {
        let value: serde_json::Value = serde_json::from_str(cell).ok()?;
        return json::shape(value.get("geometry").unwrap_or(&value)).ok()?;
    }
    if let Some((lat, lon)) = cell.trim_matches(['(', ')']).split_once(',')
        && [lat, lon].iter().all(|degrees| degrees.contains('.') && is_degrees(degrees.trim()))
    {
        return Some(Shape::Point([number::parse(lon.trim())?, number::parse(lat.trim())?]));
    }
    let (kind, body) = cell.strip_suffix(')')?.split_once('(')?;
    let kind = kind.rsplit(';').next()?.split_whitespace().next()?.to_uppercase();
    let vertex = |text: &str| {
        let mut numbers = text.split_whitespace().map(|it| it.parse().ok().filter(|it: &f64| it.is_finite()));
        Some([numbers.next()??, numbers.next()??])
    };
    let runs = body.split(['(', ')']).filter(|run| !run.trim_matches([',', ' ', '\n', '\r']).is_empty());
    let runs: Vec<Vec<Coordinate>> = runs.map(|run| run.split(',').map(vertex).collect()).collect::<Option<_>>()?;
    match kind.trim_start_matches("MULTI").trim_end_matches(['Z', 'M']) {
        "LINESTRING" => Shape::track(runs),
        "POINT" | "POLYGON" => Shape::middle(&runs.concat()),
        _ => None,
    }
}
