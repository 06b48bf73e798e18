//! A line on the map that labels should avoid: overlap adds a penalty. All lengths are in px.

use geo::{BoundingRect, Coord, Intersects, Line, Rect};

use crate::drawing::geometry::{bounding_box, clip, distance, fractions_inside, padded, segments};

/// Overlap is sampled along each segment, at most this far apart.
const MAX_STEP_LENGTH_PX: f64 = 3.0;
/// Segments are grouped, because indexing each costs more than it saves in lookups.
const MAX_SEGMENTS_PER_OBSTACLE: usize = 8;

/// A few consecutive segments of a polyline.
pub struct LineObstacle {
    segments: Vec<Line>,
    half_width: f64,
    /// The penalty for each px of length that a label covers.
    overlap_cost: f64,
    /// The bounding box of the segments, padded by half the stroke width.
    pub bounds: Rect,
}

impl LineObstacle {
    /// Returns the obstacles that make up the part of `polyline` inside `viewport`.
    pub fn along(polyline: &[Coord], viewport: Rect, width: f64, overlap_cost: f64) -> Vec<Self> {
        let visible: Vec<Line> = segments(polyline).filter_map(|segment| clip(segment, viewport)).collect();
        let half_width = width / 2.0;
        let mut obstacles = Vec::new();
        for chunk in visible.chunks(MAX_SEGMENTS_PER_OBSTACLE) {
            let ends = chunk.iter().flat_map(|segment| [segment.start, segment.end]);
            let bounds = padded(bounding_box(ends).expect("a chunk is not empty"), half_width);
            obstacles.push(Self { segments: chunk.to_vec(), half_width, overlap_cost, bounds });
        }
        obstacles
    }

    /// Returns the penalty of `label`. A step counts if the label touches the stroke at the step's midpoint.
    pub fn cost_under(&self, label: Rect) -> f64 {
        if !self.bounds.intersects(&label) {
            return 0.0;
        }
        // The stroke counts where its centreline is inside this box.
        let reach = padded(label, self.half_width);
        let mut cost = 0.0;
        for &segment in &self.segments {
            if segment.bounding_rect().intersects(&reach)
                && let Some(covered) = fractions_inside(segment, reach)
            {
                let length = distance(segment.start, segment.end);
                let step_count = (length / MAX_STEP_LENGTH_PX).ceil().max(1.0);
                let steps_before = |fraction: f64| (fraction * step_count + 0.5).floor();
                let steps_covered = steps_before(*covered.end()) - steps_before(*covered.start());
                cost += steps_covered * (self.overlap_cost * length / step_count);
            }
        }
        cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::geometry::{square, xy};

    #[test]
    fn a_label_pays_for_the_length_of_stroke_that_it_touches() {
        let lines = LineObstacle::along(&[xy(0.0, 0.0), xy(90.0, 0.0)], square(xy(0.0, 0.0), 100.0), 6.0, 2.0);
        let cost_from = |top| lines[0].cost_under(Rect::new(xy(36.0, top), xy(54.0, top + 10.0)));
        // The label covers its own 18 px, and half the stroke's width at each end.
        assert_eq!(cost_from(2.0), 2.0 * 24.0);
        assert_eq!(cost_from(4.0), 0.0);
    }
}
