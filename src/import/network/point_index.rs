//! A spatial index that finds the points within a radius, in a reproducible order.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::geometry::{FlatPoint, distance};

#[derive(Default)]
pub struct PointIndex {
    tree: RTree<GeomWithData<[f64; 2], usize>>,
}

#[derive(Clone, Copy)]
pub struct Nearby {
    /// The id that the point was added with.
    pub id: usize,
    pub km: f64,
}

impl PointIndex {
    /// Indexes `points`, each of which is given as its id and the point.
    pub fn new(points: impl IntoIterator<Item = (usize, FlatPoint)>) -> Self {
        let entries = points.into_iter().map(|(id, point)| GeomWithData::new(point.into(), id));
        Self { tree: RTree::bulk_load(entries.collect()) }
    }

    pub fn insert(&mut self, id: usize, point: FlatPoint) {
        self.tree.insert(GeomWithData::new(point.into(), id));
    }

    /// Returns the points within `radius_km` of `centre`, nearest first and then by id.
    pub fn within(&self, centre: FlatPoint, radius_km: f64) -> Vec<Nearby> {
        // The tree compares squares, which round differently, so it searches a little further and `distance` decides.
        let candidates = self.tree.locate_within_distance(centre.into(), radius_km * radius_km * 1.000_001);
        let mut found: Vec<Nearby> = candidates
            .map(|entry| Nearby { id: entry.data, km: distance(centre, FlatPoint::from(*entry.geom())) })
            .filter(|nearby| nearby.km <= radius_km)
            .collect();
        found.sort_by(|a, b| a.km.total_cmp(&b.km).then(a.id.cmp(&b.id)));
        found
    }

    /// Returns the distance to the nearest point, or `None` if there are no points.
    pub fn nearest_km(&self, centre: FlatPoint) -> Option<f64> {
        let nearest = self.tree.nearest_neighbor(centre.into())?;
        Some(distance(centre, FlatPoint::from(*nearest.geom())))
    }

    pub fn nearest_within(&self, centre: FlatPoint, radius_km: f64) -> Option<Nearby> {
        self.within(centre, radius_km).first().copied()
    }
}
