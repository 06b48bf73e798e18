//! Finds the points near a point.

use foldhash::HashMap;

use crate::import::ranking;

/// Kilometres east and north, on a flat map of the city.
pub type Point = [f64; 2];

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

/// The cosine of the turn at `corner`: 1 straight on, −1 straight back.
pub fn straightness(before: Point, corner: Point, after: Point) -> f64 {
    let along = |axis: usize| (corner[axis] - before[axis]) * (after[axis] - corner[axis]);
    let lengths = distance(before, corner) * distance(corner, after);
    if lengths > 0.0 { (along(0) + along(1)) / lengths } else { 1.0 }
}

pub struct Grid {
    cell_km: f64,
    cells: HashMap<[i32; 2], Vec<(usize, Point)>>,
}

impl Grid {
    /// `cell_km` is best near the radius that will be searched.
    pub fn new(cell_km: f64, points: impl IntoIterator<Item = (usize, Point)>) -> Self {
        let mut grid = Self { cell_km, cells: HashMap::default() };
        points.into_iter().for_each(|(index, point)| grid.insert(index, point));
        grid
    }

    pub fn insert(&mut self, index: usize, point: Point) {
        self.cells.entry(self.cell(point, 0.0)).or_default().push((index, point));
    }

    fn cell(&self, point: Point, offset: f64) -> [i32; 2] {
        point.map(|km| ((km + offset) / self.cell_km).floor() as i32)
    }

    /// Each point within `radius` with its distance, nearest first.
    pub fn near(&self, centre: Point, radius: f64) -> Vec<(usize, f64)> {
        let (low, high) = (self.cell(centre, -radius), self.cell(centre, radius));
        let cells = (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).filter_map(move |y| self.cells.get(&[x, y])));
        let points = cells.flatten().map(|&(index, point)| (index, distance(centre, point)));
        let mut near: Vec<(usize, f64)> = points.filter(|(_, km)| *km <= radius).collect();
        ranking::sort(&mut near);
        near
    }
}
