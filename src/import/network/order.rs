//! A line's stations in order: as the files list them, else along the track, else by position.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::list_items;
use super::lines::Outline;
use super::links::Link;
use super::points::Points;
use super::sequence::Sequencer;
use super::track::Track;
use super::{links, positions, services};
use crate::city::{Position, Service};
use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::files::Feature;
use crate::import::problem::quoted;

/// The services of each line.
pub fn services(outlines: &[Outline], points: &Points, context: &mut ImportContext) -> Vec<Vec<Service>> {
    let trackless: Vec<&Outline> = outlines.iter().filter(|it| it.track.is_none() && it.points.len() > 1).collect();
    let sequencer = Sequencer::new(points);
    let sequence = if trackless.is_empty() { None } else { sequencer.property(&trackless, context) };
    let mut guessed = Vec::new();
    let services = |outline: &Outline| {
        let Outline { track, name, .. } = outline;
        let sequence = sequence.as_ref().filter(|_| track.is_none());
        let mut numbered = sequence.and_then(|it| sequencer.services(outline, it));
        numbered.iter_mut().flatten().for_each(|service| close_ring(service, name, points, context));
        let listed = numbered.or_else(|| listed(outline, points));
        listed.or_else(|| along_track(outline, points, context)).unwrap_or_else(|| {
            let (parts, at) = one_part_each(outline, points);
            guessed.extend((parts.len() > 1).then(|| name.clone()));
            over_parts(services::cover(&positions::inferred(&at), &at), &parts)
        })
    };
    let all = outlines.iter().map(services).collect();
    if !guessed.is_empty() {
        let names = quoted(guessed, "and");
        context.warn(format!("Inferred the order of the stations of {names} from their positions."));
    }
    all
}

/// Numbers cannot say that the last station leads back to the first.
fn close_ring(service: &mut Service, line: &str, points: &Points, context: &mut ImportContext) {
    let at: Vec<Position> = service.stations.iter().map(|&part| points.stations.parts[part].position).collect();
    let links: Vec<Link> = (1..at.len()).map(|stop| Link::straight([stop - 1, stop], &at)).collect();
    let is_closed =
        points.stations.groups.of(service.stations[0]) == points.stations.groups.of(service.stations[at.len() - 1]);
    if is_closed || positions::closing_link(&links, &at).is_none() {
        return;
    }
    let question = Question::new(&format!("ring:{line}"), &format!("Whether “{line}” is a ring"), ["yes", "no"]);
    if context.choose_one(question.guess(["yes"]).doubtful(true)).is_some_and(|answer| answer == "yes") {
        let stops = [&service.stations[..], &service.stations[..1]].concat();
        *service = links::measured(stops, &points.stations.positions(), None);
    }
}

/// None if the track leads from no station to another.
fn along_track(outline: &Outline, points: &Points, context: &mut ImportContext) -> Option<Vec<Service>> {
    let (parts, at) = one_part_each(outline, points);
    let mut links = Some(links::along(outline.track.as_ref()?, &at)).filter(|links| !links.is_empty())?;
    let strays = positions::insert_strays(&mut links, &at);
    if !strays.is_empty() {
        let names = quoted(strays.iter().map(|&stray| &points.stations.parts[parts[stray]].name), "and");
        context.warn(format!("Placed {names} on “{}” by position, as its track does not lead there.", outline.name));
    }
    Some(over_parts(services::cover(&links, &at), &parts))
}

fn over_parts(mut services: Vec<Service>, parts: &[usize]) -> Vec<Service> {
    services.iter_mut().flat_map(|service| &mut service.stations).for_each(|stop| *stop = parts[*stop]);
    services
}

/// Of each station of the line, the part nearest to its track, and where that is.
fn one_part_each(outline: &Outline, points: &Points) -> (Vec<usize>, Vec<Position>) {
    let mut parts: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for &point in &outline.points {
        parts.entry(points.station(point)).or_default().insert(points.part_of[point]);
    }
    let position = |part: usize| points.stations.parts[part].position;
    let offset = |part: &usize| {
        let foot = outline.track.as_ref().and_then(|track| track.foot(position(*part)));
        foot.map_or(u64::MAX, |foot| foot.offset_km.to_bits())
    };
    let nearest = parts.into_values().filter_map(|parts| parts.into_iter().min_by_key(offset));
    nearest.map(|part| (part, position(part))).unzip()
}

/// The services of track that lists its own stations, by id or by name.
fn listed(outline: &Outline, points: &Points) -> Option<Vec<Service>> {
    let parts = || points.stations.parts.iter();
    let part = |text: &str| parts().position(|it| it.id == text).or_else(|| parts().position(|it| it.name == text));
    let service = |piece: &&Feature| {
        let mut listed: Vec<&str> = piece.values("stations").chain(piece.values("stops")).collect();
        if let [only] = *listed {
            listed = list_items(only).collect();
        }
        let stops: Vec<usize> = listed.into_iter().map(part).collect::<Option<_>>()?;
        (stops.len() > 1).then(|| links::measured(stops, &points.stations.positions(), Some(&Track::of(&[piece]))))
    };
    outline.pieces.iter().map(service).collect::<Option<Vec<_>>>().filter(|services| !services.is_empty())
}
