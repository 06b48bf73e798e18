//! Decides which parts, such as platforms and the halves of an interchange, are one station.

use std::collections::{BTreeMap, BTreeSet};

use super::geometry::{FlatPoint, project};
use super::groups::Groups;
use super::point_index::{Nearby, PointIndex};
use crate::city::{Line, MAX_STATIONS, NetworkError, Position, Station};
use crate::import::context::{ImportContext, same_text};
use crate::import::names;
use crate::import::problem::quoted;

/// Parts with the same name are one station within this distance.
pub const SAME_NAME_KM: f64 = 0.4;
/// Stations with different names and lines are an interchange within this distance.
const INTERCHANGE_KM: f64 = 0.15;
/// A listed transfer that is longer than this is a walk between two stations.
const MAX_TRANSFER_KM: f64 = 0.5;
/// Including platforms and entrances.
pub const MAX_PARTS: usize = 20 * MAX_STATIONS;

/// One point of the files: a station, a platform, an entrance, or one line's half of an interchange.
pub struct Part {
    /// Empty if the file gives none.
    pub id: String,
    pub name: String,
    pub position: Position,
    pub weight: Option<f64>,
    /// Other properties and their values, by which the demand may name it.
    pub aliases: Vec<(String, String)>,
    /// Whether it stands for the whole station, and so gives it its id, name and position.
    pub is_parent: bool,
}

impl Part {
    /// The same for all platforms and entrances that are named after one station.
    pub fn station_name_stem(&self) -> String {
        names::stem(names::without_platform(&self.name))
    }
}

