//! Parses the coordinate or geometry in one cell of a table.

use geo::{CoordsIter, Geometry};
use wkt::TryFromWkt;

use super::{Shape, json, number};

const WKT_TYPES: [&str; 6] = ["POINT", "MULTIPOINT", "LINESTRING", "MULTILINESTRING", "POLYGON", "MULTIPOLYGON"];

/// Returns whether `cell` could be a longitude or latitude, with at least three decimals.
pub fn is_degrees(cell: &str) -> bool {
    let decimals = cell.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
    decimals >= 3 && number::parse(cell).is_some_and(|degrees| degrees.abs() <= 180.0)
}

/// Reads a number, or degrees, minutes and seconds with a hemisphere.
pub fn parse_coordinate(cell: &str) -> Option<f64> {
    if let Some(number) = number::parse(cell) {
        return Some(number);
    }
    if !cell.contains('°') {
        return None;
    }
    let parts = cell.trim_matches(['N', 'S', 'E', 'W', '-']).split(['°', '\'', '′', '"', '″', ' ']);
    let mut degrees = 0.0;
    for (part, per_degree) in parts.filter(|part| !part.is_empty()).zip([1.0, 60.0, 3600.0]) {
        degrees += number::parse(part)? / per_degree;
    }
    Some(if cell.contains(['S', 'W', '-']) { -degrees } else { degrees })
}

/// Reads a shape from GeoJSON, "latitude, longitude", or WKT.
pub fn parse_shape(cell: &str) -> Option<Shape> {
    if cell.starts_with('{') {
        let value: serde_json::Value = serde_json::from_str(cell).ok()?;
        let geometry = value.get("geometry").unwrap_or(&value);
        return json::shape(geometry).ok().flatten();
    }
    parse_lat_lon(cell).or_else(|| parse_wkt(cell))
}

fn parse_lat_lon(cell: &str) -> Option<Shape> {
    let degrees = |text: &str| if text.contains('.') && is_degrees(text) { number::parse(text) } else { None };
    let (lat, lon) = cell.trim_matches(['(', ')']).split_once(',')?;
    Some(Shape::Point([degrees(lon.trim())?, degrees(lat.trim())?]))
}

fn parse_wkt(cell: &str) -> Option<Shape> {
    if !cell.ends_with(')') {
        return None;
    }
    let (head, body) = cell.split_at(cell.find('(')?);
    // PostGIS puts `SRID=4326;` before the type.
    let kind = head.rsplit(';').next()?.split_whitespace().next()?.to_uppercase();
    let kind = kind.trim_end_matches(['Z', 'M']);
    if !WKT_TYPES.contains(&kind) {
        return None;
    }
    // The parser needs the tag that matches the number of dimensions, but PostGIS writes heights without one.
    let parse_with_tag = |tag: &str| Geometry::<f64>::try_from_wkt_str(&format!("{kind} {tag} {body}")).ok();
    let geometry = ["", "Z", "ZM"].into_iter().find_map(parse_with_tag)?;
    let is_finite = geometry.coords_iter().all(|vertex| vertex.x.is_finite() && vertex.y.is_finite());
    if is_finite { Shape::from_geo(&geometry) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wkt_is_read_with_an_srid_and_with_any_dimensions() {
        let cells = [
            "POINT (11 48)",
            "point(11 48)",
            "SRID=4326;POINT(11 48 520)",
            "POINTZ (11 48 520)",
            "POINT M (11 48 7)",
            "POINT ZM (11 48 520 7)",
            "MULTIPOINT (10 47, 12 49)",
            "MULTIPOLYGON (((10 47, 12 47, 12 49, 10 47)))",
        ];
        for cell in cells {
            assert!(
                matches!(parse_shape(cell).map(Shape::outline_as_point), Some(Shape::Point([11.0, 48.0]))),
                "{cell}"
            );
        }
    }

    #[test]
    fn other_text_with_brackets_is_not_a_shape() {
        for cell in ["Point (North)", "Bank (1 2)", "POINT EMPTY", "POINT (1e999 48)", "LINESTRING (11 48)"] {
            assert!(parse_shape(cell).is_none(), "{cell}");
        }
    }
}
