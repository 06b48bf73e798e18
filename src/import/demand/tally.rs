//! Matches names to stations, and counts every trip as used, same-station or unmatched.

use std::collections::BTreeSet;

use super::directory::Found;
use super::entries::Entries;
use super::lookup::Names;
use crate::city::{City, Gather, Network, Unmatched, words};
use crate::import::context::{ImportContext, same_text};
use crate::import::problem::quoted;
use crate::import::ranking::ranked;
use crate::import::{UnmatchedName, names};

/// Past this many, unmatched names are counted together.
const MAX_UNMATCHED: usize = 2000;

pub fn add<'a>(entries: &Entries<'a>, names: &Names<'a>, city: &mut City, context: &mut ImportContext) {
    let texts = &entries.names.texts;
    let translated = names.translate(texts);
    let chosen = chosen(texts, &translated, names, &city.network, context);
    // What the user matched is not looked for, so that it is no rival for another name's station.
    let open: Vec<&str> =
        translated.iter().zip(&chosen).map(|(text, it)| if it.is_some() { "" } else { *text }).collect();
    let found = names.directory.find(&open);
    let stations: Vec<Option<usize>> =
        chosen.iter().zip(&found).map(|(it, found)| it.or(found.map(Found::station))).collect();
    let mut unmatched: Vec<Option<f64>> = vec![None; texts.len()];
    for entry in &entries.list {
        match entry.ends.map(|name| stations[name as usize]) {
            [Some(origin), Some(destination)] if origin == destination => city.origin.same_station_trips += entry.trips,
            [Some(origin), Some(destination)] => city.demand.add(origin, destination, entry.trips),
            ends => {
                let share = if ends == [None, None] { entry.trips / 2.0 } else { entry.trips };
                for name in entry.ends.into_iter().filter(|&name| stations[name as usize].is_none()) {
                    *unmatched[name as usize].get_or_insert(0.0) += share;
                }
            }
        }
    }

    let alike = translated.iter().zip(&found).filter_map(|(text, found)| match found {
        Some(Found::Alike(station)) => Some(format!("“{text}” for “{}”", city.network.stations()[*station].name)),
        _ => None,
    });
    if let alike @ [_, ..] = alike.collect::<Vec<_>>().as_slice() {
        context.warn(format!("Took {} (--match NAME=STATION changes that).", words::list(alike, "and")));
    }
    if open.iter().zip(&found).any(|(text, found)| found.is_some() && names.directory.is_row_number(text)) {
        let risk = "Check that they agree, since those change with each export";
        context.warn(format!("Took the demand's numbers for the row numbers of the network's file. {risk}."));
    }
    let unmatched = unmatched.into_iter().enumerate().filter_map(|(at, it)| Some((at, it?)));
    let mut unmatched = ranked(unmatched, |(_, trips)| -trips);
    let taken: BTreeSet<usize> = stations.into_iter().flatten().gather();
    let rest = unmatched.split_off(unmatched.len().min(MAX_UNMATCHED));
    for (rank, (name, trips)) in unmatched.into_iter().enumerate() {
        let is_affordable = rank < names.directory.affordable() / 4;
        let likely = if is_affordable { names.directory.suggestions(translated[name], &taken) } else { Vec::new() };
        let suggestions = likely.into_iter().map(|station| city.network.stations()[station].id.clone()).collect();
        let name = if texts[name].is_empty() { "(blank)" } else { texts[name] }.to_owned();
        city.origin.unmatched.push(Unmatched { name: name.clone(), trips });
        context.review.unmatched.push(UnmatchedName { name, trips, suggestions });
    }
    if !rest.is_empty() {
        let name = format!("({})", words::count(rest.len(), "other name"));
        city.origin.unmatched.push(Unmatched { name, trips: rest.iter().map(|(_, trips)| trips).sum() });
    }
    if !city.origin.unmatched.is_empty() {
        let trips = words::fixed(city.origin.unmatched_trips(), 0);
        let names = quoted(city.origin.unmatched.iter().map(|it| &it.name), "or");
        context.warn(format!(
            "Left out {trips} trips, as no station matches {names} (--match NAME=STATION settles each)."
        ));
    }
}

/// The station that the user gave for each name, by the name itself or by what a lookup makes of it.
fn chosen(
    texts: &[&str],
    translated: &[&str],
    names: &Names,
    network: &Network,
    context: &mut ImportContext,
) -> Vec<Option<usize>> {
    let mut chosen = vec![None; texts.len()];
    for (name, target) in &context.choices.matches {
        let key = names::key(name);
        let tests: [&dyn Fn(usize) -> bool; 2] =
            [&|at| texts[at] == name, &|at| [texts[at], translated[at]].iter().any(|it| names::key(it) == key)];
        let meant = tests
            .iter()
            .map(|test| (0..texts.len()).filter(|&at| test(at)).collect::<Vec<_>>())
            .find(|it| !it.is_empty());
        match (meant, station(target, names, network)) {
            (Some(meant), Ok(station)) => meant.into_iter().for_each(|at| chosen[at] = Some(station)),
            (None, _) => {
                let known = quoted(texts.iter().copied().gather::<BTreeSet<_>>(), "and");
                context.reject("--match", format!("The demand has no name “{name}”. Its names are {known}."));
            }
            (_, Err(message)) => context.reject("--match", message),
        }
    }
    chosen
}

fn station(target: &str, names: &Names, network: &Network) -> Result<usize, String> {
    let stations = network.stations();
    let namesakes: Vec<usize> = (0..stations.len()).filter(|&it| same_text(&stations[it].name, target)).collect();
    match (network.index_of(target), namesakes.as_slice(), names.directory.find(&[target])[0]) {
        (Some(station), ..) | (_, &[station], _) | (_, [], Some(Found::Spelled(station))) => Ok(station),
        (_, [], _) => {
            let likely = names.directory.suggestions(target, &BTreeSet::new());
            let listed = if likely.is_empty() { (0..stations.len()).collect() } else { likely };
            let listed = quoted(listed.iter().map(|&it| &stations[it].name), "or");
            Err(format!("No station has the id or name “{target}”. Choose one, such as {listed}."))
        }
        _ => {
            let ids = quoted(namesakes.iter().map(|&it| &stations[it].id), "or");
            Err(format!("Several stations are named “{target}”. Give an id: {ids}."))
        }
    }
}
