//! Offsets a line from the centreline of its track, with mitred corners and curves where the offset changes. All
//! lengths are in px.

use geo::{Coord, Vector2DOps};

use super::geometry::{self, PointAlong, bezier, direction, distance, lerp, segments, turned_right};

/// Bends closer than this to each other, or to a node, would make the outer lines loop.
const MIN_BEND_SPACING_PX: f64 = 5.0;
const MIN_BEND_TO_NODE_PX: f64 = 9.0;
/// The distance over which a branch moves from its offset on the trunk to its own.
const TAPER_LENGTH_PX: f64 = 70.0;
/// Segments whose ends are closer than this are joined at one point.
const NEGLIGIBLE_GAP_PX: f64 = 0.3;
/// The longest mitre, as a multiple of the offset.
const MITRE_LIMIT: f64 = 1.5;
const SEGMENTS_PER_CURVE: u32 = 6;

/// The track from one node to the next, and how far to the right of its centreline a line runs.
pub struct Section {
    pub centreline: Vec<Coord>,
    pub offset: f64,
}

impl Section {
    /// Makes this branch start at the offset where `trunk` ends, so that branches part without first converging.
    pub fn taper_from(&mut self, trunk: &Section) {
        let [.., before, junction] = without_close_bends(&trunk.centreline)[..] else { return };
        let shift = turned_right(direction(before, junction)) * (trunk.offset - self.offset);
        let taper_length = geometry::length(&self.centreline).clamp(f64::MIN_POSITIVE, TAPER_LENGTH_PX);
        let PointAlong { point: taper_end, next_vertex } = geometry::point_along(&self.centreline, taper_length);
        self.centreline.insert(next_vertex, taper_end);
        let mut previous = junction;
        let mut travelled = 0.0;
        for point in &mut self.centreline[..next_vertex] {
            travelled += distance(previous, *point);
            previous = *point;
            *point = *point + shift * (1.0 - travelled / taper_length);
        }
    }

    /// Makes this branch end at the offset where `trunk` starts.
    pub fn taper_into(&mut self, trunk: &Section) {
        let mut outbound = self.reversed();
        outbound.taper_from(&trunk.reversed());
        *self = outbound.reversed();
    }

    fn reversed(&self) -> Self {
        Self { centreline: self.centreline.iter().rev().copied().collect(), offset: -self.offset }
    }
}

#[derive(Default)]
pub struct OffsetLine {
    pub points: Vec<Coord>,
    /// Where the line is at the start of each section, and at the end of the last.
    pub node_points: Vec<Coord>,
}

/// One segment of a centreline, moved to the right by `offset`.
#[derive(Clone, Copy)]
struct OffsetSegment {
    start: Coord,
    end: Coord,
    /// The segment's direction, as a unit vector.
    direction: Coord,
    offset: f64,
}

impl OffsetLine {
    /// Offsets a line along `sections`, each of which must start where the one before it ends.
    pub fn along(sections: &[Section]) -> Self {
        let mut line = Self::default();
        let mut previous: Option<OffsetSegment> = None;
        for &Section { ref centreline, offset } in sections {
            for (index, centre) in segments(&without_close_bends(centreline)).enumerate() {
                let direction = direction(centre.start, centre.end);
                let shift = turned_right(direction) * offset;
                let segment = OffsetSegment { start: centre.start + shift, end: centre.end + shift, direction, offset };
                let join_start = line.points.len();
                match previous {
                    Some(previous) => line.join(previous, segment),
                    None => line.points.push(segment.start),
                }
                if index == 0 {
                    let middle_of_join = join_start.midpoint(line.points.len());
                    line.node_points.push(line.points[middle_of_join]);
                }
                previous = Some(segment);
            }
        }
        if let Some(last) = previous {
            line.points.push(last.end);
            line.node_points.push(last.end);
        }
        line
    }

    /// Adds the points that lead from one segment to the next.
    fn join(&mut self, before: OffsetSegment, after: OffsetSegment) {
        let gap = distance(before.end, after.start);
        if gap < NEGLIGIBLE_GAP_PX {
            self.points.push(lerp(before.end, after.start, 0.5));
        } else if let Some(corner) = mitre(before, after) {
            self.points.push(corner);
        } else {
            let curve_reach = 4.0 + 2.0 * gap;
            let start = before.end - before.direction * curve_reach.min(before.half_length_px());
            let end = after.start + after.direction * curve_reach.min(after.half_length_px());
            let controls = [start, lerp(start, before.end, 0.8), lerp(end, after.start, 0.8), end];
            for index in 0..=SEGMENTS_PER_CURVE {
                self.points.push(bezier(controls, f64::from(index) / f64::from(SEGMENTS_PER_CURVE)));
            }
        }
    }
}

