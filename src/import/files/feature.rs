//! Points and track with their properties, from whichever form held them.

use geojson::GeometryValue;
use serde_json::Value;

/// As the file gives it: in any reference system, and either way round.
pub type Coordinate = [f64; 2];

#[derive(Clone)]
pub enum Shape {
    Point(Coordinate),
    Track(Vec<Vec<Coordinate>>),
}

#[derive(Clone)]
pub struct Feature {
    /// Such as "feature 3" or "row 12".
    pub place: String,
    pub shape: Shape,
    /// Nested names are joined by dots, and a list repeats its name. No value is empty.
    pub properties: Vec<(String, String)>,
}

/// The features of one file.
#[derive(Clone, Default)]
pub struct Layer {
    pub file: String,
    /// The reference system that the file declares, unless that is longitude and latitude.
    pub crs: Option<String>,
    /// Whether headers say which axis is which.
    pub has_named_axes: bool,
    pub features: Vec<Feature>,
    /// The places of features that have no geometry.
    pub unplaced: Vec<String>,
}

impl Feature {
    pub fn values<'a, 'p>(&'a self, property: &'p str) -> impl Iterator<Item = &'a str> + use<'a, 'p> {
        self.properties.iter().filter(move |(name, _)| name == property).map(|(_, value)| value.as_str())
    }

    pub fn value(&self, property: &str) -> Option<&str> {
        self.values(property).next()
    }

    pub fn is_point(&self) -> bool {
        matches!(self.shape, Shape::Point(_))
    }

    pub fn coordinates(&mut self) -> Vec<&mut Coordinate> {
        match &mut self.shape {
            Shape::Point(point) => vec![point],
            Shape::Track(pieces) => pieces.iter_mut().flatten().collect(),
        }
    }
}

impl Shape {
    /// The middle of a station's outline, or of its entrances.
    pub fn middle(points: &[Coordinate]) -> Option<Self> {
        let middle = |axis: usize| {
            let values = || points.iter().map(|point| point[axis]);
            Some(f64::midpoint(values().reduce(f64::min)?, values().reduce(f64::max)?))
        };
        Some(Self::Point([middle(0)?, middle(1)?]))
    }

    /// None if the geometry is empty.
    pub fn of(geometry: &GeometryValue) -> Option<Self> {
        let run = |positions: &[geojson::Position]| -> Vec<Coordinate> {
            positions.iter().filter_map(|position| position.as_slice().first_chunk().copied()).collect()
        };
        match geometry {
            GeometryValue::Point { coordinates } => Self::middle(&run(std::slice::from_ref(coordinates))),
            GeometryValue::MultiPoint { coordinates } => Self::middle(&run(coordinates)),
            GeometryValue::Polygon { coordinates } => Self::middle(&run(&coordinates.concat())),
            GeometryValue::MultiPolygon { coordinates } => Self::middle(&run(&coordinates.concat().concat())),
            GeometryValue::LineString { coordinates } => Self::track(vec![run(coordinates)]),
            GeometryValue::MultiLineString { coordinates } => {
                Self::track(coordinates.iter().map(|it| run(it)).collect())
            }
            GeometryValue::GeometryCollection { geometries } => {
                let (mut points, mut track) = (Vec::new(), Vec::new());
                for shape in geometries.iter().filter_map(|geometry| Self::of(&geometry.value)) {
                    match shape {
                        Self::Point(point) => points.push(point),
                        Self::Track(pieces) => track.extend(pieces),
                    }
                }
                Self::track(track).or_else(|| Self::middle(&points))
            }
        }
    }

    pub fn track(mut pieces: Vec<Vec<Coordinate>>) -> Option<Self> {
        pieces.retain(|piece| piece.len() > 1);
        (!pieces.is_empty()).then_some(Self::Track(pieces))
    }
}

/// Adds the texts and numbers within `value` to `properties`. The JSON parser bounds the depth.
pub fn flatten(name: &str, value: &Value, properties: &mut Vec<(String, String)>) {
    match value {
        Value::Null => {}
        Value::String(text) if text.trim().is_empty() => {}
        Value::String(text) => properties.push((name.to_owned(), text.trim().to_owned())),
        Value::Bool(_) | Value::Number(_) => properties.push((name.to_owned(), value.to_string())),
        Value::Array(items) => {
            // A list of lines may keep those that ran here once.
            let is_open = |item: &&Value| item["closed"].is_null() || item["closed"] == false;
            items.iter().filter(is_open).for_each(|item| flatten(name, item, properties));
        }
        Value::Object(members) => {
            for (member, value) in members {
                flatten(&if name.is_empty() { member.clone() } else { format!("{name}.{member}") }, value, properties);
            }
        }
    }
}
