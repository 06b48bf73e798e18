//! Finds the nearest of many positions.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Position;

/// An index of positions. It holds them as points on a sphere, where straight-line distances order them as the
/// haversine does.
pub struct NearestIndex {
    tree: RTree<GeomWithData<[f64; 3], usize>>,
    positions: Vec<Position>,
}

pub struct Nearest {
    /// The index among the positions that were given.
    pub index: usize,
    pub km: f64,
}

impl NearestIndex {
    /// Indexes `positions`. Of equal positions, the first is the one that is found.
    pub fn new(positions: impl IntoIterator<Item = Position>) -> Self {
        let positions: Vec<Position> = positions.into_iter().collect();
        let mut points: Vec<_> =
            positions.iter().enumerate().map(|(index, &at)| GeomWithData::new(on_sphere(at), index)).collect();
        points.sort_by_key(|point| point.geom().map(f64::to_bits));
        points.dedup_by_key(|point| *point.geom());
        Self { tree: RTree::bulk_load(points), positions }
    }

    /// Returns the position nearest to `position`, or `None` if there are no positions.
    pub fn to(&self, position: Position) -> Option<Nearest> {
        let index = self.tree.nearest_neighbor(on_sphere(position))?.data;
        Some(Nearest { index, km: position.straight_km(self.positions[index]) })
    }

    pub fn has_within(&self, km: f64, position: Position) -> bool {
        self.to(position).is_some_and(|nearest| nearest.km <= km)
    }
}

fn on_sphere(Position { lon, lat }: Position) -> [f64; 3] {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (libm::sincos(lon.to_radians()), libm::sincos(lat.to_radians()));
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
}
