//! Decides which parts, such as platforms and the halves of an interchange, are one station.

use std::collections::{BTreeMap, BTreeSet};

use super::geometry::{FlatPoint, project};
use super::groups::Groups;
use super::part::make_ids_unique;
pub use super::part::{JoinReason, Part, PartJoin, Trust};
use super::point_index::{Nearby, PointIndex};
use crate::city::{ChoiceKey, Flag, Line, MAX_STATIONS, NetworkError, Position, words};
use crate::import::context::{ImportContext, same_text};
use crate::import::names;
use crate::import::problem::quoted;

/// Parts with the same name are one station within this distance.
pub const SAME_NAME_KM: f64 = 0.4;
/// Stations with different names and lines are an interchange within this distance.
const INTERCHANGE_KM: f64 = 0.15;
/// A listed transfer that is longer than this is a walk between two stations.
const MAX_TRANSFER_KM: f64 = 0.5;
/// The most parts, including platforms and entrances.
pub const MAX_PARTS: usize = 20 * MAX_STATIONS;

pub struct Stations {
    pub parts: Vec<Part>,
    pub joins: Vec<PartJoin>,
    /// The trust in each source.
    pub trust: Vec<Trust>,
    /// Pairs of parts between which the files forbid a transfer.
    pub forbidden: Vec<[usize; 2]>,
    groups: Groups,
    /// Parts that no kept line serves.
    dropped: BTreeSet<usize>,
    /// Parts that the user split from their station.
    pub kept_apart: BTreeSet<usize>,
}

impl Stations {
    /// Makes each part a station of its own, with a unique id.
    pub fn new(mut parts: Vec<Part>, trust: Trust, context: &ImportContext) -> Self {
        make_ids_unique(&mut parts);
        let groups = Groups::new(parts.len());
        let (joins, forbidden, dropped, kept_apart) = Default::default();
        let mut stations = Self { parts, joins, trust: vec![trust], forbidden, groups, dropped, kept_apart };
        for split in &context.choices.splits {
            let parts = stations.parts_called(split);
            stations.kept_apart.extend(parts);
        }
        stations
    }

    /// Returns the part with this id, or else those with this name.
    fn parts_called(&self, text: &str) -> Vec<usize> {
        let is_half_of_joined_name = |part: &Part| {
            text.split(" / ").any(|half| names::key(names::without_platform(&part.name)) == names::key(half))
        };
        self.parts_where(|part| part.id == text)
            .or_else(|| self.parts_where(|part| same_text(&part.name, text)))
            .or_else(|| self.parts_where(|part| same_text(&part.id, text)))
            .or_else(|| self.parts_where(is_half_of_joined_name))
            .unwrap_or_default()
    }

    /// Returns the parts that `text` names. It rejects the `flag` that gave the text if there are none.
    fn find_parts(&self, text: &str, flag: &Flag, context: &mut ImportContext) -> Vec<usize> {
        let found = self.parts_called(text);
        if found.is_empty() {
            let names = quoted(self.parts.iter().map(|part| &part.name).collect::<BTreeSet<_>>(), "and");
            context
                .reject([flag.clone()], format!("No station has the id or name “{text}”. The stations are {names}."));
        }
        found
    }

    /// Returns the part that represents the one station which the user means.
    pub fn find_station(&self, text: &str, flag: &Flag, context: &mut ImportContext) -> Option<usize> {
        let parts = self.find_parts(text, flag, context);
        self.reject_if_several(&parts, text, flag, context);
        Some(self.station_of(*parts.first()?))
    }

    fn reject_if_several(&self, parts: &[usize], text: &str, flag: &Flag, context: &mut ImportContext) {
        if parts.iter().any(|&part| self.station_of(part) != self.station_of(parts[0])) {
            let ids = quoted(parts.iter().map(|&part| &self.parts[part].id), "or");
            context.reject([flag.clone()], format!("Several stations are named “{text}”. Give an id: {ids}."));
        }
    }

    /// Returns the parts that pass `test`, or `None` if none does.
    fn parts_where(&self, test: impl Fn(&Part) -> bool) -> Option<Vec<usize>> {
        let found: Vec<usize> = (0..self.parts.len()).filter(|&part| test(&self.parts[part])).collect();
        if found.is_empty() { None } else { Some(found) }
    }

    /// Returns the part that represents the station of `part`.
    pub fn station_of(&self, part: usize) -> usize {
        self.groups.representative(part)
    }

    /// Returns the parts of each station that was not dropped.
    pub fn kept_groups(&self) -> Vec<Vec<usize>> {
        let mut groups = self.groups.members();
        groups.retain(|group| group.iter().any(|part| !self.dropped.contains(part)));
        groups
    }

    pub fn positions(&self) -> Vec<Position> {
        self.parts.iter().map(|part| part.position).collect()
    }

    fn flat_point(&self, part: usize) -> FlatPoint {
        project(self.parts[part].position, self.parts[0].position)
    }

