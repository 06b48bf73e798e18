//! Guesses which properties hold a station's name, id and weight.

use std::collections::BTreeSet;

use super::geometry::{project, to_position};
use super::point_index::PointIndex;
use super::properties::{Property, choose_noted_properties, choose_properties, collect_properties, property_question};
use crate::city::Position;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{FEATURE_ID, FILE_NAME, FILLED_DOWN, Feature, Layer, SHEET_NAME};
use crate::import::names::tokenize_header;
use crate::import::names::vocabulary::{ID, NAME, PARENT, ROW_NUMBER, STOP, TRANSFER, WEIGHT};

/// Points this near each other probably are one station.
const SAME_PLACE_KM: f64 = 0.25;

/// The names of the properties that describe a station. Each layer may have its own, so a feature uses the first of a
/// list that it has.
pub struct StationProperties {
    pub name: Vec<String>,
    pub id: Vec<String>,
    pub weight: Vec<String>,
    /// Whether two stations with the same id are an error.
    pub are_ids_unique: bool,
}

pub fn choose(layers: &[Layer], context: &mut ImportContext) -> StationProperties {
    let mut all_points = Vec::new();
    let (mut names, mut ids, mut weights) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_name_doubtful = false;
    for layer in layers {
        let points: Vec<&Feature> =
            layer.features.iter().filter(|feature| feature.is_point() && !is_entrance(feature)).collect();
        let properties = collect_properties(&points);
        let places = places(&points);
        if let Some(name) = highest_scoring(&properties, |property| name_score(property, &places)) {
            names.push(name.name);
            is_name_doubtful |= !name.is_named(NAME) && !name.is_named(STOP);
        }
        if let Some(id) = highest_scoring(&properties, |property| id_score(property, points.len())) {
            ids.push(id.name);
        }
        if let Some(weight) = highest_scoring(&properties, |property| weight_score(property, points.len())) {
            weights.push(weight.name);
        }
        all_points.extend(layer.features.iter().filter(|feature| feature.is_point()));
    }
    let all = collect_properties(&all_points);
    let name = choose_noted_properties(
        property_question("name", "Station names", names).doubtful(is_name_doubtful),
        &all,
        context,
    );
    let id = choose_properties(property_question("id", "Station ids", ids), &all, context);
    let weight = choose_properties(property_question("weight", "How busy each station is", weights), &all, context);
    let are_ids_unique = all.iter().any(|property| id.iter().any(|id| id == property.name) && is_plain_id(property));
    StationProperties { name, id, weight, are_ids_unique }
}

/// Returns whether a feature is an entrance, by a value such as `entrance` or `subway_entrance` in any property, or by
/// GTFS's code.
pub fn is_entrance(feature: &Feature) -> bool {
    let says_entrance = |value: &str| value.eq_ignore_ascii_case("entrance") || value.ends_with("_entrance");
    feature.properties.iter().any(|(_, value)| says_entrance(value)) || feature.value("location_type") == Some("2")
}

/// Returns, for each point, the number of its place: a cluster of points that probably are one station.
fn places(points: &[&Feature]) -> Vec<usize> {
    let mut centre: Option<Position> = None;
    let mut index = PointIndex::default();
    let (mut places, mut count) = (Vec::new(), 0);
    for feature in points {
        let position = to_position(feature.shape.first_coordinate());
        let point = project(position, *centre.get_or_insert(position));
        places.push(match index.nearest_within(point, SAME_PLACE_KM) {
            Some(nearest) => nearest.id,
            None => {
                index.insert(count, point);
                count += 1;
                count - 1
            }
        });
    }
    places
}

/// Judges a property by the stations that it would make: each place has a name, its own, and only one. The header and
/// the look of the values decide between properties that do equally well. Returns `None` if it cannot be the name.
fn name_score(property: &Property, places: &[usize]) -> Option<f64> {
    let is_added_by_reader =
        [FILE_NAME, SHEET_NAME, FEATURE_ID].contains(&property.name) || property.name.ends_with(FILLED_DOWN);
    let is_words = !property.is_named(ID) && property.is_text();
    if is_added_by_reader || property.is_named(PARENT) || !(is_words || property.is_named(NAME)) {
        return None;
    }
    let named: BTreeSet<(usize, &str)> = property.values.iter().map(|&(point, value)| (places[point], value)).collect();
    let named_places = named.iter().map(|&(place, _)| place).collect::<BTreeSet<_>>().len() as f64;
    let place_count = places.iter().max().map_or(1, |last| last + 1) as f64;
    let distinctness = property.distinct.len() as f64 / named.len() as f64;
    let fit = distinctness * (named_places / place_count) * (0.75 + 0.25 * named_places / named.len() as f64);
    let hint = if property.is_about_lines() {
        -0.4
    } else if property.is_named(NAME) {
        0.25 + 0.1 * header_simplicity(property)
    } else if property.is_named(STOP) {
        0.2 + 0.1 * header_simplicity(property)
    } else {
        0.0
    };
    // Values in ASCII capitals are more often codes.
    let is_mixed_case =
        property.mostly(|value| value.chars().any(|letter| letter.is_lowercase() || !letter.is_ascii()));
    let look = if property.is_numeric() {
        -0.35
    } else if is_mixed_case {
        0.05
    } else {
        0.0
    };
    (fit + hint >= 0.3).then_some(fit + hint + look)
}

/// Returns how likely a property is to be the id, or `None` if it cannot be.
fn id_score(property: &Property, point_count: usize) -> Option<f64> {
    let is_something_else = property.is_about_lines()
        || [ROW_NUMBER, PARENT, TRANSFER].into_iter().any(|keywords| property.is_named(keywords));
    let is_one_per_point =
        10 * property.feature_count >= 9 * point_count && property.values.len() == property.feature_count;
    let uniqueness = property.distinct.len() as f64 / property.values.len() as f64;
    // A station that is listed once per line repeats its id.
    let min_uniqueness = if is_plain_id(property) { 0.2 } else { 0.7 };
    if is_something_else || !is_one_per_point || uniqueness < min_uniqueness {
        return None;
    }
    if !property.is_named(ID) {
        let is_code = |value: &str| {
            value.len() <= 8 && value.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        };
        return (uniqueness == 1.0 && !property.is_numeric() && property.mostly(is_code)).then_some(0.0);
    }
    let mut score = 1.0 + header_simplicity(property);
    if is_plain_id(property) {
        score += 0.5;
    }
    score += uniqueness;
    let is_generated = property.name == FEATURE_ID || !property.mostly(|value| value.len() < 32);
    if is_generated {
        score -= 0.9;
    }
    Some(score)
}

fn weight_score(property: &Property, point_count: usize) -> Option<f64> {
    let is_weight = property.is_named(WEIGHT) && property.is_numeric() && 2 * property.feature_count >= point_count;
    is_weight.then_some(property.feature_count as f64)
}

/// Returns 1 for a header of one word, not counting "station", and less for "name_en" or "zone_id", which are weaker
/// evidence.
fn header_simplicity(property: &Property) -> f64 {
    let words = tokenize_header(property.leaf_name()).iter().filter(|word| !STOP.has(word)).count();
    1.0 / words.max(1) as f64
}

/// Returns whether the property is one such as "id" or "station_id", which promise that no two stations share a value.
fn is_plain_id(property: &Property) -> bool {
    header_simplicity(property) == 1.0 && tokenize_header(property.leaf_name()).iter().any(|word| word == "id")
}
