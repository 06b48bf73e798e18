//! Chooses the properties that name the lines of stations and of track, and reads each feature's lines from them.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::{LineListParser, LineNames, line_key, whole_line};
use super::line_readings::{Hint, Reader, Reading};
use super::points::Points;
use super::properties::{Property, choose_noted_properties, collect_properties, property_question, values_of};
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{AS_WRITTEN, FILLED_DOWN, Feature};
use crate::import::problem::quoted;

/// A different reading that costs less than this many times the best is too close to call.
const CLOSE_RATIO: f64 = 1.1;
const MIN_AGREEMENT: f64 = 0.45;
/// The share that comes off the cost of a reading of the track if the stations list all its lines too.
const AGREEMENT_DISCOUNT: f64 = 0.6;
/// The discount where no header hints at lines. It is less, since stations and track agree on modes and operators too.
const UNHINTED_AGREEMENT_DISCOUNT: f64 = 0.25;

/// The lines that each feature names, in the order of the features.
pub struct FeatureLines {
    pub of_points: Vec<LineNames>,
    pub of_track: Vec<LineNames>,
}

pub fn read(points: &Points, track: &[&Feature], context: &mut ImportContext) -> FeatureLines {
    let reader = Reader::new(points);
    let station_properties = collect_properties(&points.features);
    let track_properties = collect_properties(track);
    let of_stations = reader.of_stations(&station_properties);
    let alone: Vec<&Reading> = of_stations
        .iter()
        .filter(|it| {
            it.hint.says_line()
                || it.oddities.is_convincing()
                || (it.hint < Hint::None && it.oddities.has_several_lines())
        })
        .collect();

    let mut of_track = reader.of_track(&track_properties, track);
    of_track.retain_mut(|reading| {
        let agreeing = agreeing(&of_stations, reading).filter(|_| reading.hint != Hint::SomethingElse);
        let is_confirmed = agreeing.is_some();
        if let Some(stations) = agreeing {
            let is_hinted = stations.hint < Hint::None || reading.hint < Hint::None;
            let discount = if is_hinted { AGREEMENT_DISCOUNT } else { UNHINTED_AGREEMENT_DISCOUNT };
            reading.cost *= 1.0 - discount * stations.agreement_with(reading);
        }
        // Stations that name their lines far better than the track does are left to do so.
        let is_outdone = alone.first().is_some_and(|best| 2.0 * best.cost < reading.cost);
        is_confirmed
            || reading.hint.says_line()
            || (!is_outdone && (reading.hint < Hint::None || reading.oddities.is_convincing()))
    });
    of_track.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut chosen_for_track = Vec::new();
    if !track.is_empty() {
        let is_doubtful =
            of_track.first().is_none_or(|best| best.hint > Hint::Name && agreeing(&of_stations, best).is_none());
        let readings: Vec<&Reading> = of_track.iter().collect();
        chosen_for_track =
            choose(["line", "Line of each piece of track"], &readings, is_doubtful, &track_properties, context);
    }

    // If the track names its lines, a station property that does not agree would only make a second set of lines.
    let (readings, is_doubtful) = if chosen_for_track.is_empty() {
        let is_doubtful = alone.first().is_some_and(|best| !best.hint.says_line());
        (alone, is_doubtful)
    } else {
        let chosen = of_track.iter().find(|reading| reading.property == chosen_for_track[0]);
        (Vec::from_iter(chosen.and_then(|track| agreeing(&of_stations, track))), false)
    };
    let chosen_for_stations =
        choose(["station-line", "Lines of each station"], &readings, is_doubtful, &station_properties, context);
    let is_filled = |name: &&String| {
        name.ends_with(FILLED_DOWN)
            || station_properties.iter().any(|it| it.name.strip_suffix(AS_WRITTEN) == Some(name))
    };
    if let Some(name) = chosen_for_stations.iter().find(is_filled) {
        context.note(format!("Filled each blank of “{}” with the line above it.", name.trim_end_matches(FILLED_DOWN)));
    }
    parse_lines(&points.features, &chosen_for_stations, track, &chosen_for_track, context)
}

/// Returns the reading of the stations that lists the most of them on the lines of `track`.
fn agreeing<'a>(of_stations: &'a [Reading<'a>], track: &Reading) -> Option<&'a Reading<'a>> {
    highest_scoring(of_stations, |reading| {
        let agreement = reading.agreement_with(track);
        let stops = || reading.lines.values().map(BTreeSet::len).sum::<usize>() as f64;
        (agreement >= MIN_AGREEMENT).then(|| agreement * agreement * stops())
    })
}

/// Asks the question with this key and label. `readings` are the possible ones, likeliest first.
fn choose(
    [key, label]: [&str; 2],
    readings: &[&Reading],
    is_doubtful: bool,
    properties: &[Property],
    context: &mut ImportContext,
) -> Vec<String> {
    let best = readings.first();
    let rival = best
        .and_then(|best| readings.iter().find(|other| other.cost < CLOSE_RATIO * best.cost && !other.is_like(best)));
    let question =
        property_question(key, label, best.map(|best| best.property)).doubtful(is_doubtful || rival.is_some());
    if let Some(rival) = rival {
        context.doubt_guess(&question, rival.property);
    }
    choose_noted_properties(question, properties, context)
}

fn parse_lines(
    stations: &[&Feature],
    station_properties: &[String],
    track: &[&Feature],
    track_properties: &[String],
    context: &mut ImportContext,
) -> FeatureLines {
    let station_values: BTreeSet<&str> =
        stations.iter().flat_map(|feature| values_of(feature, station_properties)).collect();
    let track_values: BTreeSet<&str> = track.iter().flat_map(|feature| values_of(feature, track_properties)).collect();
    let parser = LineListParser::new(station_values.union(&track_values).copied());
    let lines_by_value = |values: &BTreeSet<&str>| -> BTreeMap<String, LineNames> {
        values.iter().map(|&value| (value.to_owned(), parser.parse(value))).collect()
    };
    let (station_lines, mut track_lines) = (lines_by_value(&station_values), lines_by_value(&track_values));

    // Track in sections, such as 10a and 10b, belongs to the line 10 that the stations list.
    let listed: BTreeSet<&String> = station_lines.values().flat_map(LineNames::keys).collect();
    let track_keys: BTreeSet<String> = track_values.iter().map(|value| line_key(value)).collect();
    let mut sections = Vec::new();
    for (value, lines) in &mut track_lines {
        let Some(whole) = whole_line(value) else { continue };
        let key = line_key(whole);
        if listed.contains(&key) && !track_keys.contains(&key) && !listed.contains(&line_key(value)) {
            *lines = LineNames::from([(key, whole.to_owned())]);
            sections.push(value.clone());
        }
    }
    if !sections.is_empty() {
        context.note(format!(
            "Took the track of {} for sections of the lines that the stations list.",
            quoted(sections, "and")
        ));
    }
    let lines_of = |features: &[&Feature], properties: &[String], by_value: &BTreeMap<String, LineNames>| {
        let own = |feature: &&Feature| {
            values_of(feature, properties).into_iter().flat_map(|value| by_value[value].clone()).collect()
        };
        features.iter().map(own).collect()
    };
    FeatureLines {
        of_points: lines_of(stations, station_properties, &station_lines),
        of_track: lines_of(track, track_properties, &track_lines),
    }
}