impl From<Station> for Part {
    fn from(Station { id, name, position, weight }: Station) -> Self {
        Self { id, name, position, weight, aliases: Vec::new(), is_parent: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum JoinReason {
    SameId,
    SameName,
    SameParent,
    ListedTransfer,
    /// The only reason that is a guess: the files do not say that the parts belong together.
    Proximity,
    UserChoice,
}

impl JoinReason {
    pub fn text(self) -> &'static str {
        match self {
            Self::SameId => "same id",
            Self::SameName => "same name",
            Self::SameParent => "same parent",
            Self::ListedTransfer => "listed transfer",
            Self::Proximity => "close together on different lines",
            Self::UserChoice => "your choice",
        }
    }
}

pub struct Stations {
    pub parts: Vec<Part>,
    /// One part of each join, and the reason for that join.
    pub joins: Vec<(usize, JoinReason)>,
    groups: Groups,
    /// Parts that no kept line serves.
    dropped: BTreeSet<usize>,
    /// Parts that the user split from their station.
    kept_apart: BTreeSet<usize>,
}

impl Stations {
    /// Each part starts as a station of its own, with a unique id.
    pub fn new(mut parts: Vec<Part>, context: &mut ImportContext) -> Self {
        make_ids_unique(&mut parts);
        let groups = Groups::new(parts.len());
        let mut stations =
            Self { parts, joins: Vec::new(), groups, dropped: BTreeSet::new(), kept_apart: BTreeSet::new() };
        for split in &context.choices.splits {
            let parts = stations.find_parts(split, "--split", context);
            stations.kept_apart.extend(parts);
        }
        stations
    }

    /// The part with this id, or else those with this name. Rejects the `flag` that gave the text if there are none.
    fn find_parts(&self, text: &str, flag: &str, context: &mut ImportContext) -> Vec<usize> {
        let is_half_of_joined_name = |part: &Part| {
            text.split(" / ").any(|half| names::key(names::without_platform(&part.name)) == names::key(half))
        };
        let found = self
            .parts_where(|part| part.id == text)
            .or_else(|| self.parts_where(|part| same_text(&part.name, text)))
            .or_else(|| self.parts_where(|part| same_text(&part.id, text)))
            .or_else(|| self.parts_where(is_half_of_joined_name));
        if found.is_none() {
            let names = quoted(self.parts.iter().map(|part| &part.name).collect::<BTreeSet<_>>(), "and");
            context.reject(flag, format!("No station has the id or name “{text}”. The stations are {names}."));
        }
        found.unwrap_or_default()
    }

    /// None if no part passes `test`.
    fn parts_where(&self, test: impl Fn(&Part) -> bool) -> Option<Vec<usize>> {
        let found: Vec<usize> = (0..self.parts.len()).filter(|&part| test(&self.parts[part])).collect();
        if found.is_empty() { None } else { Some(found) }
    }

    /// The part that represents the station of `part`.
    pub fn station_of(&self, part: usize) -> usize {
        self.groups.representative(part)
    }

    /// The parts of each station that was not dropped.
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

    /// The straight-line distance between two parts.
    pub fn km(&self, a: usize, b: usize) -> f64 {
        self.parts[a].position.straight_km(self.parts[b].position)
    }

    /// Makes two parts one station, unless the user keeps one apart. Returns whether that changed anything.
    pub fn join(&mut self, a: usize, b: usize, reason: JoinReason) -> bool {
        let is_new = !self.kept_apart.contains(&a) && !self.kept_apart.contains(&b) && self.groups.merge(a, b);
        if is_new {
            self.joins.push((a, reason));
        }
        is_new
    }

    /// Fails if that leaves far too many stations, before the slow work of ordering them.
    pub fn join_same_names(&mut self) -> Result<(), NetworkError> {
        // For each name, the first part of each station with that name.
        let mut first_parts: BTreeMap<String, PointIndex> = BTreeMap::new();
        for part in 0..self.parts.len() {
            if self.kept_apart.contains(&part) {
                continue;
            }
            let index = first_parts.entry(self.parts[part].station_name_stem()).or_default();
            if let Some(first) = index.nearest_within(self.flat_point(part), SAME_NAME_KM) {
                self.join(first.id, part, JoinReason::SameName);
            } else {
                index.insert(part, self.flat_point(part));
            }
        }
        let count = self.groups.members().len();
        if count > 2 * MAX_STATIONS { Err(NetworkError::TooManyStations { count }) } else { Ok(()) }
    }

    /// Joins by `transfers`, then by distance, but never two stops of one line.
    pub fn join_interchanges(&mut self, transfers: &[[usize; 2]], lines: &[Line]) {
        let mut lines_at = self.lines_by_station(lines);
        let mut candidates = Vec::new();
        for &[a, b] in transfers {
            if self.km(a, b) <= MAX_TRANSFER_KM {
                candidates.push((a, b, JoinReason::ListedTransfer));
            }
        }
        for (part, nearby) in self.nearby_pairs(&lines_at) {
            candidates.push((nearby.id, part, JoinReason::Proximity));
        }
        for (a, b, reason) in candidates {
            let (station_a, station_b) = (self.station_of(a), self.station_of(b));
            if lines_at[station_a].is_disjoint(&lines_at[station_b]) && self.join(a, b, reason) {
                lines_at[self.station_of(a)] = lines_at[station_a].union(&lines_at[station_b]).copied().collect();
            }
        }
    }

    /// The lines that call at each station, indexed by the part that represents it.
    fn lines_by_station(&self, lines: &[Line]) -> Vec<BTreeSet<usize>> {
        let mut lines_at = vec![BTreeSet::new(); self.parts.len()];
        for (index, line) in lines.iter().enumerate() {
            for &stop in line.services.iter().flat_map(|service| &service.stations) {
                lines_at[self.station_of(stop.index())].insert(index);
            }
        }
        lines_at
    }

    /// Pairs of served parts that are near enough to be an interchange, nearest first.
    fn nearby_pairs(&self, lines_at: &[BTreeSet<usize>]) -> Vec<(usize, Nearby)> {
        // "Bank" and "Bank (DLR)" may be as far apart as parts with the same name.
        let before_bracket: Vec<String> =
            self.parts.iter().map(|part| names::stem(part.name.split('(').next().unwrap_or_default())).collect();
        let mut index = PointIndex::default();
        let mut pairs = Vec::new();
        for part in (0..self.parts.len()).filter(|&part| !lines_at[self.station_of(part)].is_empty()) {
            let nearby = index.within(self.flat_point(part), SAME_NAME_KM);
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
        self.dropped = (0..self.parts.len()).filter(|&part| lines_at[self.station_of(part)].is_empty()).collect();
    }

    /// Applies the user's `--join`s, which override their `--split`s.
    pub fn join_chosen(&mut self, context: &mut ImportContext) {
        for [first, second] in &context.choices.joins {
            let mut parts_to_join = Vec::new();
            for text in [first, second] {
                let parts = self.find_parts(text, "--join", context);
                let is_ambiguous = parts.iter().any(|&part| self.station_of(part) != self.station_of(parts[0]));
                // The same name twice joins all stations with that name.
                if is_ambiguous && !same_text(first, second) {
                    let ids = quoted(parts.iter().map(|&part| &self.parts[part].id), "or");
                    context.reject("--join", format!("Several stations are named “{text}”. Give an id: {ids}."));
                }
                parts_to_join.extend(parts);
            }
            for &part in &parts_to_join {
                if self.groups.merge(parts_to_join[0], part) {
                    self.joins.push((part, JoinReason::UserChoice));
                }
            }
        }
    }
}

/// A part without an id gets one from its name. Repeats get `~2`, `~3` and so on.
fn make_ids_unique(parts: &mut [Part]) {
    let ids_in_files: BTreeSet<String> = parts.iter().map(|part| part.id.clone()).collect();
    let mut uses_by_id = BTreeMap::new();
    for part in parts {
        let base = if part.id.is_empty() { names::slug(&part.name) } else { part.id.clone() };
        let is_reserved = part.id.is_empty() && ids_in_files.contains(&base);
        let uses = uses_by_id.entry(base.clone()).or_insert(if is_reserved { 1 } else { 0 });
        *uses += 1;
        part.id = if *uses == 1 { base } else { format!("{base}~{uses}") };
    }
}
