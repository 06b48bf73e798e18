//! Reads and writes `backdrop.geojson`: a Polygon or a MultiLineString for each outline, with its `kind`.

use geojson::{Feature, FeatureCollection, GeometryValue};
use serde_json::json;

use crate::city::{City, Outline, OutlineKind, Position};
use crate::import::{Problem, Problems};

pub fn read_backdrop(file: &str, text: &str) -> Result<Vec<Outline>, Problems> {
    let collection: FeatureCollection = serde_json::from_str(text)
        .map_err(|error| Problem::new(file, "", format!("It is not GeoJSON: {error}. Save it again.")))?;
    let message = "It is no outline. Give a Polygon or a MultiLineString whose “kind” is water, park or boundary.";
    let read = |(feature, number): (&Feature, usize)| {
        outline(feature).ok_or_else(|| Problem::new(file, format!("feature {number}"), message).into())
    };
    collection.features.iter().zip(1..).map(read).collect()
}

fn outline(feature: &Feature) -> Option<Outline> {
    let kind = OutlineKind::of_key(feature.property("kind")?.as_str()?)?;
    let (is_area, paths) = match &feature.geometry.as_ref()?.value {
        GeometryValue::Polygon { coordinates } => (true, coordinates),
        GeometryValue::MultiLineString { coordinates } => (false, coordinates),
        _ => return None,
    };
    let paths = paths.iter().map(|path| path.iter().map(super::network::position).collect()).collect::<Option<_>>()?;
    Some(Outline { kind, is_area, paths })
}

/// Returns the text of `backdrop.geojson`, or `None` for a city without outlines.
pub fn write_backdrop(city: &City) -> Option<String> {
    let feature = |Outline { kind, is_area, paths }: &Outline| {
        let vertices = |path: &Vec<Position>| path.iter().map(|at| [at.lon, at.lat]).collect::<Vec<_>>();
        let geometry = json!({
            "type": if *is_area { "Polygon" } else { "MultiLineString" },
            "coordinates": paths.iter().map(vertices).collect::<Vec<_>>(),
        });
        json!({ "type": "Feature", "properties": { "kind": kind.key() }, "geometry": geometry }).to_string()
    };
    let features = city.outlines.iter().map(feature).collect::<Vec<_>>().join(",\n");
    (!features.is_empty()).then(|| format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]}}\n"))
}
