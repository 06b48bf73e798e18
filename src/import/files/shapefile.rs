//! Reads a shapefile: its geometry (`.shp`), its table (`.dbf`), and its coordinate system and encoding if given.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8};
use shapefile::ShapeReader;
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{FieldValue, ReaderBuilder};

use super::archive::damaged;
use super::{Axes, Feature, Layer, Shape, text};
use crate::import::{Problem, SourceFile};

const ENDINGS: [&str; 9] = ["shp", "dbf", "prj", "cpg", "shx", "sbn", "sbx", "qmd", "shp.xml"];

/// Removes the parts of each shapefile from `files`, and reads them.
pub fn read_all(files: &mut Vec<SourceFile>) -> Vec<Result<Layer, Problem>> {
    let mut layers = Vec::new();
    while let Some(name) = files.iter().map(|file| file.name.clone()).find(|name| name.to_lowercase().ends_with(".shp"))
    {
        let stem = name[..name.len() - "shp".len()].to_lowercase();
        let ending = |file: &SourceFile| file.name.to_lowercase().strip_prefix(&stem).map(str::to_owned);
        let parts: Vec<SourceFile> =
            files.extract_if(.., |file| ending(file).is_some_and(|it| ENDINGS.contains(&&*it))).collect();
        let part =
            |wanted: &str| parts.iter().find(|file| ending(file).as_deref() == Some(wanted)).map(|file| &*file.bytes);
        let layer = match (part("shp"), part("dbf")) {
            (Some(shapes), Some(table)) => read(&name, shapes, table, part("prj"), part("cpg")),
            _ => Err("Its .dbf is missing. Add all its parts together, or their zip.".to_owned()),
        };
        layers
            .push(layer.map_err(|message| Problem::new(&name, "", format!("The shapefile cannot be read. {message}"))));
    }
    layers
}

fn read(
    file: &str,
    shapes: &[u8],
    table: &[u8],
    crs: Option<&[u8]>,
    code_page: Option<&[u8]>,
) -> Result<Layer, String> {
    let crs = crs.map(|wkt| String::from_utf8_lossy(wkt).trim().to_owned()).filter(|wkt| !wkt.is_empty());
    let mut layer = Layer { file: file.to_owned(), crs, axes: Axes::Named, ..Layer::default() };
    let encoding = EncodingRs::from(encoding(table, code_page));
    let mut table = ReaderBuilder::new().with_encoding(encoding).build(Cursor::new(table)).map_err(damaged)?;
    let fields: Vec<String> = table.fields().iter().map(|field| field.name().to_owned()).collect();
    let (mut shapes, mut records) = (ShapeReader::new(Cursor::new(shapes)).map_err(damaged)?, table.iter_records());
    for (shape, number) in shapes.iter_shapes().zip(1..) {
        let record = records.next().ok_or_else(|| damaged("its table has too few rows"))?.map_err(damaged)?;
        let geometry = geo::Geometry::try_from(shape.map_err(damaged)?).ok();
        let place = format!("feature {number}");
        let properties =
            fields.iter().filter_map(|field| Some((field.clone(), text_of(record.get(field)?)?))).collect();
        match geometry.as_ref().and_then(Shape::from_geo) {
            Some(shape) => layer.features.push(Feature { place, shape, properties }),
            None => layer.without_geometry.push(place),
        }
    }
    if layer.features.is_empty() {
        Err("It has no feature with a geometry. Export the layer again.".to_owned())
    } else {
        Ok(layer)
    }
}

/// Returns the encoding that the `.cpg` names, or else a guess from the table's rows.
fn encoding(table: &[u8], code_page: Option<&[u8]>) -> &'static Encoding {
    let label = String::from_utf8_lossy(code_page.unwrap_or_default()).trim().trim_start_matches("ANSI ").to_owned();
    let named =
        Encoding::for_label(label.as_bytes()).or_else(|| Encoding::for_label(format!("windows-{label}").as_bytes()));
    let header_length = table.get(8..10).map_or(0, |bytes| usize::from(u16::from_le_bytes([bytes[0], bytes[1]])));
    let rows = table.get(header_length..).unwrap_or_default();
    named.unwrap_or_else(|| if std::str::from_utf8(rows).is_ok() { UTF_8 } else { text::detect(rows).encoding })
}

fn text_of(value: &FieldValue) -> Option<String> {
    let text = match value {
        FieldValue::Character(text) => text.as_ref()?.trim().to_owned(),
        FieldValue::Numeric(number) => number.as_ref()?.to_string(),
        FieldValue::Float(number) => number.as_ref()?.to_string(),
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Double(number) => number.to_string(),
        FieldValue::Logical(flag) => flag.as_ref()?.to_string(),
        _ => return None,
    };
    (!text.is_empty()).then_some(text)
}
