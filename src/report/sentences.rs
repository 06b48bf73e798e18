//! Results in a planner's words, for the page, the brief and the command line.

use crate::city::{
    ChangeKind, CitySummary, DemandKind, MAX_PLANNED_IN_FILES, Network, Service, StationId, WALK_KM, words,
};
use crate::model::{Leg, Mode, RiddenLine};
use crate::params::{Objective, Parameters, Wording};
use crate::plan::{Author, Plan, PlanError, Proposal};
use crate::score::Trip;

/// Describes the city, such as "98 stations, 6 lines and 227,000 trips".
pub fn city(city: &CitySummary) -> String {
    let period = city.provenance.period.as_ref().map(|period| format!(" {}", period.label)).unwrap_or_default();
    let trips = match city.provenance.demand {
        DemandKind::Observed => format!("{} trips{period}", words::rounded(city.trips)),
        DemandKind::Estimated => format!("{} estimated trips{period}", words::rounded(city.trips)),
        DemandKind::None => "no demand".to_owned(),
    };
    let served = city.network.served_stations().len();
    let stations = match city.station_count() - served {
        sites if served > 0 && sites > MAX_PLANNED_IN_FILES => {
            format!("{}, {}", words::count(served, "station"), words::count(sites, "site"))
        }
        _ => words::count(city.station_count(), "station"),
    };
    let counts = [stations, words::count(city.network.lines().len(), "line"), trips];
    let people = city.has_zones().then(|| format!("{} people", words::rounded(city.zones.population)));
    words::list(counts.into_iter().chain(people), "and")
}

/// Returns a line's title, such as "Pentagon – Silver Spring". `stops` has one or more.
pub fn title(network: &Network, stops: &[StationId]) -> String {
    format!("{} – {}", isolated(network.name(stops[0])), isolated(network.name(stops[stops.len() - 1])))
}

/// Describes a service by its ends, and by what the city's files give of its times: "Glenmont – Shady Grove (70 min,
/// every 5.4 min)".
pub fn service(network: &Network, service: &Service) -> String {
    let links = 0..service.lengths_km.len();
    let running: Option<f64> = links.map(|link| service.running_time(link).minutes()).sum();
    let times = [
        running.map(|it| format!("{} min", minutes(it))),
        service.headway_minutes.map(|it| format!("every {} min", minutes(it))),
    ];
    let (title, times) =
        (title(network, &service.stations), times.into_iter().flatten().collect::<Vec<_>>().join(", "));
    if times.is_empty() { title } else { format!("{title} ({times})") }
}

/// Isolates a right-to-left name, so that it does not reorder the words around it.
fn isolated(name: &str) -> String {
    let is_right_to_left =
        |letter| matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}');
    if name.chars().any(is_right_to_left) { format!("\u{2068}{name}\u{2069}") } else { name.to_owned() }
}

pub fn author(author: Author) -> &'static str {
    match author {
        Author::Search => "search",
        Author::Greedy => "the paper's greedy",
        Author::SearchAndGreedy => "search, and the paper's greedy",
        Author::Drawn => "drawn",
    }
}

/// Returns what stands before an amount: US dollars where the cost is one of the published means, else the user's
/// currency.
pub fn currency_prefix(parameters: &Parameters) -> String {
    let currency = if parameters.cost.mean.is_some() { "US$" } else { &parameters.currency };
    format!("{currency}{}", if currency.ends_with(char::is_alphabetic) { "\u{a0}" } else { "" })
}

/// Formats an amount of money to two significant figures, since no estimate of a cost is better.
pub fn money(millions: f64, parameters: &Parameters) -> String {
    format!("{}{}", currency_prefix(parameters), words::to_figures(millions * 1e6, 2))
}

