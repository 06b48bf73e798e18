//! Puts each line's stations in order: by their numbers, by the track's list, along the track, or by position.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::list_items;
use super::link::{Link, service_over};
use super::points::Points;
use super::sequence::SequenceReader;
use super::services::cover_links;
use super::track::Track;
use super::unordered_line::UnorderedLine;
use super::{appended_branch, inferred_links, track_links};
use crate::city::{ChoiceKey, Note, Position, Service, StationId};
use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::problem::quoted;

/// The distance beyond which the halves of an interchange can be separate stops. It is more than the length of most
/// platforms.
const HALVES_APART_KM: f64 = 0.18;
const ON_TRACK_KM: f64 = 0.06;
/// Two stops are listed in the wrong order if that makes the way past them this many times as long, and
/// [`MIN_SWAP_KM`] longer.
const SWAP_RATIO: f64 = 1.5;
const MIN_SWAP_KM: f64 = 1.5;

/// Returns the services of each line.
pub fn services(lines: &[UnorderedLine], points: &Points, context: &mut ImportContext) -> Vec<Vec<Service>> {
    let trackless: Vec<&UnorderedLine> =
        lines.iter().filter(|line| line.track.is_none() && line.points.len() > 1).collect();
    let sequences = SequenceReader::new(points);
    let sequence_property = if trackless.is_empty() { None } else { sequences.choose_property(&trackless, context) };
    let mut services_by_line = Vec::new();
    let mut inferred_lines = Vec::new();
    for line in lines {
        let services = if line.track.is_none()
            && let Some(property) = &sequence_property
            && sequences.orders(line, property, context)
            && let Some(lists) = sequences.stop_lists(line, property)
        {
            let mut lists: Vec<Vec<usize>> =
                lists.into_iter().flat_map(|stops| with_branches(stops, line, points, context)).collect();
            for stops in &mut lists {
                undo_swaps(stops, &line.name, points, context);
            }
            let positions = points.stations.positions();
            lists
                .into_iter()
                .map(|stops| service_over(closed_if_ring(stops, &line.name, points, context), &[], &positions))
                .collect()
        } else if let Some(services) = listed_by_track(line, points, context) {
            services
        } else if let Some(services) = along_track(line, points, context) {
            services
        } else {
            let stops = LineStops::new(line, points);
            if stops.parts.len() > 1 {
                inferred_lines.push(&line.name);
            }
            stops.services(&inferred_links::from_positions(&stops.positions))
        };
        services_by_line.push(services);
    }
    if !inferred_lines.is_empty() {
        let names = quoted(inferred_lines, "and");
        context.warn(format!("Inferred the order of the stations of {names} from their positions."));
    }
    services_by_line
}

/// Returns the stops of each service that a list makes.
fn with_branches(
    stops: Vec<usize>,
    line: &UnorderedLine,
    points: &Points,
    context: &mut ImportContext,
) -> Vec<Vec<usize>> {
    let (lists, jumps) = appended_branch::split(stops.clone(), &points.stations.positions());
    if jumps.is_empty() {
        return lists;
    }
    let name = &line.name;
    let question = Question::new(
        &format!("branch:{name}"),
        &format!("Whether the list of “{name}” has a branch in it"),
        ["yes", "no"],
    );
    if context.choose_one(question.guess(["yes"])).as_deref() == Some("no") {
        return vec![stops];
    }
    for jump in jumps {
        let [from, to] = jump.map(|part| &points.stations.parts[part].name);
        let clause = format!("The list of “{name}” jumps from “{from}” to “{to}”. Took that for the start of a branch");
        context.warn(Note::of_guess(clause, ChoiceKey::read("branch"), "no"));
    }
    lists
}

/// Swaps two stops that are in the wrong order, where a line runs past a stop, back to it and on again.
fn undo_swaps(stops: &mut [usize], line: &str, points: &Points, context: &mut ImportContext) {
    let km = |way: [usize; 4]| way.windows(2).map(|link| points.stations.km(link[0], link[1])).sum::<f64>();
    for start in 0..stops.len().saturating_sub(3) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|step| stops[start + step]);
        let (listed_km, swapped_km) = (km([a, b, c, d]), km([a, c, b, d]));
        if a == c || b == d || listed_km <= (SWAP_RATIO * swapped_km).max(swapped_km + MIN_SWAP_KM) {
            continue;
        }
        let label = format!("Whether the list of “{line}” has stops in the wrong order");
        let question = Question::new(&format!("swap:{line}"), &label, ["yes", "no"]);
        if context.choose_one(question.guess(["yes"])).as_deref() == Some("no") {
            return;
        }
        let [first, second] = [b, c].map(|part| &points.stations.parts[part].name);
        let clause = format!("“{line}” would double back from “{first}” to “{second}”, so their order was swapped");
        context.warn(Note::of_guess(clause, ChoiceKey::read("swap"), "no"));
        stops.swap(start + 1, start + 2);
    }
}

