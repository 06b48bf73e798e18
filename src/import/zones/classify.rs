//! Tells files of zones from files of stations.

use std::collections::BTreeSet;

use super::columns::is_population_header;
use crate::city::{NearestIndex, Position};
use crate::import::document::{Content, Document};
use crate::import::files::{Coordinate, GeometryColumns, Shape, Table, number};
use crate::import::names::vocabulary::{LINE, SEQUENCE, STOP};
use crate::import::roles::Role;

/// A station's outline is narrower than this, and a zone is wider.
const MAX_OUTLINE_KM: f64 = 0.45;
/// Points that are mostly this near to a network's stations are those stations.
const SAME_STATION_KM: f64 = 0.1;
const SAMPLE_SIZE: usize = 200;

/// What a sample of a file's features looks like.
#[derive(Default)]
struct Traits {
    count: usize,
    shapes: Vec<Shape>,
    /// Each feature's properties.
    rows: Vec<Vec<(String, String)>>,
}

/// Returns the names of the documents that hold zones. `chosen` gives the role that the user asked for, which always
/// wins.
pub fn zone_files(documents: &[Document], chosen: impl Fn(&str) -> Option<Role>) -> BTreeSet<String> {
    let mut zones = BTreeSet::new();
    let mut undecided: Vec<(&str, Traits)> = Vec::new();
    let mut whole_network: Option<Vec<Position>> = None;
    let mut has_chosen_stations = false;
    for Document { name, content, .. } in documents {
        match (content, chosen(name), Traits::of(content)) {
            (Content::Clean(city, _), ..) => {
                whole_network = Some(city.network.stations().iter().map(|it| it.position).collect())
            }
            (Content::Feed(feed), ..) => {
                whole_network = Some(feed.stops.iter().filter_map(|stop| stop.position).collect())
            }
            (Content::Grid(_), None | Some(Role::Zones), _) | (_, Some(Role::Zones), Some(_)) => {
                _ = zones.insert(name.clone())
            }
            (_, None, Some(traits)) => undecided.push((name, traits)),
            (_, Some(Role::Network), Some(traits)) => has_chosen_stations |= traits.has_points(),
            _ => {}
        }
    }
    let known_stations = whole_network.map(NearestIndex::new);
    let is_stations = |traits: &Traits| {
        traits.has_header(|header| LINE.is_in(header) || STOP.is_in(header) || SEQUENCE.is_in(header))
            || known_stations.as_ref().is_some_and(|stations| traits.lies_on(stations))
    };
    let has_named_points = undecided.iter().any(|(_, traits)| traits.has_points() && traits.has_names());
    let is_zones = |traits: &Traits| {
        // Whatever its headers say, a file of counts is no list of stations if another file is a likelier one.
        let is_only_counts =
            traits.has_counts() && (known_stations.is_some() || (has_named_points && !traits.has_names()));
        !traits.has_track()
            && (traits.has_wide_areas()
                || !is_stations(traits) && (traits.has_header(is_population_header) || is_only_counts))
    };
    let (mut likely, others): (Vec<_>, Vec<_>) = undecided.iter().partition(|(_, traits)| is_zones(traits));
    // Track needs stations, and a list of those may give their populations.
    let has_stations =
        known_stations.is_some() || has_chosen_stations || others.iter().any(|(_, traits)| traits.has_points());
    if !has_stations && others.iter().any(|(_, traits)| traits.has_track()) {
        let lists = likely.iter().filter(|(_, traits)| traits.has_names() && !traits.has_wide_areas());
        let stations = lists.min_by_key(|(_, traits)| traits.count).map(|(name, _)| *name);
        likely.retain(|(name, _)| Some(*name) != stations);
    }
    zones.extend(likely.into_iter().map(|(name, _)| (*name).to_owned()));
    zones
}

/// Returns whether a header of the document says that it counts people.
pub fn names_people(document: &Document) -> bool {
    Traits::of(&document.content).is_some_and(|traits| traits.has_header(is_population_header))
}

