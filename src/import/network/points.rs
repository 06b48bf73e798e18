//! Converts point features into the parts of stations, and joins those that share an id, a parent or a name.

use std::collections::{BTreeMap, BTreeSet};

use super::geometry::{project, to_position};
use super::point_index::PointIndex;
use super::properties::{Property, collect_properties, is_about_lines, values_of};
use super::station_properties::{self, StationProperties, is_entrance};
use super::stations::{JoinReason, Part, SAME_NAME_KM, Stations, Trust};
use crate::city::{ChoiceKey, Position, Prompt, words};
use crate::import::context::ImportContext;
use crate::import::files::number::{self, DecimalMark};
use crate::import::files::{Feature, Layer, Shape};
use crate::import::names::vocabulary::{ID, NAME, PARENT, TRANSFER};
use crate::import::{Problem, Problems};

/// Parts with the same id are one station within this distance.
const SAME_ID_KM: f64 = 0.2;
/// Parts with the same parent, or the same id and name, are one station within this distance.
const SAME_COMPLEX_KM: f64 = 0.8;

pub struct Points<'a> {
    pub stations: Stations,
    /// The feature of each part, in the same order, and then the unnamed points that belong to a part.
    pub features: Vec<&'a Feature>,
    /// The part of each of `features`.
    pub part_of: Vec<usize>,
    /// Pairs of parts between which the files list a transfer.
    pub transfers: Vec<[usize; 2]>,
}

impl Points<'_> {
    /// Returns the part that represents the station of `features[point]`.
    pub fn station_of(&self, point: usize) -> usize {
        self.stations.station_of(self.part_of[point])
    }
}

struct Point<'a> {
    file: &'a str,
    feature: &'a Feature,
    position: Position,
}

/// An unnamed platform or an entrance, and the part that it is nearest to.
struct AttachedPoint<'a> {
    feature: &'a Feature,
    part: usize,
}

pub fn read<'a>(layers: &'a [Layer], context: &mut ImportContext) -> Result<Points<'a>, Problems> {
    let properties = station_properties::choose(layers, context);
    let mut points = Vec::new();
    for layer in layers {
        for feature in &layer.features {
            if let Shape::Point(coordinate) = feature.shape {
                points.push(Point { file: &layer.file, feature, position: to_position(coordinate) });
            }
        }
    }
    let (points, attached) = attach_unnamed(points, &properties.name, context);
    let parts: Vec<Part> = points.iter().enumerate().map(|(index, point)| to_part(point, index, &properties)).collect();
    let same_id = pairs_with_same_id(&parts, &points, properties.are_ids_unique)?;
    let mut stations = Stations::new(parts, Trust::Guessed, context);
    for [a, b] in same_id {
        stations.join(a, b, JoinReason::SameId);
    }
    let mut features: Vec<&Feature> = points.iter().map(|point| point.feature).collect();
    let transfers = follow_references(&mut stations, &collect_properties(&features));
    stations.join_same_names().map_err(|fault| Problem::new(points[0].file, "", fault))?;

    let mut part_of: Vec<usize> = (0..features.len()).collect();
    for AttachedPoint { feature, part } in attached {
        features.push(feature);
        part_of.push(part);
    }
    Ok(Points { stations, features, part_of, transfers })
}

fn to_part(point: &Point, index: usize, properties: &StationProperties) -> Part {
    let value = |names: &[String]| values_of(point.feature, names).first().copied();
    let id = value(&properties.id);
    let name = if properties.name.is_empty() { id } else { value(&properties.name) };
    let weight =
        value(&properties.weight).and_then(|text| DecimalMark::Point.parse(text).or_else(|| number::parse(text)));
    Part {
        id: id.unwrap_or_default().to_owned(),
        name: name.map_or_else(|| format!("Unnamed stop {}", index + 1), str::to_owned),
        position: point.position,
        weight: weight.filter(|weight| *weight >= 0.0),
        aliases: point.feature.properties.clone(),
        is_parent: false,
        source: 0,
    }
}

/// Returns the points that become parts, and the unnamed ones near them. An unnamed point that is near none becomes a
/// part if it names a line, and is otherwise left out.
fn attach_unnamed<'a>(
    points: Vec<Point<'a>>,
    name_properties: &[String],
    context: &mut ImportContext,
) -> (Vec<Point<'a>>, Vec<AttachedPoint<'a>>) {
    // An entrance is named after its street, if at all.
    let labels = short_labels(&points, name_properties);
    let is_named = |point: &Point| {
        values_of(point.feature, name_properties).first().is_some_and(|name| !labels.contains(name))
            && !is_entrance(point.feature)
    };
    let Some(centre) = points.iter().find(|point| is_named(point)).map(|point| point.position) else {
        return (points, Vec::new());
    };
    let (mut kept, unnamed): (Vec<Point>, Vec<Point>) = points.into_iter().partition(is_named);
    let named_count = kept.len();
    let mut index = PointIndex::new(kept.iter().map(|point| project(point.position, centre)).enumerate());
    let mut attached = Vec::new();
    let mut left_out = Vec::new();
    for point in unnamed {
        let flat = project(point.position, centre);
        if let Some(nearest) = index.nearest_within(flat, SAME_NAME_KM) {
            attached.push(AttachedPoint { feature: point.feature, part: nearest.id });
        } else if !is_entrance(point.feature)
            && point.feature.properties.iter().any(|(property, _)| is_about_lines(property))
        {
            index.insert(kept.len(), flat);
            kept.push(point);
        } else {
            left_out.push(point);
        }
    }
    if !attached.is_empty() {
        let count = words::count(attached.len(), "nameless point");
        context.note(format!("Took {count} for platforms or entrances of the nearest station."));
    }
    warn_of_isolated("Kept", &kept[named_count..], context);
    warn_of_isolated("Left out", &left_out, context);
    (kept, attached)
}

