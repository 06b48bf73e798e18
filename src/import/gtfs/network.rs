//! Builds a network from the chosen routes of a feed.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::{Feed, Pattern, Route, TimedTrip};
use super::nextline_feed;
use super::patterns::main_patterns;
use super::period::Period;
use super::timetable::add_times;
use crate::city::{Colour, Line, NetworkError, Service, words};
use crate::import::context::ImportContext;
use crate::import::network::line_names::without_direction;
use crate::import::network::link::service_over;
use crate::import::network::stations::{JoinReason, MAX_PARTS, Part, Stations};
use crate::import::network::track::Track;
use crate::import::network::track_links::service_along;
use crate::import::network::{ImportedNetwork, Lengths, assemble, colours, from_exact};
use crate::import::problem::quoted;
use crate::import::{Problem, Problems, Question, QuestionOption};

const RAIL_MODES: [&str; 5] = ["metro", "tram", "rail", "monorail", "funicular"];

/// The index of each stop's part, by the stop's index in the feed.
type PartOfStop = BTreeMap<usize, usize>;

pub fn to_network(file: &str, feed: &Feed, context: &mut ImportContext) -> Result<ImportedNetwork, Problems> {
    if feed.is_written_by_nextline {
        let network = nextline_feed::to_network(feed).map_err(|faults| Problems::of_network(file, &faults))?;
        let is_timed = |service: &Service| service.running_times.iter().all(|time| time.minutes().is_some());
        if !network
            .services()
            .all(|service| service.headway.is_some() && !service.running_times.is_empty() && is_timed(service))
        {
            context.note("Nextline wrote this feed. Its times and headways that came from the parameters are no timetable, and are worked out again.".to_owned());
        }
        return from_exact(file, &network, None, context);
    }
    let routes = choose_routes(feed, context);
    let served_stops: BTreeSet<usize> = routes.iter().flat_map(|route| stops_of(route)).collect();
    if served_stops.is_empty() {
        return Err(Problem::new(file, "", "No trip of it calls at a stop. Download the whole feed again.").into());
    }
    if served_stops.len() > MAX_PARTS {
        return Err(Problem::new(file, "", NetworkError::TooManyStations { count: served_stops.len() }).into());
    }
    let (parts, part_of) = to_parts(feed, &served_stops);
    let mut stations = Stations::new(parts, context);
    for (&stop, &part) in &part_of {
        if let Some(&parent) = feed.stops[stop].parent.and_then(|parent| part_of.get(&parent)) {
            stations.join(parent, part, JoinReason::SameParent);
        }
    }
    stations.join_same_names().map_err(|fault| Problem::new(file, "", fault))?;
    let lines = to_lines(feed, &routes, &stations, &part_of, context);
    let transfers: Vec<[usize; 2]> =
        feed.transfers.iter().filter_map(|[from, to]| Some([*part_of.get(from)?, *part_of.get(to)?])).collect();
    stations.join_interchanges(&transfers, &lines);
    stations.drop_unserved(&lines);
    assemble(file, stations, lines, Lengths::Measured, context)
}

fn stops_of(route: &Route) -> impl Iterator<Item = usize> {
    route.patterns.iter().flat_map(|pattern| &pattern.stops).copied()
}

fn choose_routes<'a>(feed: &'a Feed, context: &mut ImportContext) -> Vec<&'a Route> {
    let mut routes: Vec<&Route> = feed.routes.iter().filter(|route| !route.patterns.is_empty()).collect();
    let modes: BTreeSet<&str> = routes.iter().map(|route| route.mode()).collect();
    let mut guess = modes.clone();
    // Routes that the user names are kept whatever their mode.
    if RAIL_MODES.iter().any(|mode| modes.contains(mode)) && context.user_answer("routes").is_none() {
        guess.retain(|mode| RAIL_MODES.contains(mode));
    }
    let question = Question::new("modes", "Modes to keep", &modes).doubtful(guess != modes).guess(guess);
    let chosen_modes = context.choose_many(question);
    routes.retain(|route| chosen_modes.iter().any(|mode| mode == route.mode()));

    let options = routes.iter().map(|route| QuestionOption::new(&route.id, &route.name));
    let question = Question::labelled("routes", "Routes to keep", options).guess(routes.iter().map(|route| &route.id));
    let chosen_ids = context.choose_many(question);
    routes.retain(|route| chosen_ids.contains(&route.id));
    routes
}

