//! Transforms coordinates from a named coordinate reference system (CRS) to WGS84.

use proj4rs::Proj;

use super::geometry::round_position;
use super::{epsg, wkt_crs};
use crate::city::Position;
use crate::import::files::Coordinate;

pub const WEB_MERCATOR: u32 = 3857;

/// Esri's code, which the Global Human Settlement Layer uses.
pub const WORLD_MOLLWEIDE: u32 = 54_009;

pub struct Projection {
    from: Proj,
    to: Proj,
    /// The EPSG system, or `None` unless the projection was named by an EPSG code.
    pub system: Option<epsg::System>,
}

impl Projection {
    /// Reads an EPSG code in any of its spellings, a PROJ string or WKT. Returns `None` if it is unknown or
    /// unsupported.
    pub fn new(crs: &str) -> Option<Self> {
        let definition = match crs {
            _ if crs.starts_with('+') => crs.to_owned(),
            _ if crs.contains('[') => wkt_crs::definition(crs)?,
            _ if epsg_code(crs) == Some(WORLD_MOLLWEIDE) => "+proj=moll +datum=WGS84".to_owned(),
            _ => epsg::definition(epsg_code(crs)?)?,
        };
        // There are no datum grid files here. Without one, the whole city shifts by the same few metres.
        let terms: Vec<&str> =
            definition.split(' ').filter(|term| !term.contains("grids=") && *term != "+datum=NAD27").collect();
        let from = Proj::from_proj_string(&terms.join(" ")).ok()?;
        let to = Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()?;
        Some(Self { from, to, system: epsg_code(crs).and_then(epsg::System::of) })
    }

    /// Returns whether the system's coordinates are degrees.
    pub fn is_geographic(&self) -> bool {
        self.from.is_latlong()
    }

    /// Returns the degrees in one unit of the system's angles.
    fn degrees(&self) -> f64 {
        if self.system.is_some_and(|system| system.is_in_grads) { 0.9 } else { 1.0 }
    }

    pub fn of_wgs84(&self, Position { lon, lat }: Position) -> Option<Coordinate> {
        let (x, y) = proj4rs::adaptors::transform_xy(&self.to, &self.from, lon.to_radians(), lat.to_radians()).ok()?;
        Some(if self.is_geographic() { [x, y].map(|angle| angle.to_degrees() / self.degrees()) } else { [x, y] })
    }

    pub fn to_wgs84(&self, [x, y]: Coordinate) -> Option<Position> {
        let (x, y) = if self.is_geographic() {
            ((x * self.degrees()).to_radians(), (y * self.degrees()).to_radians())
        } else {
            (x, y)
        };
        let (lon, lat) = proj4rs::adaptors::transform_xy(&self.from, &self.to, x, y).ok()?;
        Some(round_position(Position { lon: lon.to_degrees(), lat: lat.to_degrees() }))
    }
}

/// Returns the number at the end of `EPSG:3857`, a URN or a URL.
fn epsg_code(crs: &str) -> Option<u32> {
    match crs.rsplit([':', '/', ' ']).next()?.parse().ok()? {
        // These are Google's and Esri's older codes.
        900_913 | 102_100 | 102_113 => Some(WEB_MERCATOR),
        code => Some(code),
    }
}