/// Describes the rates of cost, such as "US$193 million per km, and US$80 million a station".
pub fn cost_rates(parameters: &Parameters) -> String {
    let exactly = |millions: f64| format!("{}{}", currency_prefix(parameters), words::rounded(millions * 1e6));
    let of_track =
        format!("{} per {}", exactly(parameters.cost.of_km(parameters.units.km())), parameters.units.symbol());
    match parameters.station_cost_millions {
        0.0 => of_track,
        millions => format!("{of_track}, and {} a station", exactly(millions)),
    }
}

/// Formats a forecast of riders, hours or people, to the two significant figures that the models allow.
pub fn forecast(value: f64) -> String {
    words::to_figures(value, 2)
}

/// Returns a proposal's headline, such as "A line of 12.4 km from Quay to Mill".
pub fn headline(network: &Network, parameters: &Parameters, line: &Proposal) -> String {
    let [from, to] = line.change.ends().map(|end| isolated(network.name(end)));
    let length = parameters.units.length(line.length_km);
    let subject = match line.change.extended_lines(network).as_slice() {
        _ if line.change.kind == ChangeKind::NewLine => format!("A line of {length}"),
        [] => format!("An extension of {length}"),
        lines => format!("Extending {} by {length}", words::list(lines.iter().map(|name| isolated(name)), "and")),
    };
    format!("{subject} from {from} to {to}")
}

/// Says how long a line is, what it costs, the hours that it saves, and for how many riders.
pub fn lead(city: &CitySummary, parameters: &Parameters, line: &Proposal) -> String {
    let (hours, savers, period) = (line.hours_gained, line.ridership.riders_saving_time(), city.period());
    let effect = if line.new_trips >= 0.5 {
        let [hours, all, new] = [hours, savers + line.new_trips, line.new_trips.round()].map(forecast);
        format!("gain {hours} hours for {all} riders {period}, {new} of them new")
    } else if hours >= 0.0005 {
        format!("save {} hours for {} riders {period}", forecast(hours), forecast(savers))
    } else if hours <= -0.0005 {
        format!("make travel worse, by {} rider hours {period}", forecast(-hours))
    } else {
        "save nobody any time".to_owned()
    };
    let basis = if city.has_estimated_demand() { ", on estimated demand" } else { "" };
    let stations = match line.change.new_station_count(&city.network) {
        0 => String::new(),
        count => format!(", with {},", words::count(count, "new station")),
    };
    let (headline, cost) = (headline(&city.network, parameters, line), money(line.cost_millions, parameters));
    format!("{headline}{stations} would cost about {cost} and {effect}{basis}.")
}

/// Says how many more people the line puts within a walk of a station. Returns `None` if there are none.
pub fn newly_within_walk(line: &Proposal) -> Option<String> {
    let people = line.people_newly_within_walk.round();
    let metres = words::fixed(1000.0 * WALK_KM, 0);
    (people > 0.0).then(|| format!("It puts {} more people within {metres} m of a station.", forecast(people)))
}

/// Lists a line's new stations, such as "New stations, with their entries: Weißensee (4,200) and Buch (900)." Returns
/// `None` if it has none.
pub fn new_stations(network: &Network, line: &Proposal) -> Option<String> {
    let named = |(site, entries)| format!("{} ({})", isolated(network.name(site)), forecast(entries));
    let list = words::list(line.new_stations(network).into_iter().map(named), "and");
    (!list.is_empty()).then(|| format!("New stations, with their entries: {list}."))
}

/// Lists a line's stops, such as "Pankow, Weißensee (new, 4,200 entries) and Buch".
pub fn stops(network: &Network, line: &Proposal) -> String {
    let new_stations = line.new_stations(network);
    let named = |&stop: &StationId| match new_stations.iter().find(|(site, _)| *site == stop) {
        Some(&(_, entries)) => format!("{} (new, {} entries)", isolated(network.name(stop)), forecast(entries)),
        None => isolated(network.name(stop)),
    };
    words::list(line.change.stops.iter().map(named), "and")
}

/// Says how many open doubts a result rests on. Returns `None` for a city without doubts.
pub fn open_doubts(city: &CitySummary) -> Option<String> {
    let count = city.provenance.doubts.len();
    (count > 0).then(|| format!("The city may be misread: this result rests on {}.", words::count(count, "open doubt")))
}