    /// Returns the straight-line distance between two parts.
    pub fn km(&self, a: usize, b: usize) -> f64 {
        self.parts[a].position.straight_km(self.parts[b].position)
    }

    /// Makes two parts one station, unless the user keeps one apart. Returns whether that changed anything.
    pub fn join(&mut self, a: usize, b: usize, reason: JoinReason) -> bool {
        let stations = [self.station_of(a), self.station_of(b)];
        let is_forbidden = |pair: &[usize; 2]| {
            let [first, second] = pair.map(|part| self.station_of(part));
            stations == [first, second] || stations == [second, first]
        };
        let may_join =
            !self.kept_apart.contains(&a) && !self.kept_apart.contains(&b) && !self.forbidden.iter().any(is_forbidden);
        let is_new = may_join && self.groups.merge(a, b);
        if is_new {
            self.joins.push(PartJoin { parts: [a, b], reason });
        }
        is_new
    }

    /// Joins nearby parts that have the same name. Fails if that leaves far too many stations, before the slow work of
    /// ordering them.
    pub fn join_same_names(&mut self) -> Result<(), NetworkError> {
        // For each name, this holds the first part of each station with that name.
        let mut first_parts: BTreeMap<String, PointIndex> = BTreeMap::new();
        for part in 0..self.parts.len() {
            if self.kept_apart.contains(&part) {
                continue;
            }
            let index = first_parts.entry(self.parts[part].station_name_stem()).or_default();
            if let Some(first) = index.nearest_within(self.flat_point(part), self.same_name_km()) {
                self.join(first.id, part, JoinReason::SameName);
            } else {
                index.insert(part, self.flat_point(part));
            }
        }
        let count = self.groups.members().len();
        if count > 2 * MAX_STATIONS { Err(NetworkError::TooManyStations { count }) } else { Ok(()) }
    }

    fn same_name_km(&self) -> f64 {
        if self.trust == [Trust::ListsTransfers] { INTERCHANGE_KM } else { SAME_NAME_KM }
    }

    /// Separates namesakes that are a street or more apart on lines which meet at the next stop, and returns their
    /// names. Nobody would change there, and cities that have such pairs treat them as two stations.
    pub fn separate_parallel_namesakes(&mut self, lines: &[Line]) -> Vec<String> {
        let mut next_stops: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        for (line, service) in
            lines.iter().enumerate().flat_map(|(index, line)| line.services.iter().map(move |it| (index, it)))
        {
            for link in service.stations.windows(2) {
                next_stops.entry(link[0].index()).or_default().push((line, link[1].index()));
                next_stops.entry(link[1].index()).or_default().push((line, link[0].index()));
            }
        }
        let next = |part: usize| next_stops.get(&part).into_iter().flatten();
        let is_parallel = |join: &PartJoin| {
            let [a, b] = join.parts;
            let share_line = || next(a).any(|(line, _)| next(b).any(|(other, _)| line == other));
            let meet = || next(a).any(|&(_, stop)| next(b).any(|&(_, other)| self.km(stop, other) <= INTERCHANGE_KM));
            join.reason == JoinReason::SameName && self.km(a, b) > INTERCHANGE_KM && !share_line() && meet()
        };
        let parted: Vec<[usize; 2]> =
            self.joins.iter().filter(|join| is_parallel(join)).map(|join| join.parts).collect();
        if !parted.is_empty() {
            self.joins.retain(|join| !parted.contains(&join.parts));
            self.forbidden.extend(&parted);
            self.regroup();
        }
        parted.iter().map(|&[part, _]| self.parts[part].name.clone()).collect()
    }

    fn regroup(&mut self) {
        self.groups = Groups::new(self.parts.len());
        for &PartJoin { parts: [a, b], .. } in &self.joins {
            self.groups.merge(a, b);
        }
    }

    /// Adds the parts of another network, from `file`, after these. Those whose ids are taken get new ones.
    pub fn append(&mut self, mut other: Self, file: &str) {
        let (offset, source) = (self.parts.len(), self.trust.len());
        let mut ids: BTreeSet<String> = self.parts.iter().map(|part| part.id.clone()).collect();
        for part in &mut other.parts {
            part.source = source;
            part.aliases.push((format!("id in {file}"), part.id.clone()));
            part.id = words::first_unused(&part.id, "~", |id| ids.contains(id));
            ids.insert(part.id.clone());
        }
        let moved = |pair: [usize; 2]| pair.map(|part| offset + part);
        self.parts.append(&mut other.parts);
        self.trust.append(&mut other.trust);
        self.joins.extend(other.joins.into_iter().map(|join| PartJoin { parts: moved(join.parts), ..join }));
        self.forbidden.extend(other.forbidden.into_iter().map(moved));
        self.dropped.extend(other.dropped.into_iter().map(|part| offset + part));
        self.kept_apart.extend(other.kept_apart.into_iter().map(|part| offset + part));
        self.regroup();
    }

