//! Finds the best place for one label round its marker. All in px.

use super::Obstacles;
use crate::drawing::plane::{Point, Rect, point};

/// Where a label may go, as the side of the marker that it is on, and the cost of that place.
/// Beside is best, then above or below, then at a corner.
const PLACES: [(Point, f64); 16] = [
    (point(1.0, 0.0), 0.0),
    (point(-1.0, 0.0), 0.5),
    (point(0.0, -1.0), 1.0),
    (point(0.0, 1.0), 1.5),
    (point(1.0, -1.0), 2.0),
    (point(1.0, 1.0), 2.2),
    (point(-1.0, -1.0), 2.4),
    (point(-1.0, 1.0), 2.6),
    (point(1.0, -0.5), 1.6),
    (point(1.0, 0.5), 1.7),
    (point(-1.0, -0.5), 1.8),
    (point(-1.0, 0.5), 1.9),
    (point(0.65, -1.0), 3.0),
    (point(0.65, 1.0), 3.1),
    (point(-0.65, -1.0), 3.2),
    (point(-0.65, 1.0), 3.3),
];
const GAP: f64 = 2.5;
/// Further gaps for a label that matters, which a leader then ties to its marker.
const LEADER_GAPS: [f64; 7] = [12.0, 22.0, 34.0, 48.0, 64.0, 84.0, 110.0];
/// Costs, in px of line covered.
const LATER_SIZE_COST: f64 = 2.5;
const AMBIGUITY_COST: f64 = 9.0;
const CROSSED_MARKER_COST: f64 = 5.0;
const CROSSED_LEADER_COST: f64 = 80.0;
const LEADER_COST: f64 = 14.0;
const LEADER_COST_PER_PX: f64 = 1.0;

pub struct Request<'a> {
    pub marker: Rect,
    /// The sizes that the label can take, best first.
    pub sizes: &'a [Point],
    /// The label is left out if every place costs this much.
    pub cost_limit: f64,
    pub longest_leader: f64,
}

pub struct Placement {
    pub rect: Rect,
    /// The index of the size that was chosen.
    pub size: usize,
    /// From −1 for a label on the left of its marker to 1 for one on the right.
    pub side: f64,
    pub leader: Option<[Point; 2]>,
}

pub fn place(obstacles: &Obstacles, request: &Request) -> Option<Placement> {
    let Request { marker, sizes, cost_limit, longest_leader } = *request;
    let leader_gaps = LEADER_GAPS.iter().filter(|&&gap| gap <= longest_leader);
    let gaps = std::iter::once((GAP, 0.0)).chain(leader_gaps.map(|&gap| (gap, LEADER_COST + gap * LEADER_COST_PER_PX)));
    let (mut best, mut least_cost) = (None, cost_limit);
    for (gap, gap_cost) in gaps {
        for ((index, &size), (side, side_cost)) in sizes.iter().enumerate().flat_map(|s| PLACES.map(|at| (s, at))) {
            let mut cost = gap_cost + side_cost + index as f64 * LATER_SIZE_COST;
            let rect = beside(marker, size, side, gap);
            if cost >= least_cost || !obstacles.is_free(rect) {
                continue;
            }
            let leader = (gap > GAP).then(|| leader(marker, rect));
            if obstacles.touches_other_marker(rect.grown(GAP + 1.0), marker) {
                // Worse with a leader, since the other marker is then the nearer.
                cost += AMBIGUITY_COST * if leader.is_some() { 4.0 } else { 1.0 };
            }
            cost += obstacles.nuisance(rect);
            if let Some(leader) = leader {
                cost += obstacles.markers_crossed(leader, marker) as f64 * CROSSED_MARKER_COST;
                cost += obstacles.leaders_crossed(leader) as f64 * CROSSED_LEADER_COST;
            }
            if cost < least_cost && !leader.is_some_and(|leader| obstacles.crosses_box(leader)) {
                (best, least_cost) = (Some(Placement { rect, size: index, side: side.x, leader }), cost);
            }
        }
    }
    best
}

fn beside(marker: Rect, size: Point, side: Point, gap: f64) -> Rect {
    // Markers are round, so a label at a corner comes closer to the box.
    let gap = if side.x.abs() == side.y.abs() { (gap - GAP) * 0.7 + 0.3 } else { gap };
    let reach = (marker.size() + size) * 0.5 + point(gap, gap);
    Rect::new(marker.centre() + point(side.x * reach.x, side.y * reach.y) - size * 0.5, size)
}

fn leader(marker: Rect, label: Rect) -> [Point; 2] {
    let (centre, end) = (marker.centre(), label.grown(0.5).nearest_to(marker.centre()));
    [centre + centre.heading(end) * (marker.size().x.min(marker.size().y) / 2.0), end]
}