impl Traits {
    /// Returns the traits of `content`, or `None` if it has no features.
    fn of(content: &Content) -> Option<Self> {
        match content {
            Content::Layer(layer) => {
                let sample = || layer.features.iter().step_by(layer.features.len().div_ceil(SAMPLE_SIZE).max(1));
                let mut shapes: Vec<Shape> = sample().map(|feature| feature.shape.clone()).collect();
                // A sample may miss the little track among many points.
                shapes.extend(layer.has_track().then(|| Shape::Track(Vec::new())));
                Some(Self {
                    count: layer.features.len(),
                    shapes,
                    rows: sample().map(|feature| feature.properties.clone()).collect(),
                })
            }
            Content::Tables(tables) => {
                let sheets: Vec<Self> = tables.iter().filter_map(Self::of_table).collect();
                sheets.into_iter().reduce(|mut all, sheet| {
                    all.count += sheet.count;
                    all.shapes.extend(sheet.shapes);
                    all.rows.extend(sheet.rows);
                    all
                })
            }
            _ => None,
        }
    }

    fn of_table(table: &Table) -> Option<Self> {
        let geometry = GeometryColumns::find(table)?;
        let (headers, mut traits) = (geometry.headers(table), Self { count: table.rows(), ..Self::default() });
        for row in table.sample(geometry.header_row + 1) {
            traits.shapes.extend(geometry.shape(table, row));
            let cells = headers.iter().zip(table.cells(row)).enumerate();
            let properties = cells.filter(|(column, (_, cell))| !cell.is_empty() && !geometry.columns.contains(column));
            traits.rows.push(properties.map(|(_, (header, cell))| (header.clone(), cell.to_owned())).collect());
        }
        Some(traits)
    }

    fn has_track(&self) -> bool {
        self.shapes.iter().any(|shape| matches!(shape, Shape::Track(_)))
    }

    fn has_points(&self) -> bool {
        self.shapes.iter().any(|shape| !matches!(shape, Shape::Track(_))) && !self.has_wide_areas()
    }

    fn has_wide_areas(&self) -> bool {
        2 * self.shapes.iter().filter(|shape| narrower_side_km(shape) > MAX_OUTLINE_KM).count() > self.shapes.len()
    }

    fn has_header(&self, test: impl Fn(&str) -> bool) -> bool {
        self.headers().into_iter().any(test)
    }

    fn headers(&self) -> BTreeSet<&str> {
        self.rows.iter().flatten().map(|(header, _)| header.as_str()).collect()
    }

    fn values<'a>(&'a self, header: &'a str) -> impl Iterator<Item = &'a str> {
        self.rows.iter().flatten().filter(move |(name, _)| name == header).map(|(_, value)| value.as_str())
    }

    /// Returns whether some column is mostly of distinct words. A code such as E02000001 is no name.
    fn has_names(&self) -> bool {
        let is_name =
            |value: &&str| 2 * value.chars().filter(|letter| letter.is_alphabetic()).count() > value.chars().count();
        self.has_header(|header| {
            4 * self.values(header).filter(is_name).collect::<BTreeSet<_>>().len() > self.rows.len()
        })
    }

    /// Returns whether some column is of numbers that repeat or vary as no row number or short code does.
    fn has_counts(&self) -> bool {
        self.has_header(|header| {
            let numbers: Vec<f64> = self.values(header).filter_map(number::parse).collect();
            let (least, most) =
                (numbers.iter().copied().fold(f64::MAX, f64::min), numbers.iter().copied().fold(0.0, f64::max));
            2 * numbers.len() > self.rows.len()
                && least >= 0.0
                && most > 3.0 * least
                && !numbers.is_sorted()
                && most > 50.0
        })
    }

    fn lies_on(&self, stations: &NearestIndex) -> bool {
        let is_on_station = |shape: &&Shape| match **shape {
            Shape::Point([lon, lat]) => {
                Position { lon, lat }.is_on_earth() && stations.has_within(SAME_STATION_KM, Position { lon, lat })
            }
            _ => false,
        };
        // A feed's bus stops are near to many zones, but seldom to most.
        4 * self.shapes.iter().filter(is_on_station).count() > 3 * self.shapes.len()
    }
}

/// Returns the narrower side of an area's bounding box, whose coordinates are in degrees or in metres. It is 0 for
/// other shapes.
fn narrower_side_km(shape: &Shape) -> f64 {
    let Shape::Area(polygons) = shape else { return 0.0 };
    let vertices: Vec<&Coordinate> = polygons.iter().flat_map(|rings| &rings[0]).collect();
    let span = |axis: usize| {
        let values = || vertices.iter().map(|vertex| vertex[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let is_projected = vertices[0].iter().any(|value| value.abs() > 360.0);
    span(0).min(span(1)) * if is_projected { 0.001 } else { Position::KM_PER_DEGREE }
}
