//! Conversions between positions and points on a flat map of the city, and measurements on that map.

use geo::{Coord, Vector2DOps};

use crate::city::Position;
use crate::import::files::Coordinate;

/// Kilometres east and north of some centre.
pub type FlatPoint = Coord<f64>;

/// The [`turn_cosine`] of the sharpest turn that a train takes at a junction: about 100°.
pub const SHARPEST_TURN: f64 = -0.2;

/// Converts a coordinate that is already longitude and latitude.
pub fn to_position([lon, lat]: Coordinate) -> Position {
    Position { lon, lat }
}

/// Rounds a position to a centimetre, which also removes the last bits, in which machines may differ.
pub fn round_position(Position { lon, lat }: Position) -> Position {
    Position { lon: (lon * 1e7).round() / 1e7, lat: (lat * 1e7).round() / 1e7 }
}

pub fn project(position: Position, centre: Position) -> FlatPoint {
    position.flat_km(centre).into()
}

pub fn unproject(point: FlatPoint, centre: Position) -> Position {
    centre.moved_km(point.into())
}

/// Returns the distance between two points, in km. `geo`'s own distance calls `hypot`, whose last bit depends on the
/// platform.
pub fn distance(a: FlatPoint, b: FlatPoint) -> f64 {
    (a - b).magnitude_squared().sqrt()
}

/// Returns the cosine of the change of direction at `corner`: 1 is straight on, −1 is straight back.
pub fn turn_cosine(before: FlatPoint, corner: FlatPoint, after: FlatPoint) -> f64 {
    let lengths = distance(before, corner) * distance(corner, after);
    if lengths > 0.0 { (corner - before).dot_product(after - corner) / lengths } else { 1.0 }
}
