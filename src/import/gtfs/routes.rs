//! Chooses which routes to keep, and which of them are one line.

use std::collections::BTreeSet;

use super::feed::{Feed, Pattern, Route};
use crate::city::Colour;
use crate::import::context::ImportContext;
use crate::import::network::line_names::without_direction;
use crate::import::{Question, QuestionOption};

const RAIL_MODES: [&str; 5] = ["metro", "tram", "rail", "monorail", "funicular"];
/// A route with no more trips than this is one train, not a line.
const MAX_TRIPS_OF_A_TRAIN: f64 = 3.0;

/// Returns the routes to keep of each feed. One question covers all, so a feed of buses beside one of trains keeps
/// none.
pub fn choose_routes<'a>(feeds: &[&'a Feed], context: &mut ImportContext) -> Vec<Vec<&'a Route>> {
    let running = |feed: &&'a Feed| feed.routes.iter().filter(|route| !route.patterns.is_empty()).collect();
    let mut routes: Vec<Vec<&Route>> = feeds.iter().map(running).collect();
    // Nextline's own feeds are read whole.
    if feeds.iter().all(|feed| feed.is_written_by_nextline) {
        return routes;
    }
    let modes: BTreeSet<&str> = routes.iter().flatten().map(|route| route.mode()).collect();
    let mut guess = modes.clone();
    // Routes that the user names are kept whatever their mode.
    if RAIL_MODES.iter().any(|mode| modes.contains(mode)) && context.user_answer("routes").is_none() {
        guess.retain(|mode| RAIL_MODES.contains(mode));
    }
    let question = Question::new("modes", "Modes to keep", &modes).doubtful(guess != modes).guess(guess);
    let chosen_modes = context.choose_many(question);
    for own in &mut routes {
        own.retain(|route| chosen_modes.iter().any(|mode| mode == route.mode()));
    }

    let options = routes.iter().flatten().map(|route| QuestionOption::new(&route.id, &route.name));
    let question =
        Question::labelled("routes", "Routes to keep", options).guess(routes.iter().flatten().map(|route| &route.id));
    let chosen_ids: BTreeSet<String> = context.choose_many(question).into_iter().collect();
    for own in &mut routes {
        own.retain(|route| chosen_ids.contains(&route.id));
    }
    routes
}

/// The routes that make up one line. Some feeds have a route for each direction, each timetable or each train.
pub struct RouteGroup<'a> {
    pub name: String,
    pub colour: Option<Colour>,
    pub patterns: Vec<&'a Pattern>,
    first_route: &'a Route,
    /// The stations of the first route.
    stations: BTreeSet<usize>,
}

impl RouteGroup<'_> {
    fn includes(&self, route: &Route, stations: &BTreeSet<usize>) -> bool {
        let first = self.first_route;
        let is_alike = first.agency == route.agency && first.route_type == route.route_type;
        let colours_differ = first.colour.zip(route.colour).is_some_and(|(a, b)| a != b);
        let has_same_name = without_direction(&first.name) == without_direction(&route.name)
            && !(colours_differ && first.long_name != route.long_name)
            && !self.stations.is_disjoint(stations);
        let has_same_stations =
            self.stations == *stations || (is_train(first) && is_train(route) && stations.is_subset(&self.stations));
        is_alike && (has_same_name || (first.colour == route.colour && has_same_stations))
    }
}

fn is_train(route: &Route) -> bool {
    route.patterns.iter().map(|pattern| pattern.trips).sum::<f64>() <= MAX_TRIPS_OF_A_TRAIN
}

/// Groups the routes into lines. `station_of` gives the station of a stop, and `name_of` the name of a station.
pub fn group_routes<'a, 'n>(
    routes: &[&'a Route],
    station_of: impl Fn(usize) -> usize,
    name_of: impl Fn(usize) -> &'n String,
) -> Vec<RouteGroup<'a>> {
    let mut routes: Vec<(&Route, BTreeSet<usize>)> =
        routes.iter().map(|&route| (route, route.stops().map(&station_of).collect())).collect();
    // Where there is a route for each train, the longest come first, so that shorter runs find their line.
    if routes.iter().filter(|(route, _)| is_train(route)).count() > 10 {
        routes.sort_by_key(|(_, stations)| std::cmp::Reverse(stations.len()));
    }
    let mut groups: Vec<RouteGroup> = Vec::new();
    for (route, stations) in routes {
        let name = without_direction(&route.name).to_owned();
        let Some(group) = groups.iter_mut().find(|group| group.includes(route, &stations)) else {
            let patterns = route.patterns.iter().collect();
            groups.push(RouteGroup { name, colour: route.colour, patterns, first_route: route, stations });
            continue;
        };
        // One train's number is no name for the line.
        if name != group.name && is_train(route) && route.colour.is_none() {
            let stops = &group.patterns[0].stops;
            let [from, to] = [stops[0], stops[stops.len() - 1]].map(|stop| name_of(station_of(stop)));
            group.name = format!("{from} – {to}");
        }
        group.patterns.extend(&route.patterns);
    }
    let names: Vec<String> = groups.iter().map(|group| group.name.clone()).collect();
    for group in &mut groups {
        let long_name = &group.first_route.long_name;
        if names.iter().filter(|name| **name == group.name).count() > 1
            && !long_name.is_empty()
            && *long_name != group.name
        {
            group.name += &format!(" ({long_name})");
        }
    }
    groups
}
