//! The order of a line's stations where there is no track: by a sequence, by codes, or by position.

use std::collections::{BTreeMap, BTreeSet};

use super::line_names::{Listed, line_key, list_items};
use super::lines::Outline;
use super::points::Points;
use super::properties::{choose, properties, question};
use super::{links, positions};
use crate::city::{Gather, Position, Service};
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{Feature, number};
use crate::import::names::{self, vocabulary};
use crate::import::ranking::ranked;

/// Letters and a number: `("NS", 12)` for `NS12`, and for `NS12A`, which is on a spur there.
fn code(text: &str) -> Option<(&str, f64)> {
    let text = match text.as_bytes() {
        [b'A'..=b'Z', .., b'0'..=b'9', b'A'..=b'Z'] => &text[..text.len() - 1],
        _ => text,
    };
    let prefix = text.trim_end_matches(|last: char| last.is_ascii_digit());
    number::parse(text).map(|number| ("", number)).or_else(|| Some((prefix, text[prefix.len()..].parse().ok()?)))
}

fn codes<'a>(feature: &'a Feature, property: &str) -> Vec<(&'a str, f64)> {
    let parts = |item: &'a str| Some(names::code_parts(item)).filter(|it| !it.is_empty()).unwrap_or(vec![item]);
    feature.values(property).flat_map(list_items).flat_map(parts).filter_map(code).collect()
}

/// Where no property lists lines, the letters of codes such as `NS12` do.
pub fn lines_from_codes(features: &[&Feature]) -> Option<(String, Vec<Listed>)> {
    properties(features).iter().filter(|it| it.holders == features.len() && it.name != "feature id").find_map(
        |property| {
            let lines = |feature: &&Feature| -> Listed {
                let prefixes =
                    codes(feature, property.name).into_iter().map(|(it, _)| it.trim_end_matches(['-', '_', ' ']));
                prefixes
                    .filter(|it| (1..=3).contains(&it.chars().count()))
                    .map(|it| (line_key(it), it.to_owned()))
                    .collect()
            };
            let listed: Vec<Listed> = features.iter().map(lines).collect();
            let count = listed.iter().flat_map(Listed::keys).gather::<BTreeSet<_>>().len();
            let is_apt = listed.iter().all(|lines| !lines.is_empty()) && (2..=features.len() / 2).contains(&count);
            is_apt.then(|| (property.name.to_owned(), listed))
        },
    )
}

pub struct Sequencer<'a> {
    points: &'a Points<'a>,
    positions: Vec<Position>,
    /// The property that lists each point's lines, whose order a list of numbers follows.
    line_lists: Vec<&'a str>,
    branches: Vec<&'a str>,
}

impl<'a> Sequencer<'a> {
    pub fn new(points: &'a Points<'a>) -> Self {
        let all = properties(&points.features);
        let line_lists = all.iter().filter(|it| it.is_of_lines()).map(|it| it.name).collect();
        let branches = all.iter().filter(|it| it.says(vocabulary::BRANCH)).map(|it| it.name).collect();
        Self { points, positions: points.stations.positions(), line_lists, branches }
    }

    /// Asks which property orders `lines`.
    pub fn property(&self, lines: &[&Outline], context: &mut ImportContext) -> Option<String> {
        let all = properties(&self.points.features);
        let km = |services: &[Service]| services.iter().map(Service::length_km).sum::<f64>();
        let tree_km = |line: &&Outline| {
            let at: Vec<Position> =
                line.points.iter().take(5000).map(|&it| self.positions[self.points.part_of[it]]).collect();
            positions::shortest_tree(&at).iter().map(|link| link.km).sum::<f64>()
        };
        let shortest: Vec<f64> = lines.iter().map(tree_km).collect();
        let guess = highest_scoring(all.iter().take(100), |property| {
            let is_named = property.says(vocabulary::SEQUENCE);
            let is_row_number = property.says(vocabulary::ROW_NUMBER) || property.name == "feature id";
            // Numbers that say nothing of order zigzag over the map.
            let fits = |&(line, &tree): &(&&Outline, &f64)| {
                self.services(line, property.name).is_some_and(|it| is_named || km(&it) <= 1.6 * tree)
            };
            let fitting = lines.iter().zip(&shortest).filter(fits).count();
            let is_code = property.says(vocabulary::ID) || !property.is_numeric();
            let is_whole = property.mostly(|value| number::parse(value).is_none_or(|it| it.fract() == 0.0));
            let is_apt = is_named && fitting > 0
                || (fitting == lines.len() || !property.is_numeric() && 2 * fitting >= lines.len())
                    && is_whole
                    && !is_row_number
                    && !property.says(vocabulary::WEIGHT);
            is_apt.then(|| 2.0 * f64::from(is_named) + f64::from(is_code))
        });
        let is_doubtful = guess.is_some_and(|property| !property.says(vocabulary::SEQUENCE));
        let asked = question("sequence", "Order of the stations along a line", guess.map(|it| it.name));
        choose(asked.doubtful(is_doubtful), &all, context).into_iter().next()
    }

    /// A branch is often numbered from 50 or so, and leaves from the middle of the line.
    fn jumps_to_a_branch(&self, run: &[(f64, usize)]) -> bool {
        let km = |a: usize, b: usize| self.positions[run[a].1].crow_km(self.positions[run[b].1]);
        let jumps = |at: usize| run[at].0 - run[at - 1].0 > 10.0 * (run[at - 1].0 - run[at - 2].0);
        (2..run.len()).any(|at| jumps(at) && (0..at).any(|earlier| km(earlier, at) < km(at - 1, at)))
    }

    /// None unless `property` gives each station of the line a place of its own.
    pub fn services(&self, line: &Outline, property: &str) -> Option<Vec<Service>> {
        let features = || line.points.iter().map(|&point| self.points.features[point]);
        let mut prefixes = BTreeMap::new();
        features().flat_map(|it| codes(it, property)).for_each(|(prefix, _)| *prefixes.entry(prefix).or_insert(0) += 1);
        let prefix = *prefixes.iter().max_by_key(|(_, count)| **count)?.0;
        let mut runs: BTreeMap<Vec<Option<&str>>, Vec<(f64, usize)>> = BTreeMap::new();
        for (feature, &point) in features().zip(&line.points) {
            let numbers: Vec<f64> =
                codes(feature, property).iter().filter(|it| it.0 == prefix).map(|it| it.1).collect();
            let listed_at =
                |list: &&str| feature.values(list).flat_map(list_items).position(|it| line_key(it) == line.key);
            let place = if numbers.len() == 1 { 0 } else { self.line_lists.iter().find_map(listed_at)? };
            let branch = self.branches.iter().map(|branch| feature.value(branch)).collect();
            runs.entry(branch).or_default().push((*numbers.get(place)?, self.points.part_of[point]));
        }
        let group = |part: usize| self.points.stations.groups.of(part);
        let (mut services, mut seen) = (Vec::new(), BTreeSet::new());
        for run in runs.into_values() {
            let mut run = ranked(run, |(number, _)| *number);
            run.dedup_by_key(|(_, part)| group(*part));
            if run.len() < 2 || run.windows(2).any(|pair| pair[0].0 == pair[1].0) || self.jumps_to_a_branch(&run) {
                return None;
            }
            let groups: Vec<usize> = run.iter().map(|&(_, part)| group(part)).collect();
            if seen.insert(groups.clone().min(groups.into_iter().rev().collect())) {
                services.push(links::measured(run.iter().map(|&(_, part)| part).collect(), &self.positions, None));
            }
        }
        Some(services)
    }
}
