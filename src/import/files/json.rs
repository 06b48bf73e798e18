//! Reads GeoJSON: a collection, a list of features, or one feature per line of text.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::feature::flatten;
use super::{FEATURE_ID, Feature, Layer, Shape, number, overpass};
use crate::city::City;
use crate::import::{Problem, Problems, clean};

pub enum JsonContent {
    /// A network in the clean form, and the same file as plain features.
    Clean(Box<City>, Layer),
    Layer(Layer),
    NotGeoJson,
    ErrorReply,
}

/// Reads a JSON file. Features are parsed one at a time, as a tree of the whole file would take many times its size.
pub fn read(file: &str, text: &str) -> Result<JsonContent, Problems> {
    let text = &*to_strict_json(text);
    let mut layer = Layer { file: file.to_owned(), ..Layer::default() };
    let mut items: Vec<&RawValue> = Vec::new();
    let mut is_written_by_nextline = false;
    for document in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let document =
            document.map_err(|error| Problem::new(file, format!("line {}", error.line()), syntax_fault(&error)))?;
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(document.get()).unwrap_or_default();
        if let Some(elements) = members.get("elements").and_then(|list| serde_json::from_str(list.get()).ok()) {
            layer.features.extend(overpass::features(elements));
        }
        is_written_by_nextline |= members.contains_key("nextline");
        layer.crs = members.get("crs").and_then(|crs| declared_crs(crs));
        let list = members.get("features").unwrap_or(&document);
        match serde_json::from_str::<Vec<&RawValue>>(list.get()) {
            Ok(features) => items.extend(features),
            Err(_) => items.push(document),
        }
    }

    let mut problems = Vec::new();
    let mut lists_stations = false;
    for (index, item) in items.iter().enumerate() {
        let place = format!("feature {}", index + 1);
        match serde_json::from_str::<Value>(item.get()) {
            Err(error) => problems.push(Problem::new(file, place, syntax_fault(&error))),
            Ok(item) if item["type"] != "Feature" && item["geometry"]["type"].is_null() => {}
            Ok(item) => {
                let is_line = ["LineString", "MultiLineString"].iter().any(|kind| item["geometry"]["type"] == *kind);
                lists_stations |= is_line && item["properties"]["stations"].is_array();
                match shape(&item["geometry"]) {
                    Ok(Some(shape)) => layer.features.push(Feature { place, shape, properties: properties(&item) }),
                    Ok(None) => layer.without_geometry.push(place),
                    Err(message) => problems.push(Problem::new(file, place, message)),
                }
            }
        }
    }
    Problems::check(problems)?;

    if is_written_by_nextline || (lists_stations && is_clean(&layer)) {
        Ok(JsonContent::Clean(Box::new(clean::read_network(file, text)?), layer))
    } else if !layer.features.is_empty() {
        Ok(JsonContent::Layer(layer))
    } else if items.is_empty() || !layer.without_geometry.is_empty() {
        Err(Problem::new(file, "", "It has no feature with a geometry. Export the layer again.").into())
    } else if matches!(*items, [only] if is_error_reply(only)) {
        Ok(JsonContent::ErrorReply)
    } else {
        Ok(JsonContent::NotGeoJson)
    }
}

/// Returns whether a document reports an error, or holds only a message and the members that servers send with one.
fn is_error_reply(document: &RawValue) -> bool {
    const ERRORS: [&str; 7] =
        ["error", "errors", "errormessage", "errorcode", "errordescription", "exception", "fault"];
    const MESSAGES: [&str; 4] = ["message", "msg", "detail", "reason"];
    const BESIDE_MESSAGE: [&str; 12] = [
        "status",
        "statuscode",
        "code",
        "success",
        "title",
        "type",
        "instance",
        "path",
        "timestamp",
        "requestid",
        "traceid",
        "documentationurl",
    ];
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(document.get()).unwrap_or_default();
    // A reply that went well may still have an empty member for errors.
    let filled = members.iter().filter(|(_, value)| !["null", "false", "0", "\"\"", "[]", "{}"].contains(&value.get()));
    let names: Vec<String> = filled.map(|(name, _)| name.to_lowercase().replace(['_', '-'], "")).collect();
    let has_any = |wanted: &[&str]| names.iter().any(|name| wanted.contains(&name.as_str()));
    let is_of_message = |name: &String| MESSAGES.contains(&name.as_str()) || BESIDE_MESSAGE.contains(&name.as_str());
    has_any(&ERRORS) || (has_any(&MESSAGES) && names.iter().all(is_of_message))
}