impl OffsetSegment {
    /// Returns how much of the segment one join may use, which leaves the rest for the join at its other end.
    fn half_length_px(self) -> f64 {
        distance(self.start, self.end) / 2.0
    }
}

/// Returns where the two segments meet if they are extended or trimmed, unless that is far from their ends.
fn mitre(before: OffsetSegment, after: OffsetSegment) -> Option<Coord> {
    // Each extension is negative where the segment is trimmed. Parallel segments give no finite one.
    let before_extension =
        (after.start - before.end).wedge_product(after.direction) / before.direction.wedge_product(after.direction);
    let corner = before.end + before.direction * before_extension;
    let after_extension = (after.start - corner).dot_product(after.direction);

    let max_extension = MITRE_LIMIT * before.offset.abs().max(after.offset.abs());
    let allows = |segment: OffsetSegment, extension: f64| {
        let max_trim = segment.half_length_px().min(2.0 * max_extension);
        (-max_trim..=max_extension).contains(&extension)
    };
    if allows(before, before_extension) && allows(after, after_extension) { Some(corner) } else { None }
}

fn without_close_bends(centreline: &[Coord]) -> Vec<Coord> {
    let &[first, ref bends @ .., last] = centreline else { return Vec::new() };
    let mut kept = Vec::with_capacity(centreline.len());
    kept.push(first);
    for &bend in bends {
        let is_clear_of_nodes = distance(bend, first).min(distance(bend, last)) >= MIN_BEND_TO_NODE_PX;
        if is_clear_of_nodes && distance(bend, kept[kept.len() - 1]) >= MIN_BEND_SPACING_PX {
            kept.push(bend);
        }
    }
    kept.push(last);
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::geometry::xy;

    fn two_sections([a, b, c]: [Coord; 3], [first, second]: [f64; 2]) -> OffsetLine {
        OffsetLine::along(&[
            Section { centreline: vec![a, b], offset: first },
            Section { centreline: vec![b, c], offset: second },
        ])
    }

    #[test]
    fn lines_stay_parallel_round_a_corner() {
        let nodes = [xy(0.0, 0.0), xy(100.0, 0.0), xy(100.0, 100.0)];
        assert_eq!(two_sections(nodes, [4.0; 2]).points, [xy(0.0, 4.0), xy(96.0, 4.0), xy(96.0, 100.0)]);
        assert_eq!(two_sections(nodes, [-4.0; 2]).points, [xy(0.0, -4.0), xy(104.0, -4.0), xy(104.0, 100.0)]);
    }

    #[test]
    fn a_change_of_offset_is_a_curve_that_never_turns_back() {
        let line = two_sections([xy(0.0, 0.0), xy(100.0, 0.0), xy(200.0, 0.0)], [-2.0, 4.0]);
        assert!(line.points.len() > 4);
        assert!(segments(&line.points).all(|segment| segment.dx() > 0.0 && segment.dy() >= 0.0));
        assert!(distance(line.node_points[1], xy(100.0, 1.0)) < 1e-9);
    }

    #[test]
    fn a_branch_leaves_from_its_offset_on_the_trunk() {
        let trunk = Section { centreline: vec![xy(0.0, 0.0), xy(100.0, 0.0)], offset: 4.0 };
        let mut branch = Section { centreline: vec![xy(100.0, 0.0), xy(300.0, 0.0)], offset: 0.0 };
        branch.taper_from(&trunk);
        let expected = [xy(0.0, 4.0), xy(100.0, 4.0), xy(100.0 + TAPER_LENGTH_PX, 0.0), xy(300.0, 0.0)];
        assert_eq!(OffsetLine::along(&[trunk, branch]).points, expected);
    }

    #[test]
    fn a_hairpin_makes_no_spike() {
        let line = two_sections([xy(0.0, 0.0), xy(100.0, 0.0), xy(0.0, 3.0)], [-4.0; 2]);
        let tip = line.points.iter().map(|point| point.x).fold(0.0, f64::max);
        assert!((90.0..106.0).contains(&tip), "{tip}");
    }
}
