//! Points, track and areas with their properties, independent of the file format.

use geo::{BoundingRect, Coord, CoordsIter, LineString, MultiPoint, MultiPolygon, Polygon};
use geojson::GeometryValue;
use serde_json::Value;

// The readers add the next properties to a feature, and the user can choose them like any other.
/// The `id` member of a GeoJSON feature.
pub const FEATURE_ID: &str = "feature id";
pub const FILE_NAME: &str = "file name";
pub const SHEET_NAME: &str = "sheet name";
/// This and [`AS_WRITTEN`] end the name of the second reading of a column that is mostly blank.
pub const FILLED_DOWN: &str = " (filled down)";
pub const AS_WRITTEN: &str = " (as written)";

/// A coordinate as the file gives it: in any coordinate reference system, and with the axes in either order.
pub type Coordinate = [f64; 2];

#[derive(Clone)]
pub enum Shape {
    Point(Coordinate),
    Track(Vec<Vec<Coordinate>>),
    /// Polygons, each an outer ring and then its holes. No ring is empty.
    Area(Vec<Vec<Vec<Coordinate>>>),
}

#[derive(Clone)]
pub struct Feature {
    /// The feature's place in its file, such as "feature 3" or "row 12".
    pub place: String,
    pub shape: Shape,
    /// The name and the value of each property. Nested names are joined by dots, and a list repeats its name. No value
    /// is empty.
    pub properties: Vec<(String, String)>,
}

/// What says that the first coordinate is the longitude, or the easting.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Axes {
    /// The file's format, which some files break.
    #[default]
    ByFormat,
    Named,
    /// Columns called X and Y.
    XY,
    Unnamed,
}

/// The features of one file.
#[derive(Clone, Default)]
pub struct Layer {
    pub file: String,
    /// The reference system that the file declares, unless that is longitude and latitude.
    pub crs: Option<String>,
    pub axes: Axes,
    pub features: Vec<Feature>,
    /// The `place` of each feature that has no geometry.
    pub without_geometry: Vec<String>,
}

impl Layer {
    /// Returns a layer of stations and track with each outline replaced by its centre.
    pub fn with_outlines_as_points(mut self) -> Self {
        self.features = self
            .features
            .into_iter()
            .map(|feature| Feature { shape: feature.shape.outline_as_point(), ..feature })
            .collect();
        self
    }

    pub fn has_track(&self) -> bool {
        self.features.iter().any(|feature| matches!(feature.shape, Shape::Track(_)))
    }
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

    pub fn coordinates_mut(&mut self) -> Vec<&mut Coordinate> {
        match &mut self.shape {
            Shape::Point(point) => vec![point],
            Shape::Track(pieces) => pieces.iter_mut().flatten().collect(),
            Shape::Area(polygons) => polygons.iter_mut().flatten().flatten().collect(),
        }
    }
}

impl Shape {
    /// Returns the centre of the bounding box of a station's outline, or of its entrances. Returns `None` if there are
    /// no points.
    pub fn centre_of(points: &[Coordinate]) -> Option<Self> {
        let bounds = points.iter().copied().collect::<MultiPoint>().bounding_rect()?;
        let (min, max) = (bounds.min(), bounds.max());
        Some(Self::Point([min.x.midpoint(max.x), min.y.midpoint(max.y)]))
    }

    /// Converts a GeoJSON geometry. Returns `None` if it is empty.
    pub fn from_geojson(geometry: &GeometryValue) -> Option<Self> {
        match geometry {
            GeometryValue::Point { coordinates } => {
                Self::centre_of(&without_heights(std::slice::from_ref(coordinates)))
            }
            GeometryValue::MultiPoint { coordinates } => Self::centre_of(&without_heights(coordinates)),
            GeometryValue::Polygon { coordinates } => {
                Self::area(vec![coordinates.iter().map(|ring| without_heights(ring)).collect()])
            }
            GeometryValue::MultiPolygon { coordinates } => Self::area(
                coordinates.iter().map(|rings| rings.iter().map(|ring| without_heights(ring)).collect()).collect(),
            ),
            GeometryValue::LineString { coordinates } => Self::track(vec![without_heights(coordinates)]),
            GeometryValue::MultiLineString { coordinates } => {
                Self::track(coordinates.iter().map(|piece| without_heights(piece)).collect())
            }
            GeometryValue::GeometryCollection { geometries } => {
                let (mut points, mut track) = (Vec::new(), Vec::new());
                for shape in geometries.iter().filter_map(|geometry| Self::from_geojson(&geometry.value)) {
                    match shape.outline_as_point() {
                        Self::Area(_) => {}
                        Self::Point(point) => points.push(point),
                        Self::Track(pieces) => track.extend(pieces),
                    }
                }
                Self::track(track).or_else(|| Self::centre_of(&points))
            }
        }
    }