/// Closes `stops` into a ring, if they make one. Sequence numbers cannot say that the last station leads back to an
/// earlier one, so the positions decide.
fn closed_if_ring(mut stops: Vec<usize>, line: &str, points: &Points, context: &mut ImportContext) -> Vec<usize> {
    let stations = &points.stations;
    let positions: Vec<Position> = stops.iter().map(|&part| stations.parts[part].position).collect();
    let links: Vec<Link> = (1..positions.len()).map(|stop| Link::straight(stop - 1, stop, &positions)).collect();
    let has_loop = stops.iter().map(|&part| stations.station_of(part)).collect::<BTreeSet<_>>().len() < stops.len();
    let Some(closing) = inferred_links::ring_closing_link(&links, &positions).filter(|_| !has_loop) else {
        return stops;
    };
    let question = Question::new(&format!("ring:{line}"), &format!("Whether “{line}” is a ring"), ["yes", "no"]);
    if context.choose_one(question.guess(["yes"]).doubtful(true)).as_deref() == Some("yes") {
        if closing.from == 0 && closing.to + 1 < stops.len() {
            stops.insert(0, stops[closing.to]);
        } else {
            stops.push(stops[closing.from.min(closing.to)]);
        }
    }
    stops
}

/// Returns a service for each feature of track, if each lists its own stations, by id or by name.
fn listed_by_track(line: &UnorderedLine, points: &Points, context: &mut ImportContext) -> Option<Vec<Service>> {
    let parts = &points.stations.parts;
    let find_part = |text: &str| {
        parts.iter().position(|part| part.id == text).or_else(|| parts.iter().position(|part| part.name == text))
    };
    let mut services = Vec::new();
    for &feature in &line.track_features {
        let mut listed: Vec<&str> = feature.values("stations").chain(feature.values("stops")).collect();
        if let [only] = *listed {
            listed = list_items(only).collect();
        }
        let stops: Vec<usize> = listed.into_iter().map(find_part).collect::<Option<_>>()?;
        if stops.len() < 2 {
            return None;
        }
        let track = Track::from_features(&[feature]);
        for stops in with_branches(stops, line, points, context) {
            services.push(track_links::service_along(&track, stops, &points.stations.positions()));
        }
    }
    if services.is_empty() { None } else { Some(services) }
}

/// Returns the line's services along its track, or `None` if there is no track, or it connects no two stations.
fn along_track(line: &UnorderedLine, points: &Points, context: &mut ImportContext) -> Option<Vec<Service>> {
    let track = line.track.as_ref()?;
    let stops = LineStops::new(line, points);
    let mut links = track_links::links_along(track, &stops.positions);
    if links.is_empty() {
        return None;
    }
    let inserted = inferred_links::insert_unlinked(&mut links, &stops.positions);
    if !inserted.is_empty() {
        let names = quoted(inserted.iter().map(|&stop| &points.stations.parts[stops.parts[stop]].name), "and");
        context.warn(format!("Placed {names} on “{}” by position, as its track does not lead there.", line.name));
    }
    Some(stops.services(&links))
}

/// One part of each station of a line: the one nearest to its track. A line may pass through two distant halves of an
/// interchange, and then has both.
struct LineStops {
    parts: Vec<usize>,
    positions: Vec<Position>,
}

impl LineStops {
    fn new(line: &UnorderedLine, points: &Points) -> Self {
        let mut parts_by_station: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for &point in &line.points {
            parts_by_station.entry(points.station_of(point)).or_default().insert(points.part_of[point]);
        }
        let position = |part: usize| points.stations.parts[part].position;
        let offset_km = |part: usize| {
            let snapped = line.track.as_ref().and_then(|track| track.snap(position(part)));
            snapped.map_or(f64::INFINITY, |snapped| snapped.offset_km)
        };
        let mut parts = Vec::new();
        for own in parts_by_station.into_values() {
            let Some(nearest) = own.iter().copied().min_by(|&a, &b| offset_km(a).total_cmp(&offset_km(b))) else {
                continue;
            };
            let is_other_half =
                |&part: &usize| points.stations.km(part, nearest) > HALVES_APART_KM && offset_km(part) < ON_TRACK_KM;
            parts.push(nearest);
            parts.extend(own.into_iter().find(is_other_half));
        }
        Self { positions: parts.iter().map(|&part| position(part)).collect(), parts }
    }

    /// Returns the services that cover `links`, which are between indices of these stops. The services are over parts.
    fn services(&self, links: &[Link]) -> Vec<Service> {
        let mut services = cover_links(links, &self.positions);
        for service in &mut services {
            for stop in &mut service.stations {
                *stop = StationId::new(self.parts[stop.index()]);
            }
        }
        services
    }
}
