//! Builds the lines that the stations and the track name: their stations, services and colours.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::LineNames;
use super::line_properties::{self, FeatureLines};
use super::points::Points;
use super::track::Track;
use super::unordered_line::UnorderedLine;
use super::{colours, line_membership, order, station_codes};
use crate::city::{ChoiceKey, Colour, Line, Note, Prompt, words};
use crate::import::context::ImportContext;
use crate::import::files::Feature;
use crate::import::problem::quoted;
use crate::import::{Problem, Question};

const MAX_LINES: usize = 500;
/// The most nodes of track, summed over the lines, each of which has its own copy of the track that it shares.
const MAX_TRACK_NODES: usize = 5_000_000;

/// Reads the lines. The stops of their services are indices of the parts of `points`, to which it adds the transfers
/// that it finds.
pub fn read(
    files: &str,
    points: &mut Points,
    track: &[&Feature],
    context: &mut ImportContext,
) -> Result<Vec<Line>, Problem> {
    let mut names = line_properties::read(points, track, context);
    let all_empty = |lists: &[LineNames]| lists.iter().all(LineNames::is_empty);
    if track.is_empty()
        && all_empty(&names.of_points)
        && context.user_answer("station-line").is_none()
        && let Some((property, of_points)) = station_codes::lines_from_codes(&points.features)
    {
        context.warn(Note::of_guess(
            format!("Took the letters of “{property}” for lines"),
            ChoiceKey::read("station-line"),
            "…",
        ));
        names.of_points = of_points;
    }
    let features = [track, &points.features].concat();
    let lines_of_features: Vec<&LineNames> = names.of_track.iter().chain(&names.of_points).collect();
    let colour_by_key = colours::read(&features, &lines_of_features, context);

    let unnamed_pieces = names.of_track.iter().filter(|lines| lines.is_empty()).count();
    if unnamed_pieces == track.len() && all_empty(&names.of_points) {
        names.of_track.fill(LineNames::from([("1".to_owned(), "Line 1".to_owned())]));
    } else if 0 < unnamed_pieces && unnamed_pieces < track.len() {
        context.note(format!("Left out {} of track with no line.", words::count(unnamed_pieces, "piece")));
    }
    let mut unordered = group_by_line(&names, track);
    if unordered.len() > MAX_LINES {
        let prompt =
            Prompt::new("Keep fewer, or choose the property that names them", ChoiceKey::read("line"), "PROPERTY");
        return Err(Problem::new(files, "", "It has more than 500 lines, which is the limit.").with_prompt(prompt));
    }
    build_tracks(&mut unordered, track).map_err(|message| Problem::new(files, "", message))?;
    let transfers = line_membership::divide_shared_lists(&mut unordered, points);
    points.transfers.extend(transfers);
    line_membership::assign_by_distance(&mut unordered, points, context);
    keep_chosen(&mut unordered, points, context);
    let colour_of =
        |line: &UnorderedLine| colour_by_key.get(&line.key).copied().or_else(|| colours::in_name(&line.name));
    merge_directions(&mut unordered, points, colour_of, context);

    let services = order::services(&unordered, points, context);
    let mut lines = Vec::new();
    let mut too_short = Vec::new();
    for (index, (line, services)) in unordered.into_iter().zip(services).enumerate() {
        if services.is_empty() {
            too_short.push(line.name);
        } else {
            let colour = colour_of(&line);
            lines.push(Line { name: line.name, colour: colour.unwrap_or(Colour::fallback(index)), services });
        }
    }
    if !too_short.is_empty() {
        context.warn(format!("Left out {}, with fewer than two stations.", quoted(too_short, "and")));
    }
    Ok(lines)
}

