//! Positions on the Earth.

use serde::{Deserialize, Serialize};

pub const KM_PER_MILE: f64 = 1.609344;
const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A WGS84 position, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Position {
    pub lon: f64,
    pub lat: f64,
}

impl Position {
    /// The length of one degree of latitude.
    pub const KM_PER_DEGREE: f64 = EARTH_RADIUS_KM * std::f64::consts::PI / 180.0;

    pub fn is_on_earth(self) -> bool {
        self.lon.abs() <= 180.0 && self.lat.abs() <= 90.0
    }

    /// Returns the straight-line distance, by the haversine formula.
    pub fn straight_km(self, other: Self) -> f64 {
        let haversine = |degrees: f64| {
            let sine = libm::sin(degrees.abs().to_radians() / 2.0);
            sine * sine
        };
        let parallels = libm::cos(self.lat.to_radians()) * libm::cos(other.lat.to_radians());
        let chord = haversine(other.lat - self.lat) + parallels * haversine(other.lon - self.lon);
        2.0 * EARTH_RADIUS_KM * libm::asin(chord.sqrt().min(1.0))
    }

    pub fn degrees_east_of(self, other: Self) -> f64 {
        wrap(self.lon - other.lon)
    }

    /// Returns the kilometres east and north of `centre`, on a flat map that is true at its latitude.
    pub fn flat_km(self, centre: Self) -> [f64; 2] {
        let east = self.degrees_east_of(centre) * libm::cos(centre.lat.to_radians());
        [east * Self::KM_PER_DEGREE, (self.lat - centre.lat) * Self::KM_PER_DEGREE]
    }

    /// Returns the position that lies so many km east and north of this one. It is the inverse of [`Self::flat_km`].
    pub fn moved_km(self, [east, north]: [f64; 2]) -> Self {
        let degrees_east = east / Self::KM_PER_DEGREE / libm::cos(self.lat.to_radians());
        Self { lon: wrap(self.lon + degrees_east), lat: self.lat + north / Self::KM_PER_DEGREE }
    }
}

/// Wraps a longitude into ±180 degrees, which keeps a city that straddles the 180th meridian in one piece.
fn wrap(lon: f64) -> f64 {
    if lon.abs() > 180.0 { lon - 360.0_f64.copysign(lon) } else { lon }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_of_the_equator_is_111_km_even_across_the_date_line() {
        let at = |lon| Position { lon, lat: 0.0 };
        assert!((at(0.0).straight_km(at(1.0)) - 111.195_08).abs() < 1e-5);
        assert!((at(-179.5).flat_km(at(179.5))[0] - 111.195_08).abs() < 1e-5);
    }

    #[test]
    fn moving_undoes_flattening() {
        let (centre, far) = (Position { lon: 13.4, lat: 52.5 }, Position { lon: 13.1, lat: 52.6 });
        assert!(centre.moved_km(far.flat_km(centre)).straight_km(far) < 1e-9);
    }
}