    /// Joins the stations of different networks where they meet.
    pub fn join_sources(&mut self, lines: &[Line]) {
        let lines_at = self.lines_by_station(lines);
        let mut candidates = Vec::new();
        for (part, nearby) in self.nearby_pairs(&lines_at) {
            let (a, b) = (&self.parts[nearby.id], &self.parts[part]);
            if a.source != b.source {
                let is_same_name = a.station_name_stem() == b.station_name_stem();
                candidates.push((
                    nearby.id,
                    part,
                    if is_same_name { JoinReason::SameName } else { JoinReason::Proximity },
                ));
            }
        }
        self.join_across_lines(candidates, lines_at);
    }

    /// Joins by `transfers`, then by distance, but never two stops of one line.
    pub fn join_interchanges(&mut self, transfers: &[[usize; 2]], lines: &[Line]) {
        let lines_at = self.lines_by_station(lines);
        let mut candidates = Vec::new();
        for &[a, b] in transfers {
            if self.km(a, b) <= MAX_TRANSFER_KM {
                candidates.push((a, b, JoinReason::ListedTransfer));
            }
        }
        for (part, nearby) in self.nearby_pairs(&lines_at) {
            candidates.push((nearby.id, part, JoinReason::Proximity));
        }
        self.join_across_lines(candidates, lines_at);
    }

    fn join_across_lines(&mut self, candidates: Vec<(usize, usize, JoinReason)>, mut lines_at: Vec<BTreeSet<usize>>) {
        for (a, b, reason) in candidates {
            let (station_a, station_b) = (self.station_of(a), self.station_of(b));
            if lines_at[station_a].is_disjoint(&lines_at[station_b]) && self.join(a, b, reason) {
                lines_at[self.station_of(a)] = lines_at[station_a].union(&lines_at[station_b]).copied().collect();
            }
        }
    }

    /// Returns the lines that call at each station, indexed by the part that represents it.
    fn lines_by_station(&self, lines: &[Line]) -> Vec<BTreeSet<usize>> {
        let mut lines_at = vec![BTreeSet::new(); self.parts.len()];
        for (index, line) in lines.iter().enumerate() {
            for &stop in line.services.iter().flat_map(|service| &service.stations) {
                lines_at[self.station_of(stop.index())].insert(index);
            }
        }
        lines_at
    }

    /// Returns pairs of served parts that are near enough to be an interchange, nearest first.
    fn nearby_pairs(&self, lines_at: &[BTreeSet<usize>]) -> Vec<(usize, Nearby)> {
        // "Bank" and "Bank (DLR)" may be as far apart as parts with the same name.
        let before_bracket: Vec<String> =
            self.parts.iter().map(|part| names::stem(part.name.split('(').next().unwrap_or_default())).collect();
        let mut index = PointIndex::default();
        let mut pairs = Vec::new();
        for part in (0..self.parts.len()).filter(|&part| !lines_at[self.station_of(part)].is_empty()) {
            let nearby = index.within(self.flat_point(part), self.same_name_km());
            // Many parts of one station at one spot would make the search quadratic.
            let is_duplicate = nearby
                .first()
                .is_some_and(|other| other.km <= 0.01 && self.station_of(other.id) == self.station_of(part));
            if !is_duplicate {
                index.insert(part, self.flat_point(part));
            }
            let is_close =
                |other: &Nearby| other.km <= INTERCHANGE_KM || before_bracket[other.id] == before_bracket[part];
            pairs.extend(nearby.into_iter().filter(is_close).take(16).map(|other| (part, other)));
        }
        pairs.sort_by(|(_, a), (_, b)| a.km.total_cmp(&b.km));
        pairs
    }

    pub fn drop_unserved(&mut self, lines: &[Line]) {
        let lines_at = self.lines_by_station(lines);
        self.drop_where(|station| lines_at[station].is_empty());
    }

    /// Drops the stations that pass `test`, which takes the part that represents a station.
    pub fn drop_where(&mut self, test: impl Fn(usize) -> bool) {
        let parts: Vec<usize> = (0..self.parts.len()).filter(|&part| test(self.station_of(part))).collect();
        self.dropped.extend(parts);
    }

    /// Applies the user's `--join`s, which override their `--split`s.
    pub fn join_chosen(&mut self, context: &mut ImportContext) {
        // A split is applied to each network alone, where it need not be found.
        for split in &context.choices.splits {
            self.find_parts(split, &Flag::new(ChoiceKey::Split, split), context);
        }
        for [first, second] in &context.choices.joins {
            let flag = Flag::of_pair(ChoiceKey::Join, [first, second]);
            let mut parts_to_join = Vec::new();
            for text in [first, second] {
                let parts = self.find_parts(text, &flag, context);
                // The same name twice joins all stations with that name.
                if !same_text(first, second) {
                    self.reject_if_several(&parts, text, &flag, context);
                }
                parts_to_join.extend(parts);
            }
            for &part in &parts_to_join {
                if self.groups.merge(parts_to_join[0], part) {
                    self.joins.push(PartJoin { parts: [parts_to_join[0], part], reason: JoinReason::UserChoice });
                }
            }
        }
    }
}