/// Returns the paper's verdict, where that is the objective.
pub fn verdict(parameters: &Parameters, line: &Proposal) -> Option<String> {
    let better = if line.gain >= 0.0 { "better" } else { "worse" };
    let share = words::fixed(100.0 * line.gain.abs() / line.before.network_efficiency.abs().max(f64::MIN_POSITIVE), 2);
    (parameters.objective == Objective::Efficiency)
        .then(|| format!("By the paper's measure it makes the network {share} % {better}."))
}

/// Returns the fall in network efficiency, such as "+1.17 %". It is negative for a line that makes the network worse.
pub fn efficiency_gain(line: &Proposal) -> String {
    let (before, after) = (line.before.network_efficiency, line.after.network_efficiency);
    percent_of(before - after, before)
}

fn percent_of(change: f64, whole: f64) -> String {
    if whole == 0.0 {
        "–".to_owned()
    } else {
        format!("{}\u{a0}%", words::signed(words::fixed(100.0 * change / whole.abs(), 2)))
    }
}

/// Returns what [`gain_figure`] counts.
pub fn gain_unit(parameters: &Parameters) -> String {
    match parameters.objective {
        Objective::Efficiency => "efficiency gain".to_owned(),
        Objective::TimeSaved => "hours gained".to_owned(),
        Objective::Value => format!("hours gained per {}", parameters.units.symbol()),
    }
}

/// Returns a gain in the units that are shown.
pub fn gain_figure(gain: f64, parameters: &Parameters) -> f64 {
    if parameters.objective == Objective::Value { gain * parameters.units.km() } else { gain }
}

/// Describes a gain, such as "3,200 hours gained". A loss is never worded as a gain.
pub fn gain(gain: f64, parameters: &Parameters) -> String {
    let unit = gain_unit(parameters);
    let unit = if gain < 0.0 { unit.replace("gained", "lost").replace("gain", "loss") } else { unit };
    format!("{} {unit}", words::rounded(gain_figure(gain, parameters).abs()))
}

/// Says who rides the line, where it is busiest, what it relieves, and what it does to transfers.
pub fn reasons(network: &Network, line: &Proposal) -> Vec<String> {
    let Proposal { ridership, change, before, after, .. } = line;
    let (riders, savers) = (forecast(ridership.riders), forecast(ridership.riders_saving_time()));
    let mut reasons = vec![if line.new_trips >= 0.5 {
        let (new, saved) = (forecast(line.new_trips.round()), forecast(line.hours_saved()));
        format!(
            "{riders} riders use it. Of today's riders, {savers} save time, {saved} hours in all. The rest of the hours gained go to {new} new riders."
        )
    } else {
        format!("{riders} riders use it, and {savers} save time.")
    }];
    if ridership.savings.riders_slowed > 0.0 {
        reasons.push(format!(
            "{} riders take longer, since this routing does not pick the quickest way.",
            forecast(ridership.savings.riders_slowed)
        ));
    }
    if let Some(hop) = ridership.busiest_hop() {
        reasons.push(format!(
            "Its busiest link is {}, with {} riders.",
            title(network, &change.stops[hop..hop + 2]),
            forecast(ridership.hop_loads[hop])
        ));
    }
    let relieved = ridership.relieved_links().into_iter().take(3).map(|link| {
        let (name, fewer) = (title(network, &link.stations.ends()), link.before - link.after);
        format!("{name} ({} fewer riders, −{} %)", forecast(fewer), words::fixed(100.0 * fewer / link.before, 0))
    });
    let relieved = words::list(relieved, "and");
    if !relieved.is_empty() {
        reasons.push(format!("It most relieves {relieved}."));
    }
    let [before, after] = [before, after].map(|scores| words::fixed(100.0 * scores.transfers_per_trip, 0));
    reasons.push(match before == after {
        true => format!("Transfers stay at {before} in a hundred trips."),
        false => format!("Transfers go from {before} to {after} in a hundred trips."),
    });
    reasons
}

