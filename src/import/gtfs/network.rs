//! A feed's chosen routes, to a network.

use std::collections::{BTreeMap, BTreeSet};

use super::feed::{Feed, Pattern, Route};
use super::{own, patterns};
use crate::city::{Colour, Gather, Line, Network, NetworkFault, words};
use crate::import::context::ImportContext;
use crate::import::network::assemble::{Alias, Lengths, assemble};
use crate::import::network::line_names::without_direction;
use crate::import::network::stations::{MAX_PARTS, Part, Stations};
use crate::import::network::track::Track;
use crate::import::network::{colours, from_exact, links};
use crate::import::{Problem, Problems, Question};

const RAIL_MODES: [&str; 5] = ["metro", "tram", "rail", "monorail", "funicular"];

/// By the basic route types and the extended ones.
fn mode(route: &Route) -> &'static str {
    match route.kind {
        1 | 400..=404 | 500..=699 => "metro",
        0 | 5 | 900..=999 => "tram",
        2 | 100..=199 | 300..=399 => "rail",
        12 | 405 => "monorail",
        7 | 1400..=1499 => "funicular",
        3 | 11 | 200..=299 | 700..=899 => "bus",
        4 | 1000..=1099 | 1200..=1299 => "ferry",
        6 | 1300..=1399 => "cable-car",
        _ => "other",
    }
}

pub fn network(file: &str, feed: &Feed, context: &mut ImportContext) -> Result<(Network, Vec<Alias>), Problems> {
    let problem = |fault: &NetworkFault| Problem::new(file, "", fault);
    if feed.is_ours {
        let network = own::network(feed).map_err(|faults| Problems(faults.iter().map(problem).collect()))?;
        return from_exact(file, &network, None, context);
    }
    let routes = chosen_routes(feed, context);
    let called: BTreeSet<usize> = routes.iter().flat_map(|it| &it.patterns).flat_map(|it| it.stops.clone()).gather();
    match called.len() {
        0 => return Err(Problem::new(file, "", "No trip of it calls at a stop. Download the whole feed again.").into()),
        count if count > MAX_PARTS => return Err(problem(&NetworkFault::TooManyStations(count)).into()),
        _ => {}
    }
    let parents: BTreeSet<usize> = called.iter().filter_map(|&stop| feed.stops[stop].parent).gather();
    let (mut parts, mut part_of) = (Vec::new(), BTreeMap::new());
    for &index in called.union(&parents) {
        let stop = &feed.stops[index];
        let Some(position) = stop.position else { continue };
        let aliases =
            Some(("stop_code".to_owned(), stop.code.clone())).into_iter().filter(|it| !it.1.is_empty()).collect();
        part_of.insert(index, parts.len());
        let is_parent = parents.contains(&index);
        parts.push(Part { id: stop.id.clone(), name: stop.name.clone(), position, weight: None, aliases, is_parent });
    }
    let mut stations = Stations::new(parts, context);
    for (&stop, &part) in &part_of {
        if let Some(&parent) = feed.stops[stop].parent.and_then(|parent| part_of.get(&parent)) {
            stations.join(parent, part, "same parent");
        }
    }
    stations.join_namesakes().map_err(|fault| problem(&fault))?;
    let lines = lines(feed, &routes, &stations, &part_of, context);
    let transfers: Vec<[usize; 2]> =
        feed.transfers.iter().filter_map(|[a, b]| Some([*part_of.get(a)?, *part_of.get(b)?])).collect();
    stations.join_interchanges(&transfers, &lines);
    stations.drop_unserved(&lines);
    assemble(file, stations, lines, Lengths::Measured, context)
}

fn chosen_routes<'a>(feed: &'a Feed, context: &mut ImportContext) -> Vec<&'a Route> {
    let mut routes: Vec<&Route> = feed.routes.iter().filter(|route| !route.patterns.is_empty()).collect();
    let modes: BTreeSet<&str> = routes.iter().map(|route| mode(route)).gather();
    let rail: Vec<&str> = modes.iter().copied().filter(|mode| RAIL_MODES.contains(mode)).collect();
    // Routes that the user names are kept whatever their mode.
    let guess =
        if rail.is_empty() || context.user_answer("routes").is_some() { modes.iter().copied().collect() } else { rail };
    let is_doubtful = guess.len() < modes.len();
    let modes = context.choose_many(Question::new("modes", "Modes to keep", &modes).guess(guess).doubtful(is_doubtful));
    routes.retain(|route| modes.iter().any(|it| it == mode(route)));
    let options = routes.iter().map(|route| (route.id.as_str(), route.name.as_str()));
    let ids = context.choose_many(
        Question::labelled(
            "routes",
            "Routes to keep",
            options.map(|(value, label)| crate::import::QuestionOption::new(value, label)),
        )
        .guess(routes.iter().map(|it| &it.id)),
    );
    routes.retain(|route| ids.contains(&route.id));
    routes
}

/// Some feeds have a route for each direction or each timetable. Those that share a name, or a colour and all their
/// stations, are one line.
fn lines(
    feed: &Feed,
    routes: &[&Route],
    stations: &Stations,
    part_of: &BTreeMap<usize, usize>,
    context: &mut ImportContext,
) -> Vec<Line> {
    let station_of = |stop: usize| stations.groups.of(part_of[&stop]);
    let mut families: Vec<(&Route, BTreeSet<usize>, Vec<&Pattern>)> = Vec::new();
    for &route in routes {
        let served: BTreeSet<usize> = route.patterns.iter().flat_map(|it| &it.stops).map(|&it| station_of(it)).gather();
        let family = families.iter_mut().find(|(first, stations, _)| {
            let is_namesake =
                without_direction(&first.name) == without_direction(&route.name) && !stations.is_disjoint(&served);
            let is_twin = route.colour.is_some() && first.colour == route.colour && *stations == served;
            first.agency == route.agency && first.kind == route.kind && (is_namesake || is_twin)
        });
        match family {
            Some((_, _, patterns)) => patterns.extend(&route.patterns),
            None => families.push((route, served, route.patterns.iter().collect())),
        }
    }
    let (positions, mut lines, mut unshaped) = (stations.positions(), Vec::new(), 0);
    for (route, _, all) in &families {
        let service = |pattern: &Pattern| {
            let track = pattern.shape.map(|shape| Track::new(&[&feed.shapes[shape]]));
            unshaped += usize::from(track.is_none());
            links::measured(pattern.stops.iter().map(|stop| part_of[stop]).collect(), &positions, track.as_ref())
        };
        let services = patterns::services(all, station_of).into_iter().map(service).collect();
        let colour = route.colour.or_else(|| colours::in_name(&route.name)).unwrap_or(Colour::fallback(lines.len()));
        lines.push(Line { name: without_direction(&route.name).to_owned(), colour, services });
    }
    let patterns = words::count(families.iter().map(|(_, _, patterns)| patterns.len()).sum(), "trip pattern");
    let services = words::count(lines.iter().map(|line| line.services.len()).sum(), "service");
    context.note(format!("Reduced {patterns} of {} to {services}.", words::count(routes.len(), "route")));
    if unshaped > 0 {
        context.note(format!("Measured {} as the crow flies, for want of shapes.", words::count(unshaped, "service")));
    }
    lines
}
