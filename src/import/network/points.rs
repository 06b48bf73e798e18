//! Point features to the parts of stations.

use std::collections::BTreeMap;

use super::crs::position;
use super::grid::Grid;
use super::properties::{Property, choose, is_of_lines, properties, question, values_of};
use super::stations::{NAMESAKE_KM, Part, Stations};
use crate::city::{Position, words};
use crate::import::best::highest_scoring;
use crate::import::context::ImportContext;
use crate::import::files::number::{self, DecimalMark};
use crate::import::files::{Feature, Layer, Shape};
use crate::import::names::{self, vocabulary};
use crate::import::{Problem, Problems};

pub struct Points<'a> {
    pub stations: Stations,
    /// Every point that belongs to a station, and its part. One without a name belongs to the nearest part.
    pub features: Vec<&'a Feature>,
    pub part_of: Vec<usize>,
    pub transfers: Vec<[usize; 2]>,
}

struct Point<'a> {
    file: &'a str,
    feature: &'a Feature,
    position: Position,
}

pub fn read<'a>(layers: &'a [Layer], context: &mut ImportContext) -> Result<Points<'a>, Problems> {
    let mut points = Vec::new();
    let mut guesses: [Vec<&str>; 3] = Default::default();
    let mut is_name_sure = true;
    for layer in layers {
        let first = points.len();
        points.extend(layer.features.iter().filter_map(|feature| match feature.shape {
            Shape::Point(at) => Some(Point { file: &layer.file, feature, position: position(at) }),
            Shape::Track(_) => None,
        }));
        let features: Vec<&Feature> = points[first..].iter().map(|point| point.feature).collect();
        let own = properties(&features);
        let places = places(&points[first..]);
        let name = highest_scoring(&own, |it| it.as_name(places));
        is_name_sure &= name.is_none_or(|name| name.says(vocabulary::NAME) || name.says(vocabulary::STOP));
        guesses[0].extend(name.map(|it| it.name));
        guesses[1].extend(highest_scoring(&own, |it| it.as_id(features.len())).map(|it| it.name));
        guesses[2].extend(highest_scoring(&own, |it| it.as_weight(features.len())).map(|it| it.name));
    }
    let all = properties(&points.iter().map(|point| point.feature).collect::<Vec<_>>());
    let [name, id, weight] = guesses;
    let name = choose(question("name", "Station names", name).doubtful(!is_name_sure), &all, context);
    let id = choose(question("id", "Station ids", id), &all, context);
    let weight = choose(question("weight", "How busy each station is", weight), &all, context);

    let (named, satellites) = stations_and_satellites(points, &name, context);
    let part = |(point, number): (&Point, usize)| {
        let first = |names: &[String]| values_of(point.feature, names).first().copied();
        let amount = first(&weight).and_then(|text| DecimalMark::Point.parse(text).or_else(|| number::parse(text)));
        Part {
            id: first(&id).unwrap_or_default().to_owned(),
            name: first(&name)
                .or(first(&id).filter(|_| name.is_empty()))
                .map_or_else(|| format!("Unnamed stop {number}"), str::to_owned),
            position: point.position,
            weight: amount.filter(|amount| *amount >= 0.0),
            aliases: point.feature.properties.clone(),
            is_parent: false,
        }
    };
    let parts: Vec<Part> = named.iter().zip(1..).map(part).collect();
    let is_strict = all.iter().any(|property| id.iter().any(|id| id == property.name) && property.is_plain_id());
    let twins = twins(&parts, &named, is_strict)?;
    let mut stations = Stations::new(parts, context);
    for [a, b] in twins {
        stations.join(a, b, "same id");
    }
    let features: Vec<&Feature> = named.iter().map(|point| point.feature).collect();
    let transfers = relatives(&mut stations, &properties(&features));
    stations.join_namesakes().map_err(|fault| Problem::new(named[0].file, "", fault))?;
    let (features, part_of) = features.into_iter().zip(0..).chain(satellites).unzip();
    Ok(Points { stations, features, part_of, transfers })
}

/// How many stations the points make, by nearness alone.
fn places(points: &[Point]) -> usize {
    const ONE_PLACE_KM: f64 = 0.25;
    let mut grid = Grid::new(ONE_PLACE_KM, []);
    let mut is_new = |at| grid.near(at, ONE_PLACE_KM).is_empty().then(|| grid.insert(0, at)).is_some();
    points.iter().filter(|point| is_new(point.position.flat_km(points[0].position))).count()
}

