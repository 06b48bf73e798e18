//! Matches the demand's names to stations, and counts every trip as used, same-station or unmatched.

use std::collections::BTreeSet;

use super::entries::{Entries, Entry};
use super::labels::match_labels;
use super::renamed;
use super::station_index::{Match, StationIndex};
use super::station_names::StationNames;
use crate::city::{ChoiceKey, City, DoubtKind, Flag, Network, Note, Prompt, StationId, Unmatched, words};
use crate::import::context::{ImportContext, same_text};
use crate::import::problem::quoted;
use crate::import::{UnmatchedName, names};

/// Past this many, unmatched names are counted together.
const MAX_UNMATCHED: usize = 2000;
/// Each guess from a name's trips reads all the rows, so only the busiest names get one.
const MAX_GUESSED_BY_TRIPS: usize = 12;
/// The greatest unmatched share of the trips that a few renamed stations can explain.
const MAX_UNMATCHED_SHARE: f64 = 0.15;

/// One of the demand's names for a station.
struct DemandName<'a> {
    text: &'a str,
    /// The name that a lookup table gives for `text`, or else `text` itself.
    looked_up: &'a str,
    station: Option<StationId>,
    /// The name's unmatched trips, or `None` if it has a station, or is in no row that the filters keep.
    unmatched_trips: Option<f64>,
}

pub fn add_trips<'a>(
    entries: &Entries<'a>,
    known: &StationNames<'a>,
    is_clean: bool,
    city: &mut City,
    context: &mut ImportContext,
) {
    let texts = &entries.names.texts;
    let mut names = Vec::new();
    for (&text, looked_up) in texts.iter().zip(known.apply_lookups(texts)) {
        names.push(DemandName { text, looked_up, station: None, unmatched_trips: None });
    }
    apply_user_matches(&mut names, known.index, &city.network, context);
    // A name that the user matched is blanked, so that it does not compete for another name's station.
    let texts: Vec<&str> = names.iter().map(|name| if name.station.is_some() { "" } else { name.looked_up }).collect();
    let matches = match_labels(&texts, &entries.list, known.index, &city.network, is_clean, context);
    apply_matches(&mut names, matches, known.index, &city.network, context);
    for entry in &entries.list {
        add_entry(entry, &mut names, city);
    }
    report_unmatched(&names, &entries.list, known.index, city, context);
}

/// Applies the user's matches. A `--match` may give the name itself, or what a lookup table makes of it.
fn apply_user_matches(names: &mut [DemandName], index: &StationIndex, network: &Network, context: &mut ImportContext) {
    for (given, target) in &context.choices.matches {
        let flag = Flag::matching(given, target);
        let mut meant: Vec<usize> = (0..names.len()).filter(|&name| names[name].text == given).collect();
        if meant.is_empty() {
            let key = names::key(given);
            let has_key = |name: &DemandName| names::key(name.text) == key || names::key(name.looked_up) == key;
            meant = (0..names.len()).filter(|&name| has_key(&names[name])).collect();
        }
        if meant.is_empty() {
            let known = quoted(names.iter().map(|name| name.text).collect::<BTreeSet<_>>(), "and");
            context.reject([flag], format!("The demand has no name “{given}”. Its names are {known}."));
            continue;
        }
        match find_station(target, index, network) {
            Ok(station) => {
                for name in meant {
                    names[name].station = Some(station);
                }
            }
            Err(message) => context.reject([flag], message),
        }
    }
}

/// Returns the station that the user means by `target`: an id, a name, or any other alias.
fn find_station(target: &str, index: &StationIndex, network: &Network) -> Result<StationId, String> {
    if let Some(station) = network.find(target) {
        return Ok(station);
    }
    let stations = network.stations();
    let named: Vec<StationId> = stations.keys().filter(|&station| same_text(&stations[station].name, target)).collect();
    if let [station] = *named {
        return Ok(station);
    }
    if !named.is_empty() {
        let ids = quoted(named.iter().map(|&station| &stations[station].id), "or");
        return Err(format!("Several stations are named “{target}”. Give an id: {ids}."));
    }
    if let [Some(Match::Exact(station))] = *index.match_all(&[target], None) {
        return Ok(station);
    }
    let mut examples = index.suggestions(target, &BTreeSet::new());
    if examples.is_empty() {
        examples = stations.keys().collect();
    }
    let examples = quoted(examples.iter().map(|&station| &stations[station].name), "or");
    Err(format!("No station has the id or name “{target}”. Choose one, such as {examples}."))
}

