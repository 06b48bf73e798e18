//! What labels must keep off and what they would rather avoid, in a grid for quick look-up. All in px.

use crate::drawing::plane::{self, Point, Rect};

const CELL: f64 = 24.0;
/// In a huge frame the cells grow instead.
const MOST_CELLS_ACROSS: f64 = 256.0;
/// A line is held as points this far apart.
const SAMPLE_GAP: f64 = 3.0;
/// A cell with this many points of lines is full, and more would only slow the search.
const MOST_SAMPLES: usize = 96;

pub struct Obstacles {
    frame: Rect,
    cell: f64,
    columns: usize,
    rows: usize,
    cells: Vec<Cell>,
    leaders: Vec<[Point; 2]>,
}

#[derive(Clone, Default)]
struct Cell {
    boxes: Vec<Rect>,
    markers: Vec<Rect>,
    /// Squares along lines, each with the cost of covering it.
    samples: Vec<(Rect, f64)>,
}

impl Obstacles {
    pub fn new(frame: Rect) -> Self {
        let size = frame.size();
        let cell = CELL.max(size.x.max(size.y) / MOST_CELLS_ACROSS);
        let [columns, rows] = [size.x, size.y].map(|length| (length / cell) as usize + 1);
        Self { frame, cell, columns, rows, cells: vec![Cell::default(); columns * rows], leaders: Vec::new() }
    }

    /// A label or a control.
    pub fn add_box(&mut self, rect: Rect) {
        self.cells_under(rect).for_each(|cell| self.cells[cell].boxes.push(rect));
    }

    pub fn add_marker(&mut self, rect: Rect) {
        if rect.overlaps(self.frame) {
            self.cells_under(rect).for_each(|cell| self.cells[cell].markers.push(rect));
        }
    }

    pub fn add_leader(&mut self, leader: [Point; 2]) {
        self.leaders.push(leader);
    }

    /// `nuisance` is the cost of each px of the line that a label covers.
    pub fn add_line(&mut self, polyline: &[Point], width: f64, nuisance: f64) {
        let (frame, gap) = (self.frame, SAMPLE_GAP * self.cell / CELL);
        for piece in polyline.windows(2).filter_map(|pair| frame.clip(pair[0], pair[1])) {
            let length = plane::length(&piece);
            let count = (length / gap).ceil();
            for index in 0..count as usize {
                let at = piece[0].towards(piece[1], (index as f64 + 0.5) / count);
                let (column, row) = self.cell_at(at);
                let samples = &mut self.cells[row * self.columns + column].samples;
                if samples.len() < MOST_SAMPLES || nuisance > 1.0 {
                    samples.push((Rect::square(at, width / 2.0), nuisance * length / count));
                }
            }
        }
    }

    /// Whether `rect` is in the frame, and off every box and marker.
    pub fn is_free(&self, rect: Rect) -> bool {
        let inside = self.frame.grown(-2.0);
        let is_clear = |cell: &Cell| !cell.boxes.iter().chain(&cell.markers).any(|other| other.overlaps(rect));
        inside.contains(rect.min)
            && inside.contains(rect.max)
            && self.cells_under(rect).all(|cell| is_clear(&self.cells[cell]))
    }

    /// The cost of the lines under `rect`.
    pub fn nuisance(&self, rect: Rect) -> f64 {
        let samples = self.cells_under(rect.grown(4.0)).flat_map(|cell| &self.cells[cell].samples);
        samples.filter(|(square, _)| square.overlaps(rect)).map(|(_, cost)| cost).sum()
    }

    /// Whether `rect` touches any marker but `own`.
    pub fn touches_other_marker(&self, rect: Rect, own: Rect) -> bool {
        let mut markers = self.cells_under(rect).flat_map(|cell| &self.cells[cell].markers);
        markers.any(|&marker| marker != own && marker.overlaps(rect))
    }

    /// Whether the segment runs through a label or a control.
    pub fn crosses_box(&self, [a, b]: [Point; 2]) -> bool {
        let cells = self.cells_under(Rect::around([a, b]).unwrap_or_default());
        cells.flat_map(|cell| &self.cells[cell].boxes).any(|rect| rect.clip(a, b).is_some())
    }

    /// About how many markers but `own` the segment runs through: one that spans two cells counts twice.
    pub fn markers_crossed(&self, [a, b]: [Point; 2], own: Rect) -> usize {
        let cells = self.cells_under(Rect::around([a, b]).unwrap_or_default());
        let markers = cells.flat_map(|cell| &self.cells[cell].markers);
        markers.filter(|&&marker| marker != own && marker.clip(a, b).is_some()).count()
    }

    pub fn leaders_crossed(&self, leader: [Point; 2]) -> usize {
        let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        self.leaders.iter().filter(|&&other| parts(leader, other) && parts(other, leader)).count()
    }

    fn cell_at(&self, at: Point) -> (usize, usize) {
        (((at.x / self.cell) as usize).min(self.columns - 1), ((at.y / self.cell) as usize).min(self.rows - 1))
    }

    fn cells_under(&self, rect: Rect) -> impl Iterator<Item = usize> + use<> {
        let ((left, top), (right, bottom), columns) = (self.cell_at(rect.min), self.cell_at(rect.max), self.columns);
        (top..=bottom).flat_map(move |row| (left..=right).map(move |column| row * columns + column))
    }
}