/// Returns the names such as "A" or "2" that stand at several places. They label entrances or platforms.
fn short_labels<'a>(points: &[Point<'a>], name_properties: &[String]) -> BTreeSet<&'a str> {
    let mut first_positions = BTreeMap::new();
    let mut repeats: BTreeMap<&str, usize> = BTreeMap::new();
    for point in points {
        if let Some(&name) = values_of(point.feature, name_properties).first()
            && name.len() <= 2
            && first_positions.entry(name).or_insert(point.position).straight_km(point.position) > SAME_COMPLEX_KM
        {
            *repeats.entry(name).or_default() += 1;
        }
    }
    repeats.into_iter().filter(|&(_, count)| count >= 2).map(|(name, _)| name).collect()
}

fn warn_of_isolated(verb: &str, points: &[Point], context: &mut ImportContext) {
    if let Some(Point { file, feature, .. }) = points.first() {
        let count = words::count(points.len(), "stop");
        context
            .warn(format!("{verb} {count} with no name and no station nearby, from {} of {file} on.", feature.place));
    }
}

/// Returns the pairs of nearby parts that share an id. Distant ones in one file are an error if `are_ids_unique`.
fn pairs_with_same_id(parts: &[Part], points: &[Point], are_ids_unique: bool) -> Result<Vec<[usize; 2]>, Problems> {
    let mut first_with_id = BTreeMap::new();
    let mut pairs = Vec::new();
    let mut problems = Vec::new();
    for (index, part) in parts.iter().enumerate().filter(|(_, part)| !part.id.is_empty()) {
        let first = *first_with_id.entry(&part.id).or_insert(index);
        let km = part.position.straight_km(parts[first].position);
        if km <= SAME_ID_KM || (km <= SAME_COMPLEX_KM && part.station_name_stem() == parts[first].station_name_stem()) {
            pairs.push([first, index]);
        } else if are_ids_unique && points[first].file == points[index].file {
            let id = &part.id;
            let other = format!("“{}” ({})", parts[first].name, points[first].feature.place);
            let message = format!("The id “{id}” is a duplicate: {other} has it too.");
            let prompt = Prompt::new(
                "Give each station its own, or set the stations' ids to none",
                ChoiceKey::read("id"),
                "none",
            );
            problems.push(Problem::new(points[index].file, &points[index].feature.place, message).with_prompt(prompt));
        }
    }
    Problems::check(problems)?;
    Ok(pairs)
}

/// Follows the properties by which parts refer to each other: joins those with one parent, and returns the transfers.
fn follow_references(stations: &mut Stations, properties: &[Property]) -> Vec<[usize; 2]> {
    let mut parts_by_id_or_name: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for property in properties {
        if (property.is_named(ID) || property.is_named(NAME)) && !property.is_about_lines() {
            for &(part, value) in &property.values {
                parts_by_id_or_name.entry(value).or_default().push(part);
            }
        }
    }
    let parts_called = |value: &str| parts_by_id_or_name.get(value.trim()).into_iter().flatten().copied().take(20);
    let mut transfers = Vec::new();
    for property in properties {
        // "Transfer: yes" refers to no station.
        let references = property.values.iter().filter(|(_, value)| !is_boolean(value));
        if property.is_named(PARENT) {
            let mut first_child = BTreeMap::new();
            for &(part, value) in references {
                let parent = parts_called(value).find(|&other| other != part && stations.parts[other].id == value);
                let sibling = *first_child.entry(value).or_insert(part);
                let other = parent.unwrap_or(sibling);
                if stations.km(other, part) <= SAME_COMPLEX_KM && stations.join(other, part, JoinReason::SameParent) {
                    stations.parts[other].is_parent |= parent.is_some();
                }
            }
        } else if property.is_named(TRANSFER) {
            for &(part, value) in references {
                transfers.extend(value.split([',', ';', '|']).flat_map(parts_called).map(|other| [part, other]));
            }
        }
    }
    transfers
}

fn is_boolean(value: &str) -> bool {
    ["0", "1", "true", "false", "yes", "no", "y", "n"].iter().any(|word| value.eq_ignore_ascii_case(word))
}