    /// Converts a `geo` geometry. Returns `None` if it is empty.
    pub fn from_geo(geometry: &geo::Geometry) -> Option<Self> {
        let vertices = |ring: &LineString| ring.coords().copied().map(Coordinate::from).collect::<Vec<_>>();
        let rings =
            |polygon: &Polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()).map(vertices).collect();
        match geometry {
            geo::Geometry::LineString(line) => Self::track(vec![vertices(line)]),
            geo::Geometry::MultiLineString(lines) => Self::track(lines.iter().map(vertices).collect()),
            geo::Geometry::Polygon(polygon) => Self::area(vec![rings(polygon)]),
            geo::Geometry::MultiPolygon(polygons) => Self::area(polygons.iter().map(rings).collect()),
            other => Self::centre_of(&other.coords_iter().map(Coordinate::from).collect::<Vec<_>>()),
        }
    }

    fn area(mut polygons: Vec<Vec<Vec<Coordinate>>>) -> Option<Self> {
        for rings in &mut polygons {
            rings.retain(|ring| !ring.is_empty());
        }
        polygons.retain(|rings| !rings.is_empty());
        (!polygons.is_empty()).then_some(Self::Area(polygons))
    }

    /// Replaces a station's outline with its centre. Other shapes stay as they are.
    pub fn outline_as_point(self) -> Self {
        let Self::Area(polygons) = &self else { return self };
        Self::centre_of(&polygons.concat().concat()).unwrap_or(self)
    }

    /// Returns the polygons of an area, with each vertex mapped by `to_plane`.
    pub fn polygons(&self, to_plane: impl Fn(Coordinate) -> [f64; 2]) -> Option<MultiPolygon> {
        let Self::Area(polygons) = self else { return None };
        let ring =
            |ring: &Vec<Coordinate>| ring.iter().map(|&vertex| Coord::from(to_plane(vertex))).collect::<LineString>();
        Some(
            polygons.iter().map(|rings| Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect())).collect(),
        )
    }

    pub fn first_coordinate(&self) -> Coordinate {
        match self {
            Self::Point(point) => *point,
            Self::Track(pieces) => pieces[0][0],
            Self::Area(polygons) => polygons[0][0][0],
        }
    }

    /// Returns track of the pieces that have two points or more, or `None` if none has.
    pub fn track(mut pieces: Vec<Vec<Coordinate>>) -> Option<Self> {
        pieces.retain(|piece| piece.len() > 1);
        (!pieces.is_empty()).then_some(Self::Track(pieces))
    }
}

fn without_heights(positions: &[geojson::Position]) -> Vec<Coordinate> {
    positions.iter().filter_map(|position| position.as_slice().first_chunk().copied()).collect()
}

/// Adds the texts and numbers within `value` to `properties`. The JSON parser bounds the depth.
pub fn flatten(name: &str, value: &Value, properties: &mut Vec<(String, String)>) {
    match value {
        Value::Null => {}
        Value::String(text) if text.trim().is_empty() => {}
        Value::String(text) => properties.push((name.to_owned(), super::text::repaired(text.trim()).into_owned())),
        Value::Bool(_) | Value::Number(_) => properties.push((name.to_owned(), value.to_string())),
        Value::Array(items) => {
            for item in items {
                // A station's list of lines may include those that no longer serve it.
                let is_open = item["closed"].is_null() || item["closed"] == false;
                if is_open {
                    flatten(name, item, properties);
                }
            }
        }
        Value::Object(members) => {
            for (member, value) in members {
                let path = if name.is_empty() { member.clone() } else { format!("{name}.{member}") };
                flatten(&path, value, properties);
            }
        }
    }
}
