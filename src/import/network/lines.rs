//! The lines that stations and track name, from their lists to their services.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::{self, Listed};
use super::points::Points;
use super::track::Track;
use super::{colours, order, sequence, serving};
use crate::city::{Colour, Line, words};
use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::files::Feature;
use crate::import::problem::quoted;

const MAX_LINES: usize = 500;
/// Summed over the lines, each of which has its own copy of the track that it shares.
const MAX_TRACK_NODES: usize = 5_000_000;

/// A line whose stations are not in order yet.
#[derive(Default)]
pub struct Outline<'a> {
    pub key: String,
    pub name: String,
    pub pieces: Vec<&'a Feature>,
    pub track: Option<Track>,
    /// Indices into [`Points::features`].
    pub points: Vec<usize>,
}

/// The lines, over the parts of `points`.
pub fn read(points: &Points, track: &[&Feature], context: &mut ImportContext) -> Result<Vec<Line>, String> {
    let (mut of_points, mut of_track) = line_names::read(&points.features, track, context);
    let is_unlisted = |lists: &[Listed]| lists.iter().all(Listed::is_empty);
    if track.is_empty()
        && is_unlisted(&of_points)
        && context.user_answer("station-line").is_none()
        && let Some((property, listed)) = sequence::lines_from_codes(&points.features)
    {
        context.warn(format!("Took the letters of “{property}” for lines (--read station-line=… changes that)."));
        of_points = listed;
    }
    let lists: Vec<&Listed> = of_track.iter().chain(&of_points).collect();
    let colours = colours::read(&[track, &points.features].concat(), &lists, context);
    let nameless = of_track.iter().filter(|lines| lines.is_empty()).count();
    if nameless == track.len() && is_unlisted(&of_points) {
        of_track.fill(Listed::from([("1".to_owned(), "Line 1".to_owned())]));
    } else if (1..track.len()).contains(&nameless) {
        context.note(format!("Left out {} of track with no line.", words::count(nameless, "piece")));
    }
    let mut outlines = outlines(&of_points, &of_track, track)?;
    serving::complete(&mut outlines, points, context);
    keep_chosen(&mut outlines, points, context);
    let services = order::services(&outlines, points, context);
    let lines = outlines.into_iter().zip(services).enumerate().map(|(index, (Outline { key, name, .. }, services))| {
        let colour = colours.get(&key).copied().or_else(|| colours::in_name(&name));
        Line { name, colour: colour.unwrap_or(Colour::fallback(index)), services }
    });
    let (lines, empty): (Vec<Line>, Vec<Line>) = lines.partition(|line| !line.services.is_empty());
    if !empty.is_empty() {
        let names = quoted(empty.iter().map(|line| &line.name), "and");
        context.warn(format!("Left out {names}, with fewer than two stations."));
    }
    Ok(lines)
}

/// In the order in which the files name them.
fn outlines<'a>(of_points: &[Listed], of_track: &[Listed], track: &[&'a Feature]) -> Result<Vec<Outline<'a>>, String> {
    let (mut outlines, mut index_of) = (Vec::new(), BTreeMap::new());
    for (index, lines) in of_track.iter().chain(of_points).enumerate() {
        for (key, name) in lines {
            let at = *index_of.entry(key).or_insert_with(|| {
                outlines.push(Outline { key: key.clone(), name: name.clone(), ..Outline::default() });
                outlines.len() - 1
            });
            match track.get(index) {
                Some(piece) => outlines[at].pieces.push(piece),
                None => outlines[at].points.push(index - track.len()),
            }
        }
    }
    if outlines.len() > MAX_LINES {
        return Err("It has more than 500 lines, which is the limit. Keep fewer, or give --read line=PROPERTY.".into());
    }
    // Nameless track is open to every line that the stations list.
    let is_nameless = outlines.iter().all(|outline| outline.pieces.is_empty());
    let mut nodes = 0;
    for outline in &mut outlines {
        let pieces = if is_nameless { track } else { &outline.pieces };
        outline.track = (!pieces.is_empty()).then(|| Track::of(pieces));
        nodes += outline.track.as_ref().map_or(0, |track| track.nodes.len());
        if nodes > MAX_TRACK_NODES {
            return Err("Its lines have more than 5 million points of track, which is the limit. Keep fewer.".into());
        }
    }
    Ok(outlines)
}

/// A name without track is no line if its stations are on other lines: it marks interchanges, or another operator.
fn keep_chosen(outlines: &mut Vec<Outline>, points: &Points, context: &mut ImportContext) {
    if outlines.is_empty() {
        return;
    }
    let served: BTreeSet<usize> = serving::on_track(outlines, points);
    let is_line = |outline: &&Outline| {
        let unserved = outline.points.iter().filter(|&&point| !served.contains(&points.station(point)));
        outline.track.is_some() || 3 * unserved.count() > outline.points.len()
    };
    let (kept, dropped): (Vec<&Outline>, Vec<&Outline>) = outlines.iter().partition(is_line);
    if !dropped.is_empty() && context.user_answer("lines").is_none() {
        let names = quoted(dropped.iter().map(|outline| &outline.name), "and");
        context.note(format!("Made no line of {names}, for want of track (--read lines=… changes that)."));
    }
    let question = Question::new("lines", "Lines to keep", outlines.iter().map(|outline| &outline.name));
    let chosen = context.choose_many(question.guess(kept.iter().map(|outline| &outline.name)));
    outlines.retain(|outline| chosen.contains(&outline.name));
}
