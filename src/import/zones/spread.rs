//! Spreads a polygon's people over its area.

use geo::{Area, BoundingRect, Centroid, Contains, Coord, InteriorPoint, MultiPolygon};

use crate::city::{Position, WALK_KM};
use crate::import::files::Shape;

/// The spacing of the points that a polygon is spread over.
const STEP_KM: f64 = 0.5;
/// The most points that a polygon is spread over. A larger one gets a wider spacing.
const MAX_POINTS: f64 = 2500.0;

/// A zone's shape, in degrees, on a flat map of its own.
pub struct Footprint {
    origin: Position,
    /// The zone's polygons in km, or `None` for a point.
    polygons_km: Option<MultiPolygon>,
}

impl Footprint {
    pub fn new(shape: &Shape) -> Self {
        let [lon, lat] = shape.first_coordinate();
        let origin = Position { lon, lat };
        Self { origin, polygons_km: shape.polygons(|[lon, lat]| Position { lon, lat }.flat_km(origin)) }
    }

    pub fn area_km2(&self) -> f64 {
        self.polygons_km.as_ref().map_or(0.0, Area::unsigned_area)
    }

    pub fn centre(&self) -> Position {
        let centre = self.polygons_km.as_ref().and_then(Centroid::centroid);
        centre.map_or(self.origin, |km| self.origin.moved_km(km.into()))
    }

    /// Returns a position, and a distance from it within which all of the shape lies.
    pub fn reach(&self) -> (Position, f64) {
        let bounds = self.polygons_km.as_ref().and_then(BoundingRect::bounding_rect);
        (self.origin, bounds.map_or(0.0, |bounds| bounds.width() + bounds.height()))
    }

    /// Returns points that share the zone's people equally: its centre if it is no wider than a walk, or else a grid
    /// over it.
    pub fn points(&self) -> Vec<Position> {
        let Some((polygons, bounds)) =
            self.polygons_km.as_ref().and_then(|polygons| Some((polygons, polygons.bounding_rect()?)))
        else {
            return vec![self.origin];
        };
        let mut points: Vec<Coord> = Vec::new();
        if bounds.width().max(bounds.height()) > WALK_KM {
            let step_km = STEP_KM.max((bounds.width() * bounds.height() / MAX_POINTS).sqrt());
            let [columns, rows] =
                [bounds.width(), bounds.height()].map(|km| (km / step_km).ceil().clamp(1.0, MAX_POINTS));
            for row in 0..rows as u32 {
                for column in 0..columns as u32 {
                    let (across, up) = ((f64::from(column) + 0.5) / columns, (f64::from(row) + 0.5) / rows);
                    points.push(bounds.min() + Coord { x: across * bounds.width(), y: up * bounds.height() });
                }
            }
            points.retain(|point| polygons.contains(point));
        }
        if points.len() < 2 {
            let centre =
                polygons.centroid().filter(|centre| polygons.contains(centre)).or_else(|| polygons.interior_point());
            points = vec![centre.map_or(bounds.center(), Coord::from)];
        }
        points.into_iter().map(|km| rounded(self.origin.moved_km(km.into()))).collect()
    }
}

/// Rounds a position to about a metre, which keeps clean files short.
pub fn rounded(Position { lon, lat }: Position) -> Position {
    Position { lon: (lon * 1e5).round() / 1e5, lat: (lat * 1e5).round() / 1e5 }
}

/// Returns one of `parts` equal shares of a count, to a ten-thousandth.
pub fn share_of(count: f64, parts: usize) -> f64 {
    if parts == 1 { count } else { (count / parts as f64 * 1e4).round() / 1e4 }
}