/// The points that are stations, and the nameless ones beside them, each with the index of its station.
fn stations_and_satellites<'a>(
    points: Vec<Point<'a>>,
    name: &[String],
    context: &mut ImportContext,
) -> (Vec<Point<'a>>, Vec<(&'a Feature, usize)>) {
    // An entrance is named after its street, if at all.
    let is_entrance = |feature: &Feature| {
        feature.values("railway").any(|kind| kind.ends_with("entrance")) || feature.value("location_type") == Some("2")
    };
    let has_name = |point: &Point| !values_of(point.feature, name).is_empty() && !is_entrance(point.feature);
    let Some(centre) = points.iter().find(|point| has_name(point)).map(|point| point.position) else {
        return (points, Vec::new());
    };
    let (mut stations, nameless): (Vec<Point>, Vec<Point>) = points.into_iter().partition(has_name);
    let mut grid = Grid::new(NAMESAKE_KM, stations.iter().map(|it| it.position.flat_km(centre)).enumerate());
    let (mut satellites, mut strays, named) = (Vec::new(), Vec::new(), stations.len());
    for point in nameless {
        let at = point.position.flat_km(centre);
        if let Some(&(station, _)) = grid.near(at, NAMESAKE_KM).first() {
            satellites.push((point.feature, station));
        } else if point.feature.properties.iter().any(|(property, _)| is_of_lines(property)) {
            grid.insert(stations.len(), at);
            stations.push(point);
        } else {
            strays.push(point);
        }
    }
    if !satellites.is_empty() {
        let count = words::count(satellites.len(), "nameless point");
        context.note(format!("Took {count} for platforms or entrances of the nearest station."));
    }
    for (points, verb) in [(&stations[named..], "Kept"), (&strays[..], "Left out")] {
        if let Some(Point { file, feature, .. }) = points.first() {
            let (count, place) = (words::count(points.len(), "stop"), &feature.place);
            context.warn(format!("{verb} {count} with no name and no station nearby, from {place} of {file} on."));
        }
    }
    (stations, satellites)
}

/// The pairs of parts that share an id and a place. Elsewhere, a shared id is a fault if ids are meant to be unique.
fn twins(parts: &[Part], points: &[Point], is_strict: bool) -> Result<Vec<[usize; 2]>, Problems> {
    let (mut firsts, mut twins, mut problems) = (BTreeMap::new(), Vec::new(), Vec::new());
    let stem = |part: &Part| names::stem(names::without_platform(&part.name));
    for (index, part) in parts.iter().enumerate().filter(|(_, part)| !part.id.is_empty()) {
        let first = *firsts.entry(&part.id).or_insert(index);
        let km = part.position.crow_km(parts[first].position);
        if km <= NAMESAKE_KM / 2.0 || km <= 2.0 * NAMESAKE_KM && stem(part) == stem(&parts[first]) {
            twins.push([first, index]);
        } else if is_strict && points[first].file == points[index].file {
            let (id, other) = (&part.id, format!("“{}” ({})", parts[first].name, points[first].feature.place));
            let message = format!(
                "The id “{id}” is a duplicate: {other} has it too. Give each station its own, or pass --read id=none."
            );
            problems.push(Problem::new(points[index].file, &points[index].feature.place, message));
        }
    }
    Problems::check(problems).map(|()| twins)
}

/// Joins parts by their parent, and returns the transfers that they list.
fn relatives(stations: &mut Stations, properties: &[Property]) -> Vec<[usize; 2]> {
    let mut holders: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    let identifying = properties.iter().filter(|it| it.says(vocabulary::ID) || it.says(vocabulary::NAME));
    for &(part, value) in identifying.filter(|it| !it.is_of_lines()).flat_map(|property| &property.values) {
        holders.entry(value).or_default().push(part);
    }
    let holders_of = |value: &str| holders.get(value.trim()).into_iter().flatten().copied().take(20);
    let mut transfers = Vec::new();
    for property in properties {
        let is_parent = property.says(vocabulary::PARENT) && property.distinct.iter().any(|it| !is_flag(it));
        let mut siblings = BTreeMap::new();
        for &(part, value) in property.values.iter().filter(|(_, value)| !is_flag(value)) {
            if is_parent {
                let parent = holders_of(value).find(|&it| stations.parts[it].id == value && it != part);
                let other = parent.unwrap_or(*siblings.entry(value).or_insert(part));
                if stations.km(other, part) <= 2.0 * NAMESAKE_KM && stations.join(other, part, "same parent") {
                    stations.parts[other].is_parent |= parent.is_some();
                }
            } else if property.says(vocabulary::TRANSFER) {
                transfers.extend(value.split([',', ';', '|']).flat_map(holders_of).map(|other| [part, other]));
            }
        }
    }
    transfers
}

fn is_flag(value: &str) -> bool {
    ["0", "1", "true", "false", "yes", "no", "y", "n"].iter().any(|flag| value.eq_ignore_ascii_case(flag))
}

impl Points<'_> {
    /// The part that stands for the station of a point.
    pub fn station(&self, point: usize) -> usize {
        self.stations.groups.of(self.part_of[point])
    }
}
