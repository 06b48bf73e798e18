//! Finds the best place for one label round its marker. Lengths are in px, and costs in px of line covered.

use geo::{Coord, Line, Rect};

use super::obstacles::{NearbyObstacles, Obstacles};
use crate::drawing::geometry::{direction, padded, rect_at, size_of, xy};

/// The sides of its marker where a label may go, each with its cost. (1, 0) is right and (0, −1) is above.
/// Beside is best, then above or below, then at a corner.
const SIDES: [(Coord, f64); 16] = [
    (xy(1.0, 0.0), 0.0),
    (xy(-1.0, 0.0), 0.5),
    (xy(0.0, -1.0), 1.0),
    (xy(0.0, 1.0), 1.5),
    (xy(1.0, -1.0), 2.0),
    (xy(1.0, 1.0), 2.2),
    (xy(-1.0, -1.0), 2.4),
    (xy(-1.0, 1.0), 2.6),
    (xy(1.0, -0.5), 1.6),
    (xy(1.0, 0.5), 1.7),
    (xy(-1.0, -0.5), 1.8),
    (xy(-1.0, 0.5), 1.9),
    (xy(0.65, -1.0), 3.0),
    (xy(0.65, 1.0), 3.1),
    (xy(-0.65, -1.0), 3.2),
    (xy(-0.65, 1.0), 3.3),
];
/// The gap between a marker and a label next to it.
const ADJACENT_GAP_PX: f64 = 2.5;
/// The gaps to try, in order. At all but the first, a leader line joins the label to its marker.
const GAPS_PX: [f64; 8] = [ADJACENT_GAP_PX, 12.0, 22.0, 34.0, 48.0, 64.0, 84.0, 110.0];
/// A label this close to another marker could be read as that station's.
const AMBIGUOUS_GAP_PX: f64 = ADJACENT_GAP_PX + 1.0;

/// The cost of each step down the list of sizes.
const FALLBACK_SIZE_COST: f64 = 2.5;
const AMBIGUITY_COST: f64 = 9.0;
/// The cost of ambiguity for a label with a leader line. It is higher, since the other marker is then nearer than the
/// label's own.
const AMBIGUITY_COST_WITH_LEADER: f64 = 36.0;
const CROSSED_MARKER_COST: f64 = 5.0;
const CROSSED_LEADER_COST: f64 = 80.0;
const CROSSED_LABEL_COST: f64 = 400.0;
/// The share of the cost of lines that a label pays if it may cover things: to be near its station matters more.
const COVERING_SHARE: f64 = 0.15;
const LEADER_COST: f64 = 14.0;
const LEADER_COST_PER_PX: f64 = 1.0;

pub struct Request<'a> {
    pub marker: Rect,
    /// The sizes that the label can take, best first.
    pub sizes: &'a [Coord],
    /// The label is left out if every place costs this much.
    pub cost_limit: f64,
    pub max_leader_length_px: f64,
    /// Whether the label may cover minor markers. This is for a label that must show, on a map too crowded to have a
    /// free place.
    pub may_cover: bool,
}

pub struct Placement {
    pub rect: Rect,
    /// Which of the request's sizes was chosen.
    pub size_index: usize,
    /// The side of the marker that the label is on, which is one of [`SIDES`].
    pub side: Coord,
    pub leader: Option<Line>,
}

/// Returns the cheapest free place. The first that is tried wins a tie.
pub fn place(obstacles: &Obstacles, request: &Request) -> Option<Placement> {
    let marker = request.marker;
    let mut best = None;
    let mut best_cost = request.cost_limit;
    for gap in GAPS_PX {
        let has_leader = gap > ADJACENT_GAP_PX;
        let gap_cost = if has_leader { LEADER_COST + gap * LEADER_COST_PER_PX } else { 0.0 };
        if gap_cost >= best_cost || (has_leader && gap > request.max_leader_length_px) {
            break;
        }
        let mut nearby = obstacles.within(search_area(request, gap));
        for (size_index, &size) in request.sizes.iter().enumerate() {
            for &(side, side_cost) in &SIDES {
                let base_cost = gap_cost + side_cost + size_index as f64 * FALLBACK_SIZE_COST;
                if base_cost >= best_cost {
                    continue;
                }
                let rect = label_rect(marker, size, side, gap);
                if !(if request.may_cover { nearby.has_room_for(rect) } else { nearby.is_free(rect) }) {
                    continue;
                }
                let leader = if has_leader { Some(leader_line(marker, rect)) } else { None };
                let crosses_label = leader.is_some_and(|leader| nearby.crosses_reserved(leader));
                if crosses_label && !request.may_cover {
                    continue;
                }
                let base_cost = base_cost + if crosses_label { CROSSED_LABEL_COST } else { 0.0 };
                let candidate = Placement { rect, size_index, side, leader };
                let cost = total_cost(&nearby, request, &candidate, base_cost);
                if cost < best_cost {
                    best = Some(candidate);
                    best_cost = cost;
                }
            }
        }
    }
    best
}

/// Returns an area that holds every candidate at `gap`, and every marker that could make one ambiguous.
fn search_area(request: &Request, gap: f64) -> Rect {
    let largest =
        request.sizes.iter().fold(xy(0.0, 0.0), |largest, size| xy(largest.x.max(size.x), largest.y.max(size.y)));
    padded(Rect::new(request.marker.min() - largest, request.marker.max() + largest), gap + AMBIGUOUS_GAP_PX)
}

/// Returns `base_cost`, plus the cost of what the candidate covers, crosses or comes close to.
fn total_cost(nearby: &NearbyObstacles, request: &Request, candidate: &Placement, base_cost: f64) -> f64 {
    let (marker, mut cost) = (request.marker, base_cost);
    if nearby.touches_other_marker(padded(candidate.rect, AMBIGUOUS_GAP_PX), marker) {
        cost += if candidate.leader.is_some() { AMBIGUITY_COST_WITH_LEADER } else { AMBIGUITY_COST };
    }
    cost += nearby.overlap_cost(candidate.rect) * if request.may_cover { COVERING_SHARE } else { 1.0 };
    if let Some(leader) = candidate.leader {
        cost += nearby.other_markers_crossed(leader, marker) * CROSSED_MARKER_COST;
        cost += nearby.leaders_crossed(leader) as f64 * CROSSED_LEADER_COST;
    }
    cost
}

fn label_rect(marker: Rect, size: Coord, side: Coord, gap: f64) -> Rect {
    // Markers are round, so a label at a corner can come closer to the marker's bounding box.
    let is_corner = side.x.abs() == side.y.abs();
    let gap = if is_corner { (gap - ADJACENT_GAP_PX) * 0.7 + 0.3 } else { gap };
    let between_centres = (size_of(marker) + size) * 0.5 + xy(gap, gap);
    let centre = marker.center() + xy(side.x * between_centres.x, side.y * between_centres.y);
    rect_at(centre - size * 0.5, size)
}

/// Returns a line from the edge of the marker to just short of the nearest point of the label.
fn leader_line(marker: Rect, label: Rect) -> Line {
    let (centre, target) = (marker.center(), padded(label, 0.5));
    let end = xy(centre.x.max(target.min().x).min(target.max().x), centre.y.max(target.min().y).min(target.max().y));
    let marker_radius = marker.width().min(marker.height()) / 2.0;
    Line::new(centre + direction(centre, end) * marker_radius, end)
}