/// Returns each score's name, its values before and after, and the change. Lower is better in all.
pub fn score_rows(line: &Proposal) -> [[String; 4]; 4] {
    let (before, after) = (line.before, line.after);
    let row = |name: &str, before: f64, after: f64, show: fn(f64) -> String| {
        [name.to_owned(), show(before), show(after), percent_of(after - before, before)]
    };
    let precise = |value: f64| if value.abs() < 1e5 { words::fixed(value, 2) } else { words::rounded(value) };
    [
        row("Rider hours", before.rider_hours, after.rider_hours, |hours| {
            words::fixed(hours, usize::from(hours < 100.0))
        }),
        row("Transfers per trip", before.transfers_per_trip, after.transfers_per_trip, |transfers| {
            words::fixed(transfers, 3)
        }),
        row("Network efficiency", before.network_efficiency, after.network_efficiency, precise),
        row("Total efficiency", before.total_efficiency, after.total_efficiency, words::rounded),
    ]
}

/// Describes one leg of a trip, such as "Walk from Bank to Monument: 3 min, felt as 6".
pub fn leg(network: &Network, leg: &Leg) -> String {
    let [from, to] =
        [leg.stations[0], leg.stations[leg.stations.len() - 1]].map(|station| isolated(network.name(station)));
    let what = match &leg.mode {
        Mode::Walk => format!("Walk from {from} to {to}"),
        Mode::Feeder => format!("Take a bus or a car from {from} to {to}"),
        Mode::ToPlatform => format!("Reach the platform at {from}"),
        Mode::Change => format!("Change at {from}"),
        Mode::Wait => "Wait".to_owned(),
        Mode::Ride { lines } => {
            let name = |line: &RiddenLine| match *line {
                RiddenLine::Existing(line) => isolated(&network.lines()[line].name),
                RiddenLine::New => "the new line".to_owned(),
            };
            format!("Ride {} from {from} to {to}", words::list(lines.iter().map(name), "or"))
        }
        Mode::Unserved => "No train goes there, which counts as".to_owned(),
    };
    let (clock, felt) = (minutes(leg.minutes), minutes(leg.cost));
    if clock == felt { format!("{what}: {clock} min") } else { format!("{what}: {clock} min, felt as {felt}") }
}

/// Describes a trip, such as "38 min, 1 transfer", or "31 min, felt as 38, 1 transfer".
pub fn trip(trip: &Trip) -> String {
    let (clock, felt) = (minutes(trip.legs.iter().map(|leg| leg.minutes).sum()), minutes(trip.felt_minutes));
    let time = if clock == felt { format!("{felt} min") } else { format!("{clock} min, felt as {felt}") };
    let changes = match trip.transfers {
        _ if !trip.legs.iter().any(Leg::is_ride) => "no train".to_owned(),
        0 => "no transfer".to_owned(),
        count => words::count(count as usize, "transfer"),
    };
    format!("{time}, {changes}")
}

fn minutes(minutes: f64) -> String {
    words::fixed(minutes, usize::from(minutes < 9.95)).trim_end_matches(".0").to_owned()
}

/// Returns why the greedy's line is not listed beside the search's, if it is not.
pub fn greedy_failure(plan: &Plan, wording: Wording) -> Option<String> {
    // The fix is left out, since it is for a plan by the greedy alone.
    let cause = match plan.greedy_failure.as_ref()? {
        PlanError::NoLine(no_line) => no_line.cause(wording),
        other => other.to_string(),
    };
    Some(format!("The paper's greedy has no line to show. {cause}"))
}

/// Returns all that should be said beside a plan, once each.
pub fn warnings(plan: &Plan) -> Vec<String> {
    let mut warnings: Vec<String> = Vec::new();
    for warning in plan.proposals.iter().flat_map(|line| &line.warnings).map(ToString::to_string) {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    warnings.extend(greedy_failure(plan, Wording::Keys));
    warnings
}
