//! Orders the stations of a line that has no track by a property that numbers them.

use std::collections::{BTreeMap, BTreeSet};

use super::appended_branch;
use super::inferred_links::spanning_tree;
use super::line_names::{line_key, list_items};
use super::link::{service_over, undirected};
use super::points::Points;
use super::properties::{Property, choose_noted_properties, collect_properties, property_question};
use super::station_codes::codes_of;
use super::unordered_line::UnorderedLine;
use crate::city::{Position, Service};
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::{Feature, number};
use crate::import::names::vocabulary::{BRANCH, ID, SEQUENCE, WEIGHT};

/// Numbers that are not an order zigzag over the map, and give a line longer than this many times the spanning tree.
const MAX_LENGTH_RATIO: f64 = 1.4;
/// Codes that skip more numbers than this, as from `O21` to `O50`, go on along a branch.
const MAX_CODE_GAP: f64 = 20.0;
/// The amount that is added to a line's ratio of lengths for each jump that has to be taken for a branch.
const JUMP_PENALTY: f64 = 0.15;

pub struct SequenceReader<'a> {
    points: &'a Points<'a>,
    /// The position of each part.
    positions: Vec<Position>,
    properties: Vec<Property<'a>>,
    /// The properties that list a point's lines. A list of numbers follows the same order.
    line_properties: Vec<&'a str>,
    branch_properties: Vec<&'a str>,
}

struct NumberedStop {
    number: f64,
    part: usize,
}

impl<'a> SequenceReader<'a> {
    pub fn new(points: &'a Points<'a>) -> Self {
        let properties = collect_properties(&points.features);
        let names_where = |test: fn(&Property) -> bool| {
            properties.iter().filter(|property| test(property)).map(|property| property.name).collect()
        };
        let line_properties = names_where(|property| property.is_about_lines());
        let branch_properties = names_where(|property| property.is_named(BRANCH));
        Self { points, positions: points.stations.positions(), properties, line_properties, branch_properties }
    }

    /// Returns the property that orders `lines`, if any does.
    pub fn choose_property(&self, lines: &[&UnorderedLine], context: &mut ImportContext) -> Option<String> {
        let tree_kms: Vec<f64> = lines.iter().map(|line| self.spanning_tree_km(line)).collect();
        let guess =
            highest_scoring(self.properties.iter().take(100), |property| self.score(property, lines, &tree_kms));
        let is_doubtful = guess.is_some_and(|property| !property.is_named(SEQUENCE));
        let question =
            property_question("sequence", "Order of the stations along a line", guess.map(|property| property.name));
        choose_noted_properties(question.doubtful(is_doubtful), &self.properties, context).into_iter().next()
    }

    fn spanning_tree_km(&self, line: &UnorderedLine) -> f64 {
        let positions: Vec<Position> =
            line.points.iter().take(5000).map(|&point| self.positions[self.points.part_of[point]]).collect();
        spanning_tree(&positions).iter().map(|link| link.km).sum()
    }

    /// Returns how likely `property` is to be the order of `lines`, or `None` if it cannot be.
    fn score(&self, property: &Property, lines: &[&UnorderedLine], tree_kms: &[f64]) -> Option<f64> {
        let is_named_sequence = property.is_named(SEQUENCE);
        let (mut ordered_lines, mut stretch) = (0, 0.0);
        for (line, tree_km) in lines.iter().zip(tree_kms) {
            let Some(own) = self.stretch(line, property.name, *tree_km) else { continue };
            if is_named_sequence || own <= MAX_LENGTH_RATIO {
                stretch += own / lines.len() as f64;
                ordered_lines += 1;
            }
        }
        // The order that zigzags least wins. The header and the kind of value decide between near equals.
        let code_bonus = if property.is_named(ID) || !property.is_numeric() { 0.1 } else { 0.0 };
        let fit = code_bonus - stretch - MAX_LENGTH_RATIO * (1.0 - ordered_lines as f64 / lines.len() as f64);
        if is_named_sequence {
            return (ordered_lines > 0).then_some(fit + 0.6);
        }
        // Codes with letters are unlikely to fit by chance, so they need not order every line.
        let orders_enough =
            ordered_lines == lines.len() || (!property.is_numeric() && 2 * ordered_lines >= lines.len());
        let has_no_fractions = property.mostly(|value| number::parse(value).is_none_or(|number| number.fract() == 0.0));
        let is_something_else = property.is_row_number() || property.is_named(WEIGHT);
        (orders_enough && has_no_fractions && !is_something_else).then_some(fit)
    }

