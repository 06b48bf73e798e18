//! Parts and the lines over them, to a network.

use std::collections::{BTreeMap, BTreeSet};

use super::stations::{NEARNESS, Part, Stations};
use crate::city::{Gather, Line, Network, Position, Service, Station, words};
use crate::import::context::ImportContext;
use crate::import::problem::quoted;
use crate::import::{Join, JoinedPart, Problem, Problems, names};

/// A link that is at most this many times the shortest between its stations is the same track.
const SAME_TRACK: f64 = 1.15;

/// A property's value, by which demand may name a station.
pub struct Alias {
    pub property: String,
    pub value: String,
    pub station: usize,
}

#[derive(PartialEq)]
pub enum Lengths {
    /// By the file itself, so they stay as they are.
    Given,
    /// Along drawn track.
    Measured,
}

pub fn assemble(
    file: &str,
    mut stations: Stations,
    mut lines: Vec<Line>,
    lengths: Lengths,
    context: &mut ImportContext,
) -> Result<(Network, Vec<Alias>), Problems> {
    stations.join_chosen(context);
    let mut groups = stations.groups.all();
    groups.retain(|group| group.iter().any(|part| !stations.dropped.contains(part)));
    let mut station_of = vec![usize::MAX; stations.parts.len()];
    for (station, group) in groups.iter().enumerate() {
        group.iter().for_each(|&part| station_of[part] = station);
    }
    let parts = |group: &[usize]| group.iter().map(|&part| &stations.parts[part]).collect::<Vec<_>>();
    let whole: Vec<Station> = groups.iter().map(|group| station(&parts(group))).collect();
    let mut reasons: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for (part, reason) in &stations.reasons {
        reasons.entry(station_of[*part]).or_default().insert(reason);
    }
    let joins =
        reasons.iter().filter_map(|(&station, reasons)| join(whole.get(station)?, &parts(&groups[station]), reasons));
    report(joins.collect(), context);
    for line in &mut lines {
        line.services = line.services.iter().filter_map(|service| renumbered(service, &station_of)).collect();
    }
    lines.retain(|line| !line.services.is_empty());
    if lengths == Lengths::Measured {
        share_lengths(&mut lines);
    }
    let ids: Vec<String> = whole.iter().map(|station| station.id.clone()).collect();
    let network = Network::new(whole, lines)
        .map_err(|faults| Problems(faults.iter().map(|fault| Problem::new(file, "", fault)).collect()))?;
    let mut aliases = Vec::new();
    for (part, station) in stations.parts.into_iter().zip(station_of) {
        let Some(station) = ids.get(station).and_then(|id| network.index_of(id)) else { continue };
        let own = [("id".to_owned(), part.id), ("name".to_owned(), part.name)];
        aliases.extend(own.into_iter().chain(part.aliases).map(|(property, value)| Alias { property, value, station }));
    }
    Ok((network, aliases))
}

/// Lines on one track are each drawn a little differently. Were those metres kept, riders who take the shortest route
/// would change lines to save them.
fn share_lengths(lines: &mut [Line]) {
    let shortest = Service::shortest_links(lines.iter().flat_map(|line| &line.services));
    for service in lines.iter_mut().flat_map(|line| &mut line.services) {
        for (link, km) in service.stations.windows(2).zip(&mut service.lengths_km) {
            let least = shortest[&(link[0].min(link[1]), link[0].max(link[1]))];
            if *km <= least * SAME_TRACK {
                *km = least;
            }
        }
    }
}

fn station(all: &[&Part]) -> Station {
    let has_parent = all.iter().any(|part| part.is_parent);
    let parts: Vec<&Part> = all.iter().copied().filter(|part| part.is_parent == has_parent).collect();
    let mut seen = BTreeSet::new();
    let names = parts.iter().map(|part| if all.len() > 1 { names::without_platform(&part.name) } else { &part.name });
    let names: Vec<&str> = names.filter(|name| seen.insert(names::stem(name))).take(20).collect();
    // "Bank" covers "Bank (DLR)".
    let is_covered =
        |name: &str| names.iter().any(|other| name.strip_prefix(other).is_some_and(|it| it.starts_with(' ')));
    let names: Vec<&str> = names.iter().copied().filter(|name| !is_covered(name)).take(3).collect();
    let first = parts[0].position;
    let mean = |axis: usize| parts.iter().map(|it| it.position.flat_km(first)[axis]).sum::<f64>() / parts.len() as f64;
    let is_one_spot = parts.iter().all(|part| part.position == first);
    // A station listed once per line repeats its figure; the halves of an interchange each have their own.
    let weights: BTreeSet<u64> = all.iter().filter_map(|part| part.weight).map(f64::to_bits).gather();
    Station {
        id: parts[0].id.clone(),
        name: names.join(" / "),
        position: if is_one_spot { first } else { rounded(first.moved_km([mean(0), mean(1)])) },
        weight: weights.into_iter().map(f64::from_bits).reduce(|a, b| a + b),
    }
}

/// To a centimetre, which also hides the last bits in which machines differ.
pub fn rounded(Position { lon, lat }: Position) -> Position {
    Position { lon: (lon * 1e7).round() / 1e7, lat: (lat * 1e7).round() / 1e7 }
}

/// None for a parent with a single platform.
fn join(station: &Station, parts: &[&Part], reasons: &BTreeSet<&str>) -> Option<Join> {
    let platforms = || parts.iter().filter(|part| !part.is_parent);
    platforms().nth(1)?;
    let span = parts.iter().map(|part| part.position.crow_km(parts[0].position)).fold(0.0, f64::max);
    Some(Join {
        name: station.name.clone(),
        parts: parts.iter().map(|part| JoinedPart { id: part.id.clone(), name: part.name.clone() }).collect(),
        reason: format!("{}, {} m apart", words::list(reasons, "and"), words::fixed(span * 1000.0, 0)),
    })
}

fn report(joins: Vec<Join>, context: &mut ImportContext) {
    let (interchanges, plain): (Vec<&Join>, Vec<&Join>) =
        joins.iter().partition(|join| join.name.contains(" / ") || join.reason.contains(NEARNESS));
    for join in interchanges {
        let parts = quoted(join.parts.iter().map(|part| &part.name).gather::<BTreeSet<_>>(), "and");
        context.note(format!("Joined {parts} into one station: {} (--split undoes that).", join.reason));
        context.review.in_doubt |= join.reason.contains(NEARNESS);
    }
    if !plain.is_empty() {
        let names = words::list(plain.iter().map(|join| &join.name), "and");
        context.note(format!("Joined the parts of one name or parent at {names} (--split undoes that)."));
    }
    context.review.joins = joins;
}

/// A link between two parts of one station becomes part of the next link.
fn renumbered(service: &Service, station_of: &[usize]) -> Option<Service> {
    let first = station_of[*service.stations.first()?];
    let mut whole = Service { stations: vec![first], lengths_km: Vec::new(), bends: Vec::new() };
    let mut within_km = 0.0;
    for (link, (_, part, km)) in service.links().enumerate() {
        if whole.stations.last() == Some(&station_of[part]) {
            within_km += km;
        } else {
            whole.stations.push(station_of[part]);
            whole.lengths_km.push(km + std::mem::take(&mut within_km));
            whole.bends.push(service.bends.get(link).cloned().unwrap_or_default());
        }
    }
    (whole.stations.len() > 1).then_some(whole)
}
