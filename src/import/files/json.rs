//! GeoJSON: a collection, a list of features, or a feature a line.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::feature::flatten;
use super::{Content, Feature, Layer, Shape, number, overpass};
use crate::city::Gather;
use crate::import::{Problem, Problems, clean};

const NOT_GEOJSON: &str = "It is JSON, but not GeoJSON: it has no features. Export the layer as GeoJSON.";

/// Features are parsed one at a time, as a tree of the whole file would take many times its size.
pub fn read(file: &str, text: &str) -> Result<Content, Problems> {
    let broken = |error: serde_json::Error| Problem::new(file, format!("line {}", error.line()), syntax_fault(&error));
    let mut layer = Layer { file: file.to_owned(), ..Layer::default() };
    let (mut items, mut is_ours) = (Vec::new(), false);
    for document in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let document = document.map_err(broken)?;
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(document.get()).unwrap_or_default();
        if let Some(elements) = members.get("elements").and_then(|list| serde_json::from_str(list.get()).ok()) {
            layer.features.extend(overpass::features(elements));
        }
        is_ours |= members.contains_key("nextline");
        layer.crs = members.get("crs").and_then(|crs| declared_crs(crs));
        let list = members.get("features").unwrap_or(&document);
        items.extend(serde_json::from_str::<Vec<&RawValue>>(list.get()).unwrap_or_else(|_| vec![document]));
    }
    let (mut problems, mut lists_stations) = (Vec::new(), false);
    for (item, number) in items.iter().zip(1..) {
        let place = format!("feature {number}");
        match serde_json::from_str::<Value>(item.get()) {
            Err(error) => problems.push(Problem::new(file, place, syntax_fault(&error))),
            Ok(item) if item["type"] != "Feature" && item["geometry"]["type"].is_null() => {}
            Ok(item) => {
                lists_stations |= item["geometry"]["type"] == "LineString" && item["properties"]["stations"].is_array();
                match shape(&item["geometry"]) {
                    Ok(Some(shape)) => layer.features.push(Feature { place, shape, properties: properties(&item) }),
                    Ok(None) => layer.unplaced.push(place),
                    Err(message) => problems.push(Problem::new(file, place, message)),
                }
            }
        }
    }
    Problems::check(problems)?;
    if is_ours || lists_stations && is_clean(&layer) {
        return Ok(Content::Clean(Box::new(clean::read_network(file, text)?), layer));
    }
    match (layer.features.is_empty(), items.is_empty() || !layer.unplaced.is_empty()) {
        (false, _) => Ok(Content::Layer(layer)),
        (true, false) => Ok(Content::Other(NOT_GEOJSON)),
        (true, true) => {
            Err(Problem::new(file, "", "It has no feature with a geometry. Export the layer again.").into())
        }
    }
}

/// Whether a file that lists its lines' stations is in the clean form, and not another form that does so too.
fn is_clean(layer: &Layer) -> bool {
    let is_in_degrees =
        |feature: &&Feature| matches!(feature.shape, Shape::Point([x, y]) if x.abs().max(y.abs()) < 1e3);
    let ids: BTreeSet<&str> = layer.features.iter().filter(is_in_degrees).filter_map(|it| it.value("id")).gather();
    let lists_ids =
        |service: &Feature| service.value("name").is_some() && service.values("stations").any(|it| ids.contains(it));
    layer.crs.is_none() && layer.features.iter().any(lists_ids)
}

fn syntax_fault(error: &serde_json::Error) -> String {
    if error.is_eof() {
        "The file is cut off. Download or save it again.".to_owned()
    } else if error.to_string().starts_with("recursion") {
        "It is nested more than 128 deep, which is the limit. Export the layer again as plain GeoJSON.".to_owned()
    } else {
        format!("It is not valid JSON: {error}. Mend it there, or export it again.")
    }
}

fn declared_crs(crs: &RawValue) -> Option<String> {
    let crs: Value = serde_json::from_str(crs.get()).ok()?;
    let name = crs.as_str().or(crs["properties"]["name"].as_str()).map(str::to_owned);
    let name = name.or_else(|| Some(format!("EPSG:{}", crs["properties"]["code"].as_u64()?)))?;
    (!name.ends_with("CRS84") && !name.ends_with(":4326")).then_some(name)
}

pub fn shape(geometry: &Value) -> Result<Option<Shape>, String> {
    if geometry.is_null() || geometry["coordinates"].as_array().is_some_and(Vec::is_empty) {
        return Ok(None);
    }
    let parsed = geojson::Geometry::deserialize(geometry).or_else(|_| {
        let mut mended = geometry.clone();
        mended.get_mut("coordinates").into_iter().for_each(unquote);
        geojson::Geometry::deserialize(mended)
    });
    let geometry = parsed
        .map_err(|error| format!("Its geometry is not GeoJSON: {error}. Give a type, and coordinates as numbers."))?;
    Ok(Shape::of(&geometry.value))
}

/// Some exports write coordinates as text.
fn unquote(coordinates: &mut Value) {
    if let Some(number) = coordinates.as_str().and_then(number::parse) {
        *coordinates = number.into();
    }
    coordinates.as_array_mut().into_iter().flatten().for_each(unquote);
}

fn properties(feature: &Value) -> Vec<(String, String)> {
    let mut properties = Vec::new();
    flatten("", &feature["properties"], &mut properties);
    flatten("feature id", &feature["id"], &mut properties);
    properties
}
