//! Draws a line beside the middle of its track, with clean corners and smooth changes of lane. All in px.

use super::plane::{self, Point};

/// Bends closer than this to each other, or to a node, would tangle the outer lanes.
const LEAST_BEND_GAP: f64 = 5.0;
const LEAST_NODE_GAP: f64 = 9.0;
/// A branch takes this long to drift from its lane on the trunk to its own.
const DRIFT: f64 = 70.0;

/// The middle of the track from one node to the next, and how far to its right the line runs.
pub struct Run {
    pub middle: Vec<Point>,
    pub offset: f64,
}

impl Run {
    pub fn reverse(&mut self) {
        self.middle.reverse();
        self.offset = -self.offset;
    }

    /// Starts this run in the lane in which `trunk` ends, so that branches part without first crowding together.
    pub fn branch_from(&mut self, trunk: &Run) {
        let [.., before, fork] = thinned(&trunk.middle)[..] else { return };
        let shift = before.heading(fork).right() * (trunk.offset - self.offset);
        let drift = plane::length(&self.middle).clamp(f64::MIN_POSITIVE, DRIFT);
        let (settled, next) = plane::along(&self.middle, drift);
        self.middle.insert(next, settled);
        let (mut last, mut travelled) = (fork, 0.0);
        for at in &mut self.middle[..next] {
            travelled += std::mem::replace(&mut last, *at).distance(*at);
            *at = *at + shift * (1.0 - travelled / drift);
        }
    }
}

#[derive(Default)]
pub struct Ribbon {
    pub points: Vec<Point>,
    /// Where the line is at the start of each run, and at the end of the last.
    pub at_nodes: Vec<Point>,
}

#[derive(Clone, Copy)]
struct Piece {
    start: Point,
    end: Point,
    heading: Point,
    offset: f64,
}

impl Ribbon {
    /// Each run starts where the one before ends.
    pub fn along(runs: &[Run]) -> Self {
        let mut ribbon = Self::default();
        let mut last: Option<Piece> = None;
        for run in runs {
            for (index, pair) in thinned(&run.middle).windows(2).enumerate() {
                let heading = pair[0].heading(pair[1]);
                let shift = heading.right() * run.offset;
                let piece = Piece { start: pair[0] + shift, end: pair[1] + shift, heading, offset: run.offset };
                let first = ribbon.points.len();
                match last.replace(piece) {
                    Some(before) => ribbon.join(before, piece),
                    None => ribbon.points.push(piece.start),
                }
                if index == 0 {
                    ribbon.at_nodes.push(ribbon.points[first.midpoint(ribbon.points.len())]);
                }
            }
        }
        ribbon.points.extend(last.map(|piece| piece.end));
        ribbon.at_nodes.extend(last.map(|piece| piece.end));
        ribbon
    }

    /// Adds a mitre where the two pieces meet near their ends, and otherwise a curve from one to the other.
    fn join(&mut self, before: Piece, after: Piece) {
        let gap = before.end.distance(after.start);
        if gap < 0.3 {
            return self.points.push(before.end.towards(after.start, 0.5));
        }
        let [room_before, room_after] = [before, after].map(|piece| piece.start.distance(piece.end) / 2.0);
        let onward = (after.start - before.end).cross(after.heading) / before.heading.cross(after.heading);
        let mitre = before.end + before.heading * onward;
        let into_after = (mitre - after.start).dot(after.heading);
        let reach = 1.5 * before.offset.abs().max(after.offset.abs());
        if (-room_before.min(2.0 * reach)..=reach).contains(&onward)
            && (-reach..=room_after.min(2.0 * reach)).contains(&into_after)
        {
            return self.points.push(mitre);
        }
        let ease = 4.0 + 2.0 * gap;
        let (from, to) =
            (before.end - before.heading * ease.min(room_before), after.start + after.heading * ease.min(room_after));
        let controls = [from, from.towards(before.end, 0.8), to.towards(after.start, 0.8), to];
        self.points.extend((0..=6).map(|sixths| bezier(controls, f64::from(sixths) / 6.0)));
    }
}

/// A point of a cubic Bézier curve, by de Casteljau's method.
pub fn bezier([a, b, c, d]: [Point; 4], t: f64) -> Point {
    let middle = b.towards(c, t);
    a.towards(b, t).towards(middle, t).towards(middle.towards(c.towards(d, t), t), t)
}

fn thinned(middle: &[Point]) -> Vec<Point> {
    let &[first, ref bends @ .., last] = middle else { return Vec::new() };
    let mut kept = vec![first];
    for &bend in bends {
        let is_clear_of_nodes = bend.distance(first).min(bend.distance(last)) >= LEAST_NODE_GAP;
        if is_clear_of_nodes && bend.distance(kept[kept.len() - 1]) >= LEAST_BEND_GAP {
            kept.push(bend);
        }
    }
    kept.push(last);
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::plane::point;

    fn ribbon(corners: [Point; 3], offsets: [f64; 2]) -> Ribbon {
        Ribbon::along(&[0, 1].map(|at| Run { middle: corners[at..=at + 1].to_vec(), offset: offsets[at] }))
    }

    #[test]
    fn lanes_stay_parallel_round_a_corner() {
        let corners = [point(0.0, 0.0), point(100.0, 0.0), point(100.0, 100.0)];
        assert_eq!(ribbon(corners, [4.0; 2]).points, [point(0.0, 4.0), point(96.0, 4.0), point(96.0, 100.0)]);
        assert_eq!(ribbon(corners, [-4.0; 2]).points, [point(0.0, -4.0), point(104.0, -4.0), point(104.0, 100.0)]);
    }

    #[test]
    fn a_change_of_lane_never_turns_back() {
        let ribbon = ribbon([point(0.0, 0.0), point(100.0, 0.0), point(200.0, 0.0)], [-2.0, 4.0]);
        assert!(ribbon.points.windows(2).all(|pair| pair[0].x < pair[1].x && pair[0].y <= pair[1].y));
        assert!(ribbon.at_nodes[1].distance(point(100.0, 1.0)) < 1e-9);
    }

    #[test]
    fn a_branch_leaves_from_its_lane_on_the_trunk() {
        let trunk = Run { middle: vec![point(0.0, 0.0), point(100.0, 0.0)], offset: 4.0 };
        let mut branch = Run { middle: vec![point(100.0, 0.0), point(300.0, 0.0)], offset: 0.0 };
        branch.branch_from(&trunk);
        let expected = [point(0.0, 4.0), point(100.0, 4.0), point(100.0 + DRIFT, 0.0), point(300.0, 0.0)];
        assert_eq!(Ribbon::along(&[trunk, branch]).points, expected);
    }

    #[test]
    fn a_hairpin_makes_no_spike() {
        let ribbon = ribbon([point(0.0, 0.0), point(100.0, 0.0), point(0.0, 3.0)], [-4.0; 2]);
        assert!(ribbon.points.iter().all(|at| at.x < 106.0));
    }
}
