//! Builds a network from the chosen routes of a feed.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::{Feed, Route, TimedTrip};
use super::nextline_feed;
use super::patterns::main_patterns;
use super::period::Period;
use super::routes::{RouteGroup, group_routes};
use super::timetable::add_times;
use crate::city::{Colour, Line, NetworkError, Service, words};
use crate::import::context::ImportContext;
use crate::import::network::link::service_over;
use crate::import::network::stations::{JoinReason, MAX_PARTS, Part, Stations, Trust};
use crate::import::network::track::Track;
use crate::import::network::track_links::service_along;
use crate::import::network::{RawNetwork, colours};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems};

/// The most forbidden transfers that are kept, since each join is checked against all of them.
const MAX_FORBIDDEN: usize = 2000;

/// The index of each stop's part, by the stop's index in the feed.
type PartOfStop = BTreeMap<usize, usize>;

/// Builds the network of a feed's `routes`. `is_alone` is whether it is the only feed.
pub fn to_network(
    file: &str,
    feed: &Feed,
    routes: &[&Route],
    is_alone: bool,
    context: &mut ImportContext,
) -> Result<RawNetwork, Problems> {
    for warning in &feed.warnings {
        context.warn(warning.clone());
    }
    if !feed.unplaced_stops.is_empty() {
        let names =
            quoted(feed.unplaced_stops.iter().map(|&stop| &feed.stops[stop].name).collect::<BTreeSet<_>>(), "and");
        context.warn(format!("Left out {names} of {file}, with no position. Give stop_lat and stop_lon in stops.txt."));
    }
    if feed.is_written_by_nextline {
        let network = nextline_feed::to_network(feed).map_err(|faults| Problems::of_network(file, &faults))?;
        let is_timed = |service: &Service| service.running_times.iter().all(|time| time.minutes().is_some());
        if !network
            .services()
            .all(|service| service.headway_minutes.is_some() && !service.running_times.is_empty() && is_timed(service))
        {
            context.note("Nextline wrote this feed. Its times and headways that came from the parameters are no timetable, and are worked out again.".to_owned());
        }
        return Ok(RawNetwork::exact(file, &network, None, context));
    }
    let served_stops: BTreeSet<usize> = routes.iter().flat_map(|route| route.stops()).collect();
    if served_stops.is_empty() {
        return Err(Problem::new(
            file,
            "",
            "No trip of it calls at a stop with a position. Download the whole feed again.",
        )
        .into());
    }
    if served_stops.len() > MAX_PARTS {
        return Err(Problem::new(file, "", NetworkError::TooManyStations { count: served_stops.len() }).into());
    }
    let (parts, part_of) = to_parts(feed, &served_stops);
    let between_parts = |transfers: &[[usize; 2]]| -> Vec<[usize; 2]> {
        transfers.iter().filter_map(|[from, to]| Some([*part_of.get(from)?, *part_of.get(to)?])).collect()
    };
    let transfers = between_parts(&feed.transfers);
    let lists_transfers = transfers.iter().any(|&[a, b]| a != b && parts[a].is_parent && parts[b].is_parent);
    let mut stations =
        Stations::new(parts, if lists_transfers { Trust::ListsTransfers } else { Trust::Guessed }, context);
    for (&stop, &part) in &part_of {
        if let Some(&parent) = feed.stops[stop].parent.and_then(|parent| part_of.get(&parent)) {
            stations.join(parent, part, JoinReason::SameParent);
        }
    }
    stations.forbidden = between_parts(&feed.forbidden_transfers).into_iter().take(MAX_FORBIDDEN).collect();
    stations.join_same_names().map_err(|fault| Problem::new(file, "", fault))?;
    let period = choose_period(feed, routes, (!is_alone).then_some(file), context);
    let lines = to_lines(feed, routes, period, &stations, &part_of, context);
    stations.join_interchanges(&transfers, &lines);
    stations.drop_unserved(&lines);
    Ok(RawNetwork { file: file.to_owned(), stations, lines })
}