/// A part for each served stop and each of their parent stations.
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
        parts.push(Part { id: stop.id.clone(), name: stop.name.clone(), position, weight: None, aliases, is_parent });
    }
    (parts, part_of)
}

/// The routes that make up one line. Some feeds have a route for each direction or each timetable.
struct RouteGroup<'a> {
    first_route: &'a Route,
    /// Of the first route.
    stations: BTreeSet<usize>,
    patterns: Vec<&'a Pattern>,
}

impl RouteGroup<'_> {
    /// Whether a route has the same name and a station in common, or the same colour and all the same stations.
    fn includes(&self, route: &Route, stations: &BTreeSet<usize>) -> bool {
        let first = self.first_route;
        let matches_by_name =
            without_direction(&first.name) == without_direction(&route.name) && !self.stations.is_disjoint(stations);
        let matches_by_colour = route.colour.is_some() && first.colour == route.colour && self.stations == *stations;
        first.agency == route.agency && first.route_type == route.route_type && (matches_by_name || matches_by_colour)
    }
}

/// None if no trip of the routes has times.
fn choose_period<'a>(feed: &'a Feed, routes: &[&Route], context: &mut ImportContext) -> Option<Period<'a>> {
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
    Some(Period::choose(feed, &trips, context))
}

fn to_lines(
    feed: &Feed,
    routes: &[&Route],
    stations: &Stations,
    part_of: &PartOfStop,
    context: &mut ImportContext,
) -> Vec<Line> {
    let station_of = |stop: usize| stations.station_of(part_of[&stop]);
    let mut groups: Vec<RouteGroup> = Vec::new();
    for &route in routes {
        let served: BTreeSet<usize> = stops_of(route).map(station_of).collect();
        match groups.iter_mut().find(|group| group.includes(route, &served)) {
            Some(group) => group.patterns.extend(&route.patterns),
            None => groups.push(RouteGroup {
                first_route: route,
                stations: served,
                patterns: route.patterns.iter().collect(),
            }),
        }
    }

    let positions = stations.positions();
    let mut lines = Vec::new();
    let mut without_shape = 0;
    let period = choose_period(feed, routes, context);
    let (mut idle, mut irregular) = (Vec::new(), Vec::new());
    for RouteGroup { first_route, patterns, .. } in &groups {
        let mut services = Vec::new();
        for pattern in main_patterns(patterns, station_of) {
            let stops = pattern.stops.iter().map(|stop| part_of[stop]).collect();
            if let Some(shape) = pattern.shape {
                let track = Track::new(std::slice::from_ref(&feed.shapes[shape]));
                services.push(service_along(&track, stops, &positions));
            } else {
                without_shape += 1;
                services.push(service_over(stops, &[], &positions));
            }
        }
        let colour = first_route.colour.or_else(|| colours::in_name(&first_route.name));
        let colour = colour.unwrap_or(Colour::fallback(lines.len()));
        let name = without_direction(&first_route.name).to_owned();
        if let Some(period) = &period {
            let findings = add_times(&mut services, patterns, period, |part| stations.station_of(part), station_of);
            idle.extend(findings.has_idle_service.then(|| name.clone()));
            irregular.extend(findings.has_other_patterns.then(|| name.clone()));
        }
        lines.push(Line { name, colour, services });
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

    let patterns = words::count(routes.iter().map(|route| route.patterns.len()).sum(), "trip pattern");
    let services = words::count(lines.iter().map(|line| line.services.len()).sum(), "service");
    context.note(format!("Reduced {patterns} of {} to {services}.", words::count(routes.len(), "route")));
    if without_shape > 0 {
        let services = words::count(without_shape, "service");
        context.note(format!("Measured {services} in straight lines, as the feed has no shapes for them."));
    }
    lines
}
