//! The last step of reading a network: merges each group of parts into one station, and renumbers the lines' stops.

use std::collections::{BTreeMap, BTreeSet};

use geo::{Centroid, MultiPoint};

use super::corrections;
use super::geometry::{project, round_position, unproject};
use super::raw::RawNetwork;
use super::stations::{JoinReason, Part, PartJoin, Stations, Trust};
use crate::city::{
    ByStation, ChoiceKey, Line, Network, Note, Position, RunningTime, Service, Station, StationId, StationPair, words,
};
use crate::import::context::ImportContext;
use crate::import::problem::quoted;
use crate::import::{Join, JoinedPart, Problems, names};

/// A link that is at most this many times as long as the shortest between its stations is on the same track.
const SAME_TRACK_RATIO: f64 = 1.15;

pub struct ImportedNetwork {
    pub network: Network,
    pub aliases: Vec<Alias>,
    origins: ByStation<Origin>,
}

/// Where a station comes from.
#[derive(Clone, Copy, Default)]
struct Origin {
    /// The index of the station's source, among the networks that were read.
    source: usize,
    trust: Trust,
    /// Whether the user split the station from another.
    is_kept_apart: bool,
}

impl ImportedNetwork {
    pub fn is_exact(&self, station: StationId) -> bool {
        self.origins[station].trust == Trust::Exact
    }

    /// Returns whether the files or the user say that two stations are no interchange.
    pub fn are_known_apart(&self, a: StationId, b: StationId) -> bool {
        let (a, b) = (self.origins[a], self.origins[b]);
        a.is_kept_apart || b.is_kept_apart || (a.source == b.source && a.trust != Trust::Guessed)
    }
}

/// A property's value, by which the demand may name a station.
pub struct Alias {
    pub property: String,
    pub value: String,
    pub station: StationId,
}

pub fn assemble(raw: RawNetwork, context: &mut ImportContext) -> Result<ImportedNetwork, Problems> {
    let RawNetwork { file, mut stations, mut lines } = raw;
    make_names_unique(&mut lines);
    stations.join_chosen(context);
    corrections::apply(&mut stations, &mut lines, context);
    let groups = stations.kept_groups();
    // A dropped part has no station.
    let mut station_of_part = vec![None; stations.parts.len()];
    let mut merged = Vec::new();
    for (station, group) in groups.iter().enumerate() {
        for &part in group {
            station_of_part[part] = Some(station);
        }
        merged.push(merge_parts(&parts_of(&stations, group)));
    }

    let mut reasons_by_station: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
    for &PartJoin { parts: [part, _], reason } in &stations.joins {
        if let Some(station) = station_of_part[part] {
            reasons_by_station.entry(station).or_default().insert(reason.text());
        }
    }
    let joins = reasons_by_station.iter().filter_map(|(&station, reasons)| {
        describe_join(&merged[station], &parts_of(&stations, &groups[station]), reasons)
    });
    report_joins(joins.collect(), context);

    for line in &mut lines {
        line.services = line.services.iter().filter_map(|service| renumber(service, &station_of_part)).collect();
    }
    lines.retain(|line| !line.services.is_empty());
    if stations.trust.iter().any(|&trust| trust != Trust::Exact) {
        equalize_shared_links(&mut lines);
    }

    // `Network::new` may reorder the stations, so the aliases find theirs by id.
    let ids: Vec<String> = merged.iter().map(|station| station.id.clone()).collect();
    let network = Network::new(merged, lines).map_err(|faults| Problems::of_network(&file, &faults))?;
    let mut origins: ByStation<Origin> = network.station_ids().map(|_| Origin::default()).collect();
    for (group, id) in groups.iter().zip(&ids) {
        let Some(station) = network.find(id) else { continue };
        let source = stations.parts[group[0]].source;
        let is_kept_apart = group.iter().any(|part| stations.kept_apart.contains(part));
        origins[station] = Origin { source, trust: stations.trust[source], is_kept_apart };
    }
    let mut aliases = Vec::new();
    for (part, station) in stations.parts.into_iter().zip(station_of_part) {
        let Some(station) = station.and_then(|station| network.find(&ids[station])) else { continue };
        aliases.push(Alias { property: "id".to_owned(), value: part.id, station });
        aliases.push(Alias { property: "name".to_owned(), value: part.name, station });
        aliases.extend(part.aliases.into_iter().map(|(property, value)| Alias { property, value, station }));
    }
    Ok(ImportedNetwork { network, aliases, origins })
}

/// Gives each line a name of its own, since clean files and parameters tell lines apart by name.
fn make_names_unique(lines: &mut [Line]) {
    let mut taken = BTreeSet::new();
    for line in lines {
        line.name = words::first_unused(&line.name, ", no. ", |name| taken.contains(name));
        taken.insert(line.name.clone());
    }
}

fn parts_of<'a>(stations: &'a Stations, group: &[usize]) -> Vec<&'a Part> {
    group.iter().map(|&part| &stations.parts[part]).collect()
}