/// Returns a part for each served stop and each of their parent stations.
fn to_parts(feed: &Feed, served_stops: &BTreeSet<usize>) -> (Vec<Part>, PartOfStop) {
    let parents: BTreeSet<usize> = served_stops.iter().filter_map(|&stop| feed.stops[stop].parent).collect();
    let mut parts = Vec::new();
    let mut part_of = PartOfStop::new();
    for &index in served_stops.union(&parents) {
        let stop = &feed.stops[index];
        let Some(position) = stop.position else { continue };
        let mut aliases = Vec::new();
        if !stop.code.is_empty() {
            aliases.push(("stop_code".to_owned(), stop.code.clone()));
        }
        part_of.insert(index, parts.len());
        let is_parent = parents.contains(&index);
        parts.push(Part {
            id: stop.id.clone(),
            name: stop.name.clone(),
            position,
            weight: None,
            aliases,
            is_parent,
            source: 0,
        });
    }
    (parts, part_of)
}

/// Returns the period of the timetable to use, or `None` if no trip of the routes has times.
fn choose_period<'a>(
    feed: &'a Feed,
    routes: &[&Route],
    file: Option<&str>,
    context: &mut ImportContext,
) -> Option<Period<'a>> {
    let patterns = || routes.iter().flat_map(|route| &route.patterns);
    let badly_timed: usize = patterns().map(|pattern| pattern.badly_timed_trips).sum();
    if badly_timed > 0 {
        let trips = words::count(badly_timed, "trip");
        context.note(format!("Left {trips} out of the timetable, for times in stop_times.txt that are missing, unreadable or out of order."));
    }
    let trips: Vec<&TimedTrip> = patterns().flat_map(|pattern| &pattern.timed_trips).collect();
    if trips.is_empty() {
        context.note("The feed gives no times, so running times and headways come from the parameters.".to_owned());
        return None;
    }
    Some(Period::choose(feed, &trips, file, context))
}

fn to_lines(
    feed: &Feed,
    routes: &[&Route],
    period: Option<Period>,
    stations: &Stations,
    part_of: &PartOfStop,
    context: &mut ImportContext,
) -> Vec<Line> {
    let station_of = |stop: usize| stations.station_of(part_of[&stop]);
    let groups = group_routes(routes, station_of, |station| &stations.parts[station].name);
    let positions = stations.positions();
    let mut lines = Vec::new();
    let mut without_shape = 0;
    let (mut idle, mut irregular) = (Vec::new(), Vec::new());
    for RouteGroup { name, colour, patterns, .. } in &groups {
        let mut services = Vec::new();
        for pattern in main_patterns(feed, patterns, station_of) {
            let stops = pattern.stops.iter().map(|stop| part_of[stop]).collect();
            if let Some(shape) = pattern.shape {
                let track = Track::new(std::slice::from_ref(&feed.shapes[shape]));
                services.push(service_along(&track, stops, &positions));
            } else {
                without_shape += 1;
                services.push(service_over(stops, &[], &positions));
            }
        }
        let colour = colour.or_else(|| colours::in_name(name));
        let colour = colour.unwrap_or(Colour::fallback(lines.len()));
        if let Some(period) = &period {
            let findings = add_times(&mut services, patterns, period, |part| stations.station_of(part), station_of);
            idle.extend(findings.has_idle_service.then(|| name.clone()));
            irregular.extend(findings.has_other_patterns.then(|| name.clone()));
        }
        lines.push(Line { name: name.clone(), colour, services });
    }
    if !idle.is_empty() {
        let names = quoted(&idle, "and");
        context.note(format!(
            "No train serves some stations of {names} in those hours, so riders there wait the longest."
        ));
    }
    if !irregular.is_empty() {
        let names = quoted(&irregular, "and");
        context.note(format!("Trains of {names} that skip stops or take another way count towards its services, by the stops that they make."));
    }

    if groups.len() < routes.len() {
        let (routes, lines) = (words::count(routes.len(), "route"), words::count(groups.len(), "line"));
        context.note(format!(
            "Made {lines} of {routes}, since routes of one name, or with the same stations, are one line."
        ));
    }
    let patterns = words::count(routes.iter().map(|route| route.patterns.len()).sum(), "trip pattern");
    let services = words::count(lines.iter().map(|line| line.services.len()).sum(), "service");
    context.note(format!("Reduced {patterns} of {} to {services}.", words::count(routes.len(), "route")));
    if without_shape > 0 {
        let services = words::count(without_shape, "service");
        context.note(format!("Measured {services} in straight lines, as the feed has no shapes for them."));
    }
    lines
}
