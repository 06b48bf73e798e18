//! Guesses which properties hold a station's name, id and weight.

use super::geometry::{project, to_position};
use super::point_index::PointIndex;
use super::properties::{Property, choose_properties, collect_properties, property_question};
use crate::city::Position;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{FEATURE_ID, FILE_NAME, Feature, Layer, SHEET_NAME, Shape};
use crate::import::names::tokenize_header;
use crate::import::names::vocabulary::{ID, NAME, PARENT, ROW_NUMBER, STOP, TRANSFER, WEIGHT};

/// Points this near each other probably are one station.
const SAME_PLACE_KM: f64 = 0.25;

/// Names of properties. Each layer may have its own, so a feature uses the first of a list that it has.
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
        let points: Vec<&Feature> = layer.features.iter().filter(|feature| feature.is_point()).collect();
        let properties = collect_properties(&points);
        let places = count_places(&points);
        if let Some(name) = highest_scoring(&properties, |property| name_score(property, places)) {
            names.push(name.name);
            is_name_doubtful |= !name.is_named(NAME) && !name.is_named(STOP);
        }
        if let Some(id) = highest_scoring(&properties, |property| id_score(property, points.len())) {
            ids.push(id.name);
        }
        if let Some(weight) = highest_scoring(&properties, |property| weight_score(property, points.len())) {
            weights.push(weight.name);
        }
        all_points.extend(points);
    }
    let all = collect_properties(&all_points);
    let name =
        choose_properties(property_question("name", "Station names", names).doubtful(is_name_doubtful), &all, context);
    let id = choose_properties(property_question("id", "Station ids", ids), &all, context);
    let weight = choose_properties(property_question("weight", "How busy each station is", weights), &all, context);
    let are_ids_unique = all.iter().any(|property| id.iter().any(|id| id == property.name) && is_plain_id(property));
    StationProperties { name, id, weight, are_ids_unique }
}

/// Estimates the number of stations from the distances between the points alone.
fn count_places(points: &[&Feature]) -> usize {
    let mut centre: Option<Position> = None;
    let mut index = PointIndex::default();
    let mut places = 0;
    for feature in points {
        let Shape::Point(coordinate) = feature.shape else { continue };
        let position = to_position(coordinate);
        let point = project(position, *centre.get_or_insert(position));
        if index.nearest_within(point, SAME_PLACE_KM).is_none() {
            index.insert(places, point);
            places += 1;
        }
    }
    places
}

/// A name has about one value for each of the `places`, however many platforms each has. None if it cannot be the name.
fn name_score(property: &Property, places: usize) -> Option<f64> {
    let is_added_by_reader = [FILE_NAME, SHEET_NAME, FEATURE_ID].contains(&property.name);
    if is_added_by_reader || property.is_about_lines() || property.is_named(PARENT) {
        return None;
    }
    let values = property.distinct.len();
    let fit = values.min(places) as f64 / values.max(places) as f64;
    let could_be_name = !property.is_named(ID) && property.is_text();
    if property.is_named(NAME) || (property.is_named(STOP) && could_be_name) {
        let mut score = 2.0 + 2.0 * fit + 0.5 * header_simplicity(property);
        if property.is_named(NAME) {
            score += 0.3;
        }
        if property.is_numeric() {
            score -= 1.0;
        }
        Some(score)
    } else if could_be_name && fit >= 0.3 {
        // Values in ASCII capitals are more often codes.
        let is_mixed_case =
            property.mostly(|value| value.chars().any(|letter| letter.is_lowercase() || !letter.is_ascii()));
        Some(if is_mixed_case { fit + 1.0 } else { fit })
    } else {
        None
    }
}

/// None if it cannot be the id.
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

/// 1 for a header of one word, not counting "station". Less for "name_en" or "zone_id", which are weaker evidence.
fn header_simplicity(property: &Property) -> f64 {
    let words = tokenize_header(property.leaf_name()).iter().filter(|word| !STOP.has(word)).count();
    1.0 / words.max(1) as f64
}

/// Such as "id" or "station_id", which promise that no two stations share a value.
fn is_plain_id(property: &Property) -> bool {
    header_simplicity(property) == 1.0 && tokenize_header(property.leaf_name()).iter().any(|word| word == "id")
}
