//! The parts of stations, and which of them are one.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::{Grid, Point};
use super::groups::Groups;
use crate::city::{Gather, Line, MAX_STATIONS, NetworkFault, Position, Station};
use crate::import::context::{ImportContext, same_text};
use crate::import::names;
use crate::import::problem::quoted;
use crate::import::ranking::ranked;

/// Platforms and entrances of one name lie within this.
pub const NAMESAKE_KM: f64 = 0.4;
/// Stations of different names and lines are an interchange within this.
const NEIGHBOUR_KM: f64 = 0.15;
/// A listed transfer that is longer than this is a walk between two stations.
const TRANSFER_KM: f64 = 0.5;
/// Platforms, entrances and all.
pub const MAX_PARTS: usize = 20 * MAX_STATIONS;

/// A station, or a platform, an entrance or one line's half of one.
pub struct Part {
    /// Empty if the file gives none.
    pub id: String,
    pub name: String,
    pub position: Position,
    pub weight: Option<f64>,
    /// What else demand may call it: properties and their values.
    pub aliases: Vec<(String, String)>,
    /// Whether it stands for the whole station, and so gives it its id, name and position.
    pub is_parent: bool,
}

impl From<Station> for Part {
    fn from(Station { id, name, position, weight }: Station) -> Self {
        Self { id, name, position, weight, aliases: Vec::new(), is_parent: false }
    }
}

pub struct Stations {
    pub parts: Vec<Part>,
    pub groups: Groups,
    /// A part of each join, and the reason for it.
    pub reasons: Vec<(usize, String)>,
    /// Parts that no kept line serves.
    pub dropped: BTreeSet<usize>,
    kept_apart: BTreeSet<usize>,
}

impl Stations {
    /// Gives each part an id of its own.
    pub fn new(mut parts: Vec<Part>, context: &mut ImportContext) -> Self {
        let given: BTreeSet<String> = parts.iter().map(|part| part.id.clone()).gather();
        let mut uses = BTreeMap::new();
        for part in &mut parts {
            let base = if part.id.is_empty() { names::slug(&part.name) } else { part.id.clone() };
            let used = uses.entry(base.clone()).or_insert(usize::from(part.id.is_empty() && given.contains(&base)));
            *used += 1;
            part.id = if *used == 1 { base } else { format!("{base}~{used}") };
        }
        let groups = Groups::new(parts.len());
        let mut stations =
            Self { parts, groups, reasons: Vec::new(), dropped: BTreeSet::new(), kept_apart: BTreeSet::new() };
        for split in &context.choices.splits {
            let named = stations.named(split, "--split", context);
            stations.kept_apart.extend(named);
        }
        stations
    }

    /// The part with this id, or else those with this name.
    fn named(&self, text: &str, flag: &str, context: &mut ImportContext) -> Vec<usize> {
        let tests: [&dyn Fn(&Part) -> bool; 4] = [
            &|part| part.id == text,
            &|part| same_text(&part.name, text),
            &|part| same_text(&part.id, text),
            &|part| text.split(" / ").any(|half| names::key(names::without_platform(&part.name)) == names::key(half)),
        ];
        let mut found = tests.iter().map(|test| (0..self.parts.len()).filter(|&it| test(&self.parts[it])).collect());
        found.find(|parts: &Vec<usize>| !parts.is_empty()).unwrap_or_else(|| {
            let names = quoted(self.parts.iter().map(|part| &part.name).gather::<BTreeSet<_>>(), "and");
            context.reject(flag, format!("No station has the id or name “{text}”. The stations are {names}."));
            Vec::new()
        })
    }

    pub fn positions(&self) -> Vec<Position> {
        self.parts.iter().map(|part| part.position).collect()
    }

    fn point(&self, part: usize) -> Point {
        self.parts[part].position.flat_km(self.parts[0].position)
    }

    pub fn km(&self, a: usize, b: usize) -> f64 {
        self.parts[a].position.crow_km(self.parts[b].position)
    }

    /// Makes two parts one station, unless the user keeps one apart. Returns whether that changed anything.
    pub fn join(&mut self, a: usize, b: usize, cause: &str) -> bool {
        let is_new = !self.kept_apart.contains(&a) && !self.kept_apart.contains(&b) && self.groups.unite(a, b);
        if is_new {
            self.reasons.push((a, cause.to_owned()));
        }
        is_new
    }

