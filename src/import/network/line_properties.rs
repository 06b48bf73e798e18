//! Guesses which properties name the lines of stations and of track, and reads each feature's lines from them.

use std::collections::{BTreeMap, BTreeSet};

use super::geometry::to_position;
use super::line_names::{LineListParser, LineNames, list_items};
use super::properties::{Property, choose_properties, collect_properties, property_question, values_of};
use super::stations::SAME_NAME_KM;
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{FILE_NAME, Feature, Shape};
use crate::import::names::vocabulary::{COLOUR, ID, LINE, NAME, PERIOD, SEQUENCE};

// How strongly the name of a property suggests that it names lines. See `header_score`.
const UNLIKELY: f64 = 0.5;
const NEUTRAL: f64 = 1.0;
const SAYS_FILE_NAME: f64 = 1.4;
const SAYS_COLOUR: f64 = 1.5;
const SAYS_NAME: f64 = 2.0;
const SAYS_NUMERIC_LINE_ID: f64 = 2.8;
const SAYS_LINE: f64 = 3.0;

/// The lines that each feature names, in the order of the features.
pub struct FeatureLines {
    pub of_points: Vec<LineNames>,
    pub of_track: Vec<LineNames>,
}

/// A property of the stations and one of the track that name the same lines.
struct PropertyPair<'a> {
    of_stations: &'a str,
    of_track: &'a str,
    score: f64,
}

pub fn read(stations: &[&Feature], track: &[&Feature], context: &mut ImportContext) -> FeatureLines {
    let station_properties = collect_properties(stations);
    let track_properties = collect_properties(track);
    let station_candidates = candidates(&station_properties, stations.len());
    let track_candidates = candidates(&track_properties, track.len());
    let pair = best_pair(&station_candidates, stations.len(), &track_candidates, track.len());

    let mut chosen_for_track = Vec::new();
    if !track.is_empty() {
        let alone = highest_scoring(&track_candidates, |property| track_score(property, track.len()));
        let (guess, is_doubtful) = match (&pair, alone) {
            (Some(pair), _) => (Some(pair.of_track), false),
            (None, Some(property)) => (Some(property.name), header_score(property) < SAYS_NAME),
            (None, None) => (None, true),
        };
        let question = property_question("line", "Line of each piece of track", guess).doubtful(is_doubtful);
        chosen_for_track = choose_properties(question, &track_properties, context);
    }

    // If the track names its lines, a station property that does not agree would only make a second set of lines.
    let (guess, is_doubtful) = if chosen_for_track.is_empty() {
        let alone = highest_scoring(&station_candidates, |property| station_score(property, stations));
        (alone.map(|property| property.name), alone.is_some_and(|property| header_score(property) <= SAYS_NAME))
    } else {
        (pair.map(|pair| pair.of_stations), false)
    };
    let question = property_question("station-line", "Lines of each station", guess).doubtful(is_doubtful);
    let chosen_for_stations = choose_properties(question, &station_properties, context);

    let station_values = stations.iter().flat_map(|feature| values_of(feature, &chosen_for_stations));
    let track_values = track.iter().flat_map(|feature| values_of(feature, &chosen_for_track));
    let parser = LineListParser::new(station_values.chain(track_values));
    FeatureLines {
        of_points: lines_of(stations, &chosen_for_stations, &parser),
        of_track: lines_of(track, &chosen_for_track, &parser),
    }
}

fn lines_of(features: &[&Feature], properties: &[String], parser: &LineListParser) -> Vec<LineNames> {
    let mut parsed_values = BTreeMap::new();
    let mut all = Vec::new();
    for feature in features {
        let mut lines = LineNames::new();
        for value in values_of(feature, properties) {
            lines.extend(parsed_values.entry(value).or_insert_with(|| parser.parse(value)).clone());
        }
        all.push(lines);
    }
    all
}

fn header_score(property: &Property) -> f64 {
    // Such as "lines.name".
    let is_nested_in_line = LINE.is_in(property.name) && (property.is_named(NAME) || property.is_named(ID));
    // OpenStreetMap's "route" holds the mode.
    let holds_modes =
        property.mostly(|value| ["subway", "light_rail", "tram", "train", "monorail", "bus"].contains(&value));
    if holds_modes || property.is_named(SEQUENCE) || property.is_row_number() {
        UNLIKELY
    } else if property.is_named(COLOUR) {
        SAYS_COLOUR
    } else if property.is_named(LINE) || is_nested_in_line || property.leaf_name() == "ref" {
        if property.is_named(ID) && property.is_numeric() { SAYS_NUMERIC_LINE_ID } else { SAYS_LINE }
    } else if property.name == FILE_NAME {
        SAYS_FILE_NAME
    } else if property.is_named(NAME) {
        SAYS_NAME
    } else {
        NEUTRAL
    }
}