/// Merges parts into one station. If there are parents among `all_parts`, they alone give the id, name and position.
fn merge_parts(all_parts: &[&Part]) -> Station {
    let parents: Vec<&Part> = all_parts.iter().copied().filter(|part| part.is_parent).collect();
    let main_parts = if parents.is_empty() { all_parts } else { &parents };
    let name = if let [only] = all_parts { only.name.clone() } else { joined_name(main_parts) };
    // A station listed once per line repeats its weight, while the halves of an interchange each have their own.
    let distinct_weights: BTreeSet<u64> = all_parts.iter().filter_map(|part| part.weight).map(f64::to_bits).collect();
    let weight = distinct_weights.into_iter().map(f64::from_bits).reduce(|a, b| a + b);
    Station { id: main_parts[0].id.clone(), name, position: centroid(main_parts), weight }
}

/// Joins up to three different names, such as "Bank / Monument".
fn joined_name(parts: &[&Part]) -> String {
    let mut seen = BTreeSet::new();
    let distinct = parts.iter().filter(|part| seen.insert(part.station_name_stem()));
    let names: Vec<&str> = distinct.map(|part| names::without_platform(&part.name)).take(20).collect();
    // "Bank (DLR)" adds nothing to "Bank".
    let extends_another =
        |name: &str| names.iter().any(|other| name.strip_prefix(other).is_some_and(|rest| rest.starts_with(' ')));
    names.iter().copied().filter(|name| !extends_another(name)).take(3).collect::<Vec<_>>().join(" / ")
}

fn centroid(parts: &[&Part]) -> Position {
    let first = parts[0].position;
    if parts.iter().all(|part| part.position == first) {
        return first;
    }
    let points: MultiPoint = parts.iter().map(|part| project(part.position, first)).collect();
    points.centroid().map_or(first, |centre| round_position(unproject(centre.into(), first)))
}

/// Describes a join for the review. Returns `None` for a parent with a single platform, which is not worth reporting.
fn describe_join(station: &Station, parts: &[&Part], reasons: &BTreeSet<&str>) -> Option<Join> {
    if parts.iter().filter(|part| !part.is_parent).count() < 2 {
        return None;
    }
    let span_km = parts.iter().map(|part| part.position.straight_km(parts[0].position)).fold(0.0, f64::max);
    Some(Join {
        name: station.name.clone(),
        parts: parts.iter().map(|part| JoinedPart { id: part.id.clone(), name: part.name.clone() }).collect(),
        reason: format!("{}, {} m apart", words::list(reasons, "and"), words::fixed(span_km * 1000.0, 0)),
    })
}

/// Reports the joins. An interchange gets a note of its own. Joins of platforms share one.
fn report_joins(joins: Vec<Join>, context: &mut ImportContext) {
    let note = |clause: String| Note::with_hint(clause, &[(ChoiceKey::Split, "")], "undoes that");
    let mut routine = Vec::new();
    for join in &joins {
        let is_guess = join.reason.contains(JoinReason::Proximity.text());
        if is_guess || join.name.contains(" / ") {
            let parts = quoted(join.parts.iter().map(|part| &part.name).collect::<BTreeSet<_>>(), "and");
            context.note(note(format!("Joined {parts} into one station: {}", join.reason)));
            context.review.in_doubt |= is_guess;
        } else {
            routine.push(&join.name);
        }
    }
    if !routine.is_empty() {
        let names = words::list(routine, "and");
        context.note(note(format!("Joined the parts of one name or parent at {names}")));
    }
    context.review.joins = joins;
}

/// Returns the service over stations instead of parts, or `None` if it never leaves one station. A link between two
/// parts of one station is added to the next link.
fn renumber(service: &Service, station_of_part: &[Option<usize>]) -> Option<Service> {
    let station_of = |part: StationId| station_of_part[part.index()].map(StationId::new);
    let first = station_of(*service.stations.first()?)?;
    let mut renumbered =
        Service { stations: vec![first], headway_minutes: service.headway_minutes, ..Service::default() };
    let (mut km_within_station, mut minutes_within_station) = (0.0, 0.0);
    for (link, (&part, &km)) in service.stations[1..].iter().zip(&service.lengths_km).enumerate() {
        let station = station_of(part)?;
        if renumbered.stations.last() == Some(&station) {
            km_within_station += km;
            minutes_within_station += service.running_time(link).minutes().unwrap_or(0.0);
        } else {
            renumbered.stations.push(station);
            renumbered.lengths_km.push(km + km_within_station);
            renumbered.bends.push(service.bends.get(link).cloned().unwrap_or_default());
            renumbered.running_times.push(match service.running_time(link) {
                RunningTime::Minutes(minutes) => RunningTime::Minutes(minutes + minutes_within_station),
                other => other,
            });
            (km_within_station, minutes_within_station) = (0.0, 0.0);
        }
    }
    (renumbered.stations.len() > 1).then_some(renumbered)
}

/// Gives the links on one track the length of the shortest. Lines on one track are each drawn a little differently. If
/// those differences were kept, riders who take the shortest route would change lines to save a few metres.
fn equalize_shared_links(lines: &mut [Line]) {
    let shortest = Service::shortest_links_km(lines.iter().flat_map(|line| &line.services));
    for service in lines.iter_mut().flat_map(|line| &mut line.services) {
        for (ends, km) in StationPair::along(&service.stations).zip(&mut service.lengths_km) {
            let shortest_km = shortest[&ends];
            if *km <= shortest_km * SAME_TRACK_RATIO {
                *km = shortest_km;
            }
        }
    }
}
