//! Puts each line's stations in order: by their numbers, by the track's list, along the track, or by position.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::list_items;
use super::link::{Link, service_over};
use super::points::Points;
use super::sequence::SequenceReader;
use super::services::cover_links;
use super::track::Track;
use super::unordered_line::UnorderedLine;
use super::{inferred_links, track_links};
use crate::city::{Position, Service, StationId};
use crate::import::Question;
use crate::import::context::ImportContext;
use crate::import::problem::quoted;

/// The services of each line.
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
            && let Some(mut services) = sequences.services(line, property)
        {
            for service in &mut services {
                close_ring(service, &line.name, points, context);
            }
            services
        } else if let Some(services) = listed_by_track(line, points) {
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

/// Sequence numbers cannot say that the last station leads back to the first, so the positions decide.
fn close_ring(service: &mut Service, line: &str, points: &Points, context: &mut ImportContext) {
    let stations = &points.stations;
    let mut stops: Vec<usize> = service.stations.iter().map(|stop| stop.index()).collect();
    let (first, last) = (stops[0], stops[stops.len() - 1]);
    let positions: Vec<Position> = stops.iter().map(|&part| stations.parts[part].position).collect();
    let links: Vec<Link> = (1..positions.len()).map(|stop| Link::straight(stop - 1, stop, &positions)).collect();
    let is_closed = stations.station_of(first) == stations.station_of(last);
    if is_closed || inferred_links::ring_closing_link(&links, &positions).is_none() {
        return;
    }
    let question = Question::new(&format!("ring:{line}"), &format!("Whether “{line}” is a ring"), ["yes", "no"]);
    if context.choose_one(question.guess(["yes"]).doubtful(true)).as_deref() == Some("yes") {
        stops.push(first);
        *service = service_over(stops, &[], &stations.positions());
    }
}

/// A service for each feature of track, if each lists its own stations, by id or by name.
fn listed_by_track(line: &UnorderedLine, points: &Points) -> Option<Vec<Service>> {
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
        services.push(track_links::service_along(&track, stops, &points.stations.positions()));
    }
    if services.is_empty() { None } else { Some(services) }
}

/// None if there is no track, or it connects no two stations.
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

/// One part of each station of a line: the one nearest to its track.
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
        let parts: Vec<usize> = parts_by_station
            .into_values()
            .filter_map(|parts| parts.into_iter().min_by(|&a, &b| offset_km(a).total_cmp(&offset_km(b))))
            .collect();
        Self { positions: parts.iter().map(|&part| position(part)).collect(), parts }
    }

    /// `links` are between indices of these stops. The services are over parts.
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