/// Returns `text` as strict JSON. Python writes `NaN` and `Infinity`, which become null. RFC 8142 puts a record
/// separator before each feature.
fn to_strict_json(text: &str) -> Cow<'_, str> {
    const REPLACEMENTS: [(&str, &str); 4] =
        [("NaN", "null"), ("-Infinity", "null"), ("Infinity", "null"), ("\u{1e}", " ")];
    if !REPLACEMENTS.iter().any(|(word, _)| text.contains(word)) {
        return Cow::Borrowed(text);
    }
    let mut strict = String::with_capacity(text.len());
    let (mut rest, mut is_quoted, mut is_escaped) = (text, false, false);
    while let Some(letter) = rest.chars().next() {
        if !is_quoted && let Some((word, replacement)) = REPLACEMENTS.iter().find(|(word, _)| rest.starts_with(word)) {
            strict.push_str(replacement);
            rest = &rest[word.len()..];
            continue;
        }
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = is_quoted && letter == '\\' && !is_escaped;
        strict.push(letter);
        rest = &rest[letter.len_utf8()..];
    }
    Cow::Owned(strict)
}

/// Returns whether a layer is in the clean form. Other formats also list a line's stations. The clean form lists them
/// by id, and is in degrees.
fn is_clean(layer: &Layer) -> bool {
    let is_in_degrees =
        |feature: &&Feature| matches!(feature.shape, Shape::Point([x, y]) if x.abs().max(y.abs()) < 1e3);
    let ids: BTreeSet<&str> = layer
        .features
        .iter()
        .filter(is_in_degrees)
        .filter_map(|point| point.value("id").or(point.value(FEATURE_ID)))
        .collect();
    let lists_ids =
        |service: &Feature| service.value("name").is_some() && service.values("stations").any(|id| ids.contains(id));
    layer.crs.is_none() && layer.features.iter().any(lists_ids)
}

fn syntax_fault(error: &serde_json::Error) -> String {
    if error.is_eof() {
        "The file is cut off. Download or save it again.".to_owned()
    } else if error.to_string().starts_with("recursion") {
        "It is nested more than 128 deep, which is the limit. Export the layer again as plain GeoJSON.".to_owned()
    } else {
        format!("It is not valid JSON: {error}. Correct it there, or export it again.")
    }
}

/// Returns the system that a `crs` member declares, or `None` for WGS84, which is the default.
fn declared_crs(crs: &RawValue) -> Option<String> {
    let crs: Value = serde_json::from_str(crs.get()).ok()?;
    let name = match crs.as_str().or(crs["properties"]["name"].as_str()) {
        Some(name) => name.to_owned(),
        None => format!("EPSG:{}", crs["properties"]["code"].as_u64()?),
    };
    let is_wgs84 = name.ends_with("CRS84") || name.ends_with(":4326");
    if is_wgs84 { None } else { Some(name) }
}

/// Reads a GeoJSON geometry. Returns `None` if it is null or empty.
pub fn shape(geometry: &Value) -> Result<Option<Shape>, String> {
    if geometry.is_null() || geometry["coordinates"].as_array().is_some_and(Vec::is_empty) {
        return Ok(None);
    }
    let parsed = geojson::Geometry::deserialize(geometry).or_else(|_| {
        let mut fixed = geometry.clone();
        if let Some(coordinates) = fixed.get_mut("coordinates") {
            parse_quoted_numbers(coordinates);
        }
        geojson::Geometry::deserialize(fixed)
    });
    match parsed {
        Ok(geometry) => Ok(Shape::from_geojson(&geometry.value)),
        Err(error) => Err(format!("Its geometry is not GeoJSON: {error}. Give a type, and coordinates as numbers.")),
    }
}

/// Turns coordinates that are text into numbers, since some exports write them so.
fn parse_quoted_numbers(coordinates: &mut Value) {
    if let Some(items) = coordinates.as_array_mut() {
        items.iter_mut().for_each(parse_quoted_numbers);
    } else if let Some(number) = coordinates.as_str().and_then(number::parse) {
        *coordinates = number.into();
    }
}

fn properties(feature: &Value) -> Vec<(String, String)> {
    let mut properties = Vec::new();
    flatten("", &feature["properties"], &mut properties);
    flatten(FEATURE_ID, &feature["id"], &mut properties);
    properties
}