    /// Fails if there are far too many stations, before the slow work of ordering them.
    pub fn join_namesakes(&mut self) -> Result<(), NetworkFault> {
        let mut firsts: BTreeMap<String, Grid> = BTreeMap::new();
        for part in (0..self.parts.len()).filter(|part| !self.kept_apart.contains(part)).collect::<Vec<_>>() {
            let name = names::stem(names::without_platform(&self.parts[part].name));
            let firsts = firsts.entry(name).or_insert_with(|| Grid::new(NAMESAKE_KM, []));
            match firsts.near(self.point(part), NAMESAKE_KM).first() {
                Some(&(first, _)) => drop(self.join(first, part, "same name")),
                None => firsts.insert(part, self.point(part)),
            }
        }
        let count = self.groups.all().len();
        if count > 2 * MAX_STATIONS { Err(NetworkFault::TooManyStations(count)) } else { Ok(()) }
    }

    /// Joins by `transfers`, then by distance, but never two stops of one line.
    pub fn join_interchanges(&mut self, transfers: &[[usize; 2]], lines: &[Line]) {
        let mut served = vec![BTreeSet::new(); self.parts.len()];
        for (index, line) in lines.iter().enumerate() {
            for &stop in line.services.iter().flat_map(|service| &service.stations) {
                served[self.groups.of(stop)].insert(index);
            }
        }
        let stops = (0..self.parts.len()).filter(|&part| !served[self.groups.of(part)].is_empty());
        let (mut grid, mut near) = (Grid::new(NAMESAKE_KM, []), Vec::new());
        // "Bank" and "Bank (DLR)" are namesakes, unless one line calls at both.
        let bare: Vec<String> =
            self.parts.iter().map(|it| names::stem(it.name.split('(').next().unwrap_or(""))).collect();
        for stop in stops {
            let others = grid.near(self.point(stop), NAMESAKE_KM);
            if others.first().is_none_or(|&(other, km)| km > 0.01 || self.groups.of(other) != self.groups.of(stop)) {
                grid.insert(stop, self.point(stop));
            }
            let others = others.into_iter().filter(|&(other, km)| km <= NEIGHBOUR_KM || bare[other] == bare[stop]);
            near.extend(others.take(16).map(|(other, km)| (km, [other, stop])));
        }
        let near = ranked(near, |(km, _)| *km);
        let listed =
            transfers.iter().filter(|&&[a, b]| self.km(a, b) <= TRANSFER_KM).map(|&pair| (pair, "listed transfer"));
        let pairs: Vec<_> = listed.chain(near.into_iter().map(|(_, pair)| (pair, NEARNESS))).collect();
        for ([a, b], cause) in pairs {
            let groups = [a, b].map(|part| self.groups.of(part));
            if served[groups[0]].is_disjoint(&served[groups[1]]) && self.join(a, b, cause) {
                served[self.groups.of(a)] = &served[groups[0]] | &served[groups[1]];
            }
        }
    }

    pub fn drop_unserved(&mut self, lines: &[Line]) {
        let stops = lines.iter().flat_map(|line| &line.services).flat_map(|service| &service.stations);
        let served: BTreeSet<usize> = stops.map(|&stop| self.groups.of(stop)).gather();
        self.dropped = (0..self.parts.len()).filter(|&part| !served.contains(&self.groups.of(part))).gather();
    }

    pub fn join_chosen(&mut self, context: &mut ImportContext) {
        for pair in &context.choices.joins {
            let mut ends = Vec::new();
            for text in pair {
                let parts = self.named(text, "--join", context);
                if parts.iter().any(|&part| self.groups.of(part) != self.groups.of(parts[0]))
                    && !same_text(&pair[0], &pair[1])
                {
                    let ids = quoted(parts.iter().map(|&part| &self.parts[part].id), "or");
                    context.reject("--join", format!("Several stations are named “{text}”. Give an id: {ids}."));
                }
                ends.extend(parts);
            }
            for &end in &ends {
                if self.groups.unite(ends[0], end) {
                    self.reasons.push((end, "your choice".to_owned()));
                }
            }
        }
    }
}

/// The one reason for a join that the files do not vouch for.
pub const NEARNESS: &str = "close together on different lines";