    /// Returns the length of a line in the order of `property`, over that of its spanning tree.
    fn stretch(&self, line: &UnorderedLine, property: &str, tree_km: f64) -> Option<f64> {
        let (mut services, mut jumps) = (Vec::new(), 0);
        for stops in self.stop_lists(line, property)? {
            let (lists, own_jumps) = appended_branch::split(stops, &self.positions);
            services.extend(lists.into_iter().map(|stops| service_over(stops, &[], &self.positions)));
            jumps += own_jumps.len();
        }
        Some(Service::route_km(&services) / tree_km.max(f64::MIN_POSITIVE) + JUMP_PENALTY * jumps as f64)
    }

    /// Returns whether to order this line by `property`. Codes that order other lines may not order this one.
    pub fn orders(&self, line: &UnorderedLine, property: &str, context: &ImportContext) -> bool {
        let is_stated = context.user_answer("sequence").is_some() || SEQUENCE.is_in(property);
        is_stated || self.stretch(line, property, self.spanning_tree_km(line)).is_some_and(|it| it <= MAX_LENGTH_RATIO)
    }

    /// Returns the parts of each branch, in order. Returns `None` unless `property` gives each station of a branch a
    /// number of its own.
    pub fn stop_lists(&self, line: &UnorderedLine, property: &str) -> Option<Vec<Vec<usize>>> {
        let prefix = self.commonest_prefix(line, property)?;
        let mut branches: BTreeMap<Vec<Option<&str>>, Vec<NumberedStop>> = BTreeMap::new();
        for &point in &line.points {
            let feature = self.points.features[point];
            let number = self.number_on_line(feature, line, property, prefix)?;
            let branch = self.branch_properties.iter().map(|branch| feature.value(branch)).collect();
            branches.entry(branch).or_default().push(NumberedStop { number, part: self.points.part_of[point] });
        }
        let station_of = |stop: &NumberedStop| self.points.stations.station_of(stop.part);
        let mut lists = Vec::new();
        let mut seen = BTreeSet::new();
        for mut stops in branches.into_values() {
            stops.sort_by(|a, b| a.number.total_cmp(&b.number));
            stops.dedup_by_key(|stop| station_of(stop));
            let repeats_number = stops.windows(2).any(|pair| pair[0].number == pair[1].number);
            let has_branch =
                !prefix.is_empty() && stops.windows(2).any(|pair| pair[1].number - pair[0].number > MAX_CODE_GAP);
            if stops.len() < 2 || repeats_number || has_branch {
                return None;
            }
            // The two directions of a line may be listed as branches.
            if seen.insert(undirected(stops.iter().map(station_of).collect())) {
                lists.push(stops.iter().map(|stop| stop.part).collect());
            }
        }
        Some(lists)
    }

    /// Returns the letters of this line's own codes. Its interchanges also have those of other lines.
    fn commonest_prefix(&self, line: &UnorderedLine, property: &str) -> Option<&'a str> {
        let mut counts = BTreeMap::new();
        for &point in &line.points {
            for code in codes_of(self.points.features[point], property) {
                *counts.entry(code.prefix).or_insert(0) += 1;
            }
        }
        let (prefix, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
        Some(prefix)
    }

    fn number_on_line(&self, feature: &Feature, line: &UnorderedLine, property: &str, prefix: &str) -> Option<f64> {
        let mut codes = codes_of(feature, property);
        codes.retain(|code| code.prefix == prefix);
        if let [only] = codes.as_slice() {
            return Some(only.number);
        }
        let index_in_list =
            |list: &&str| feature.values(list).flat_map(list_items).position(|name| line_key(name) == line.key);
        let index = self.line_properties.iter().find_map(index_in_list)?;
        Some(codes.get(index)?.number)
    }
}
