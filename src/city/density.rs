//! The outlines of the areas that reach each density of population, for shading the map.

use contour::ContourBuilder;
use serde::{Deserialize, Serialize};

use super::{NearestIndex, Position, Zone};

const MAX_CELLS_ACROSS: f64 = 260.0;
const MIN_CELL_KM: f64 = 0.25;
/// The rough number of zones at which their spacing is measured.
const SPACING_SAMPLES: usize = 200;

/// The least density of each band, in people per km². Each is about twice the one before, since cities differ a
/// hundredfold.
const THRESHOLDS_PEOPLE_PER_KM2: [f64; 7] = [500.0, 1000.0, 2500.0, 5000.0, 10_000.0, 20_000.0, 40_000.0];
/// The most bands that are kept. They are the densest of the thresholds that the city reaches.
const MAX_BANDS: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DensityBand {
    pub min_people_per_km2: f64,
    /// The outer rings and the holes alike, to be filled by the even-odd rule.
    pub rings: Vec<Vec<Position>>,
}

/// Returns the bands of density, least dense first.
pub fn density_bands(zones: &[Zone]) -> Vec<DensityBand> {
    let Some(grid) = DensityGrid::new(zones) else { return Vec::new() };
    let contours =
        ContourBuilder::new(grid.columns, grid.rows, true).lines(&grid.people_per_km2, &THRESHOLDS_PEOPLE_PER_KM2);
    let mut bands = Vec::new();
    for contour in contours.unwrap_or_default() {
        // Every second vertex is enough for a smooth outline.
        let rings = contour.geometry().iter().filter(|ring| ring.0.len() > 8);
        let rings: Vec<Vec<Position>> =
            rings.map(|ring| ring.coords().step_by(2).map(|at| grid.position([at.x, at.y])).collect()).collect();
        if !rings.is_empty() {
            bands.push(DensityBand { min_people_per_km2: contour.threshold(), rings });
        }
    }
    bands.split_off(bands.len().saturating_sub(MAX_BANDS))
}

struct DensityGrid {
    /// The centre of the flat map that the grid is on.
    centre: Position,
    /// The grid's south-west corner on that map, in km east and north.
    corner_km: [f64; 2],
    cell_km: f64,
    columns: usize,
    rows: usize,
    /// The density of each cell, row by row from the south.
    people_per_km2: Vec<f64>,
}

impl DensityGrid {
    /// Makes a grid in which each zone's people are smoothed over about the distance to its neighbours. Returns `None`
    /// if there are no zones.
    fn new(zones: &[Zone]) -> Option<Self> {
        let centre = zones.get(zones.len() / 2)?.position;
        let points: Vec<[f64; 2]> = zones.iter().map(|zone| zone.position.flat_km(centre)).collect();
        let bound = |axis: usize, pick: fn(f64, f64) -> f64| points.iter().map(|point| point[axis]).fold(0.0, pick);
        let (least, most) = ([0, 1].map(|axis| bound(axis, f64::min)), [0, 1].map(|axis| bound(axis, f64::max)));
        let cell_km = ((most[0] - least[0]).max(most[1] - least[1]) / MAX_CELLS_ACROSS).max(MIN_CELL_KM);
        // Each pass of the filter adds half a cell² to the variance.
        let passes = (2.0 * (0.8 * spacing_km(zones) / cell_km).powi(2)).ceil().clamp(2.0, 40.0) as usize;
        let margin_km = (passes.min(8) + 1) as f64 * cell_km;
        let corner_km = least.map(|km| km - margin_km);
        let [columns, rows] = [0, 1].map(|axis| ((most[axis] + margin_km - corner_km[axis]) / cell_km) as usize + 2);
        let mut grid = Self { centre, corner_km, cell_km, columns, rows, people_per_km2: vec![0.0; columns * rows] };
        for (point, zone) in points.iter().zip(zones) {
            grid.add(*point, zone.population);
        }
        for _ in 0..passes {
            grid.smooth(1);
            grid.smooth(columns);
        }
        Some(grid)
    }

    /// Returns the position of a point that is given in cells from the corner.
    fn position(&self, cells: [f64; 2]) -> Position {
        self.centre.moved_km([0, 1].map(|axis| self.corner_km[axis] + cells[axis] * self.cell_km))
    }

    /// Shares people among the four nearest cells, so that zones on a grid of their own leave no stripes.
    fn add(&mut self, point: [f64; 2], people: f64) {
        let [x, y] = [0, 1].map(|axis| (point[axis] - self.corner_km[axis]) / self.cell_km - 0.5);
        for (row, row_share) in [(y as usize, 1.0 - y.fract()), (y as usize + 1, y.fract())] {
            for (column, share) in [(x as usize, 1.0 - x.fract()), (x as usize + 1, x.fract())] {
                self.people_per_km2[row * self.columns + column] += people * row_share * share / self.cell_km.powi(2);
            }
        }
    }

    /// Applies the binomial filter 1-2-1 to cells that are `stride` apart.
    fn smooth(&mut self, stride: usize) {
        let before = self.people_per_km2.clone();
        let neighbours = before.iter().zip(&before[2 * stride..]);
        for (cell, (earlier, later)) in self.people_per_km2[stride..].iter_mut().zip(neighbours) {
            *cell = 0.5 * *cell + 0.25 * (earlier + later);
        }
    }
}

/// Returns the median distance from some zones to the nearest of the others.
fn spacing_km(zones: &[Zone]) -> f64 {
    // Zones are sorted by latitude, so a run of them is a strip that holds its own neighbours.
    let strip = &zones[zones.len().saturating_sub(20 * SPACING_SAMPLES) / 2..][..zones.len().min(20 * SPACING_SAMPLES)];
    let step = (strip.len() / SPACING_SAMPLES).max(7);
    let others = NearestIndex::new(
        strip.iter().enumerate().filter(|(index, _)| index % step != 0).map(|(_, zone)| zone.position),
    );
    let mut distances: Vec<f64> =
        strip.iter().step_by(step).filter_map(|zone| Some(others.to(zone.position)?.km)).collect();
    distances.sort_by(f64::total_cmp);
    distances.get(distances.len() / 2).copied().unwrap_or(1.0)
}
