//! Point features to the parts of stations.

use std::collections::BTreeMap;

use super::crs::position;
use super::grid::Grid;
use super::properties::{Property, best, choose, properties, question, values_of};
use super::stations::{NAMESAKE_KM, Part, Stations};
use crate::city::{Position, words};
use crate::import::files::number::{self, DecimalMark};
use crate::import::files::{Feature, Layer, Shape};
use crate::import::interview::Interview;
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

pub fn read<'a>(layers: &'a [Layer], interview: &mut Interview) -> Result<Points<'a>, Problems> {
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
        let name = best(&own, |it| it.as_name(features.len()));
        is_name_sure &= name.is_none_or(|name| name.says(vocabulary::NAME) || name.says(vocabulary::STOP));
        guesses[0].extend(name.map(|it| it.name));
        guesses[1].extend(best(&own, |it| it.as_id(features.len())).map(|it| it.name));
        guesses[2].extend(best(&own, |it| it.as_weight(features.len())).map(|it| it.name));
    }
    let all = properties(&points.iter().map(|point| point.feature).collect::<Vec<_>>());
    let [name, id, weight] = guesses;
    let name = choose(question("name", "Station names", name).doubtful(!is_name_sure), &all, interview);
    let id = choose(question("id", "Station ids", id), &all, interview);
    let weight = choose(question("weight", "How busy each station is", weight), &all, interview);

    let (named, nameless) = by_having_a_name(points, &name);
    let part = |(point, number): (&Point, usize)| {
        let first = |names: &[String]| values_of(point.feature, names).first().copied();
        let amount = first(&weight).and_then(|text| DecimalMark::Point.parse(text).or_else(|| number::parse(text)));
        Part {
            id: first(&id).unwrap_or_default().to_owned(),
            name: first(&name).or(first(&id)).map_or_else(|| format!("Station {number}"), str::to_owned),
            position: point.position,
            weight: amount.filter(|amount| *amount >= 0.0),
            aliases: point.feature.properties.clone(),
            is_parent: false,
        }
    };
    let parts: Vec<Part> = named.iter().zip(1..).map(part).collect();
    let is_strict = all.iter().any(|property| id.iter().any(|id| id == property.name) && property.is_plain_id());
    let twins = twins(&parts, &named, is_strict)?;
    let mut stations = Stations::new(parts, interview);
    for [a, b] in twins {
        stations.join(a, b, "same id");
    }
    let features: Vec<&Feature> = named.iter().map(|point| point.feature).collect();
    let transfers = relatives(&mut stations, &properties(&features));
    stations.join_namesakes().map_err(|fault| Problem::new(named[0].file, "", fault))?;
    let mut read = Points { stations, part_of: (0..features.len()).collect(), features, transfers };
    read.adopt(&nameless, interview);
    Ok(read)
}

/// An entrance is named after its street, if at all. Where no point has a name, each is a station.
fn by_having_a_name<'a>(points: Vec<Point<'a>>, name: &[String]) -> (Vec<Point<'a>>, Vec<Point<'a>>) {
    let is_entrance = |feature: &Feature| {
        feature.values("railway").any(|kind| kind.ends_with("entrance")) || feature.value("location_type") == Some("2")
    };
    let has_name = |point: &Point| !values_of(point.feature, name).is_empty() && !is_entrance(point.feature);
    if points.iter().any(has_name) { points.into_iter().partition(has_name) } else { (points, Vec::new()) }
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

impl<'a> Points<'a> {
    fn adopt(&mut self, nameless: &[Point<'a>], interview: &mut Interview) {
        let Some(centre) = nameless.first().map(|point| point.position) else { return };
        let grid = Grid::new(NAMESAKE_KM, self.stations.parts.iter().map(|it| it.position.flat_km(centre)).enumerate());
        let mut strays = Vec::new();
        for point in nameless {
            match grid.near(point.position.flat_km(centre), NAMESAKE_KM).first() {
                Some(&(part, _)) => {
                    self.features.push(point.feature);
                    self.part_of.push(part);
                }
                None => strays.push(point),
            }
        }
        if strays.len() < nameless.len() {
            let adopted = words::count(nameless.len() - strays.len(), "nameless point");
            interview.note(format!("Took {adopted} for platforms or entrances of the nearest station."));
        }
        if let Some(Point { file, feature, .. }) = strays.first() {
            let (count, place) = (words::count(strays.len(), "point"), &feature.place);
            interview.warn(format!("Left out {count} with no name and no station nearby, such as {place} of {file}."));
        }
    }
}