/// The 30 properties that are likeliest to name lines, of those that a third of the features have.
fn candidates<'a>(properties: &'a [Property<'a>], feature_count: usize) -> Vec<&'a Property<'a>> {
    let mut scored: Vec<(&Property, f64)> = properties
        .iter()
        .filter(|property| 3 * property.feature_count >= feature_count && property.distinct.len() <= 2000)
        .map(|property| (property, header_score(property)))
        .collect();
    scored.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    scored.into_iter().take(30).map(|(property, _)| property).collect()
}

fn best_pair<'a>(
    station_candidates: &[&'a Property],
    station_count: usize,
    track_candidates: &[&'a Property],
    track_count: usize,
) -> Option<PropertyPair<'a>> {
    let line_keys = |property: &Property, parser: &LineListParser| -> BTreeSet<String> {
        property.distinct.iter().flat_map(|value| parser.parse(value).into_keys()).collect()
    };
    let mut station_candidates = station_candidates.to_vec();
    station_candidates.retain(|property| {
        let values = property.distinct.len();
        values <= 400 && (property.is_about_lines() || 2 * values <= station_count)
    });
    let mut pairs = Vec::new();
    for of_track in track_candidates.iter().filter(|property| header_score(property) >= NEUTRAL) {
        let parser = LineListParser::new(of_track.distinct.iter().copied());
        let track_lines = line_keys(of_track, &parser);
        for of_stations in &station_candidates {
            let station_lines = line_keys(of_stations, &parser);
            let shared = track_lines.intersection(&station_lines).count();
            let fewest = track_lines.len().min(station_lines.len());
            let agreement = shared as f64 / fewest.max(1) as f64;
            // One shared value may be chance, unless there is only one line and the header says "line".
            let is_evidence = shared > 1 || (fewest == 1 && header_score(of_stations) > SAYS_NAME);
            if agreement < 0.5 || !is_evidence {
                continue;
            }
            let coverage = of_stations.feature_count as f64 / station_count as f64
                + of_track.feature_count as f64 / track_count as f64;
            let mut score = agreement * coverage * (header_score(of_track) + 0.1 * header_score(of_stations));
            if shared == 1 {
                score *= 0.3;
            }
            pairs.push(PropertyPair { of_stations: of_stations.name, of_track: of_track.name, score });
        }
    }
    highest_scoring(pairs, |pair| Some(pair.score))
}

/// How likely a property of the track is to name its lines, judged without the stations. None if it cannot.
fn track_score(property: &Property, track_count: usize) -> Option<f64> {
    let header = header_score(property);
    let differs_per_piece = track_count > 30 && 2 * property.distinct.len() > track_count;
    let is_constant = property.distinct.len() == 1 && track_count > 1;
    let is_possible = if header > SAYS_NAME {
        true
    } else if header > NEUTRAL {
        !differs_per_piece
    } else {
        header == NEUTRAL && !differs_per_piece && !is_constant && property.is_text()
    };
    is_possible.then_some(if is_constant { header - 1.7 } else { header })
}

/// How likely a property of the stations is to list their lines, judged without the track. None if it cannot.
fn station_score(property: &Property, stations: &[&Feature]) -> Option<f64> {
    let header = header_score(property);
    let values = property.distinct.len();
    let groups_stations = values > 1 && 2 * values <= stations.len() && has_value_at_two_places(property, stations);
    let is_possible = property.is_named(LINE)
        || (property.is_about_lines() && header > SAYS_NAME)
        || (groups_stations && header > NEUTRAL)
        || (groups_stations && header == NEUTRAL && has_two_values_at_one_place(property, stations));
    if !is_possible {
        return None;
    }
    let mut score = header;
    if groups_stations {
        score += 1.0;
    }
    // "Routes" beside "Line" lists what runs there, while "Line" names the track.
    if property.name.ends_with(['s', 'S']) {
        score += 0.1;
    }
    Some(score)
}

/// True of lines, which meet at interchanges, and false of districts.
fn has_two_values_at_one_place(property: &Property, stations: &[&Feature]) -> bool {
    if property.is_named(PERIOD) {
        return false;
    }
    let is_list = |value: &&str| list_items(value).filter(|item| property.distinct.contains(item)).count() > 1;
    if property.distinct.iter().any(is_list) {
        return true;
    }
    let mut first_value_at = BTreeMap::new();
    for &(station, value) in &property.values {
        if let Shape::Point([x, y]) = stations[station].shape
            && *first_value_at.entry((x.to_bits(), y.to_bits())).or_insert(value) != value
        {
            return true;
        }
    }
    false
}

/// True of lines, and false of the name of a station that has a point for each platform.
fn has_value_at_two_places(property: &Property, stations: &[&Feature]) -> bool {
    let mut first_position_of = BTreeMap::new();
    for &(station, value) in &property.values {
        let Shape::Point(coordinate) = stations[station].shape else { continue };
        let position = to_position(coordinate);
        if first_position_of.entry(value).or_insert(position).straight_km(position) > SAME_NAME_KM {
            return true;
        }
    }
    false
}