/// Merges lines with the same stations and the same colour, or none, since they are the two directions of one.
fn merge_directions(
    lines: &mut Vec<UnorderedLine>,
    points: &Points,
    colour_of: impl Fn(&UnorderedLine) -> Option<Colour>,
    context: &mut ImportContext,
) {
    let mut kept: Vec<(UnorderedLine, BTreeSet<usize>)> = Vec::new();
    let mut merged = Vec::new();
    for line in lines.drain(..) {
        let stations: BTreeSet<usize> = line.points.iter().map(|&point| points.station_of(point)).collect();
        match kept
            .iter_mut()
            .find(|(other, served)| stations.len() > 1 && *served == stations && colour_of(other) == colour_of(&line))
        {
            Some((first, _)) => {
                merged.push(format!("“{}” for “{}”", line.name, first.name));
                // "Line 1 (A to B)" and "Line 1 (B to A)" are "Line 1".
                let before_bracket =
                    |name: &str| name.split(['(', '（', ':']).next().unwrap_or_default().trim().to_owned();
                if before_bracket(&first.name) == before_bracket(&line.name) && !before_bracket(&line.name).is_empty() {
                    first.name = before_bracket(&line.name);
                }
            }
            None => kept.push((line, stations)),
        }
    }
    lines.extend(kept.into_iter().map(|(line, _)| line));
    if !merged.is_empty() {
        context.note(format!("Took {}, as they serve the same stations.", words::list(merged.iter().take(30), "and")));
    }
}

/// Returns the lines, in the order in which the track, and then the stations, name them.
fn group_by_line<'a>(names: &FeatureLines, track: &[&'a Feature]) -> Vec<UnorderedLine<'a>> {
    let mut lines = Vec::new();
    let mut index_by_key = BTreeMap::new();
    for (key, name) in names.of_track.iter().chain(&names.of_points).flatten() {
        if !index_by_key.contains_key(key) {
            index_by_key.insert(key, lines.len());
            lines.push(UnorderedLine { key: key.clone(), name: name.clone(), ..UnorderedLine::default() });
        }
    }
    for (feature, own_lines) in track.iter().zip(&names.of_track) {
        for key in own_lines.keys() {
            lines[index_by_key[key]].track_features.push(feature);
        }
    }
    for (point, own_lines) in names.of_points.iter().enumerate() {
        for key in own_lines.keys() {
            lines[index_by_key[key]].points.push(point);
        }
    }
    lines
}

/// Builds the track of each line. If no track names a line, every line may use all of it.
fn build_tracks(lines: &mut [UnorderedLine], all_track: &[&Feature]) -> Result<(), String> {
    let is_track_unnamed = lines.iter().all(|line| line.track_features.is_empty());
    let mut nodes = 0;
    for line in lines {
        let features = if is_track_unnamed { all_track } else { &line.track_features };
        if features.is_empty() {
            continue;
        }
        let track = Track::from_features(features);
        nodes += track.nodes.len();
        if nodes > MAX_TRACK_NODES {
            return Err("Its lines have more than 5 million points of track, which is the limit. Keep fewer.".into());
        }
        line.track = Some(track);
    }
    Ok(())
}

/// Keeps the lines that the user chose. By default this drops a name that has no track and whose stations are mostly on
/// other lines: it labels interchanges, or is another operator's.
fn keep_chosen(lines: &mut Vec<UnorderedLine>, points: &Points, context: &mut ImportContext) {
    if lines.is_empty() {
        return;
    }
    let served = line_membership::stations_on_track(lines, points);
    let mut kept = Vec::new();
    let mut dropped = Vec::new();
    for line in lines.iter() {
        let unserved = line.points.iter().filter(|&&point| !served.contains(&points.station_of(point))).count();
        if line.track.is_some() || 3 * unserved > line.points.len() {
            kept.push(&line.name);
        } else {
            dropped.push(&line.name);
        }
    }
    if !dropped.is_empty() && context.user_answer("lines").is_none() {
        let names = quoted(dropped, "and");
        let clause = format!("Did not take {names} for a line, as no track has that name");
        context.note(Note::of_guess(clause, ChoiceKey::read("lines"), "…"));
    }
    let question = Question::new("lines", "Lines to keep", lines.iter().map(|line| &line.name));
    let chosen = context.choose_many(question.guess(kept));
    lines.retain(|line| chosen.contains(&line.name));
}