fn apply_matches(
    names: &mut [DemandName],
    matches: Vec<Option<Match>>,
    index: &StationIndex,
    network: &Network,
    context: &mut ImportContext,
) {
    let mut fuzzy_matches = Vec::new();
    let mut uses_row_numbers = false;
    for (name, found) in names.iter_mut().zip(matches) {
        let Some(found) = found else { continue };
        name.station = name.station.or(Some(found.station()));
        uses_row_numbers |= index.is_row_number(name.looked_up);
        if let Match::Fuzzy(station) = found {
            fuzzy_matches.push(format!("“{}” for “{}”", name.looked_up, network.stations()[station].name));
        }
    }
    if !fuzzy_matches.is_empty() {
        let clause = format!("Took {}", words::list(fuzzy_matches, "and"));
        context.warn(Note::of_guess(clause, ChoiceKey::Match, "NAME=STATION"));
    }
    if uses_row_numbers {
        let risk = "Check that they agree, since those change with each export";
        context.warn(format!("Took the demand's numbers for the row numbers of the network's file. {risk}."));
    }
}

fn add_entry(entry: &Entry, names: &mut [DemandName], city: &mut City) {
    let stations = (names[entry.origin as usize].station, names[entry.destination as usize].station);
    let mut add_unmatched = |name: u32, trips: f64| *names[name as usize].unmatched_trips.get_or_insert(0.0) += trips;
    match stations {
        (Some(origin), Some(destination)) if origin == destination => city.provenance.same_station_trips += entry.trips,
        (Some(origin), Some(destination)) => city.demand.add(origin.place(), destination.place(), entry.trips),
        (None, Some(_)) => add_unmatched(entry.origin, entry.trips),
        (Some(_), None) => add_unmatched(entry.destination, entry.trips),
        (None, None) => {
            add_unmatched(entry.origin, entry.trips / 2.0);
            add_unmatched(entry.destination, entry.trips / 2.0);
        }
    }
}

fn report_unmatched(
    names: &[DemandName],
    entries: &[Entry],
    index: &StationIndex,
    city: &mut City,
    context: &mut ImportContext,
) {
    let taken: BTreeSet<StationId> = names.iter().filter_map(|name| name.station).collect();
    let free: Vec<StationId> = city.network.served_stations().into_iter().filter(|it| !taken.contains(it)).collect();
    let trip_ends = city.demand.trip_ends();
    let with_trips: Vec<StationId> = city.network.station_ids().filter(|it| trip_ends[it.place()] > 0.0).collect();
    let mut unmatched: Vec<(u32, f64)> =
        names.iter().zip(0..).filter_map(|(name, id)| Some((id, name.unmatched_trips?))).collect();
    unmatched.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let rest = unmatched.split_off(unmatched.len().min(MAX_UNMATCHED));
    for (rank, (id, trips)) in unmatched.into_iter().enumerate() {
        let name = &names[id as usize];
        // Ranking suggestions is slower than fuzzy matching, so fewer names get them.
        let mut likely =
            if rank < index.max_fuzzy_names() / 4 { index.suggestions(name.looked_up, &taken) } else { Vec::new() };
        let station_of = |other: u32| names[other as usize].station;
        if rank < MAX_GUESSED_BY_TRIPS
            && let Some(by_trips) = renamed::likeliest_station(id, entries, station_of, &free, &with_trips, city)
        {
            likely.retain(|station| !taken.contains(station));
            if !likely.contains(&by_trips) {
                likely.insert(likely.len().min(1), by_trips);
            }
        }
        let suggestions = city.network.text_ids(&likely);
        let name = if name.text.is_empty() { "(blank)" } else { name.text };
        city.provenance.unmatched.push(Unmatched { name: name.to_owned(), trips });
        context.review.unmatched.push(UnmatchedName { name: name.to_owned(), trips, suggestions });
    }
    if !rest.is_empty() {
        let name = format!("({})", words::count(rest.len(), "other name"));
        city.provenance.unmatched.push(Unmatched { name, trips: rest.iter().map(|(_, trips)| trips).sum() });
    }
    if !city.provenance.unmatched.is_empty() {
        let trips = words::fixed(city.provenance.unmatched_trips(), 0);
        let names = quoted(city.provenance.unmatched.iter().map(|unmatched| &unmatched.name), "or");
        let clause = format!("Left out {trips} trips, as no station matches {names}");
        context.warn(Note::with_hint(clause, &[(ChoiceKey::Match, "NAME=STATION")], "settles each"));
        let share = city.provenance.unmatched_trips() / (city.provenance.unmatched_trips() + city.demand.total());
        if share > MAX_UNMATCHED_SHARE {
            let names = quoted(city.provenance.unmatched.iter().take(3).map(|unmatched| &unmatched.name), "and");
            let percent = words::fixed(100.0 * share, 0);
            let finding = format!("{percent} % of the trips are left out, at names such as {names}.");
            let prompt = Prompt::new("Match each to its station", ChoiceKey::Match, "NAME=STATION");
            context.doubt(DoubtKind::Unmatched, "", Note::with_prompt(&finding, &prompt), Vec::new());
        }
    }
}
