//! What labels must not cover, and what they pay to cover. All lengths are in px.

use std::cell::OnceCell;

use geo::line_intersection::line_intersection;
use geo::{BoundingRect, Contains, Intersects, Line, Rect, RectOps};

use super::line_obstacle::LineObstacle;
use super::rect_index::RectIndex;
use super::tiles::tile_count;
use crate::drawing::geometry::padded;

/// Labels keep this far from the edge of the viewport.
const EDGE_MARGIN_PX: f64 = 2.0;

/// The obstacles to labels. Markers and lines are in R-trees. Placed labels are in plain lists: a screen holds only a
/// few hundred, and scanning them is faster than inserting them into a tree.
pub struct Obstacles {
    /// The area that labels stay inside.
    label_area: Rect,
    /// The bounding box of each station's symbols.
    markers: RectIndex<Rect>,
    /// The markers that no label may cover, whatever it pays.
    key_markers: Vec<Rect>,
    lines: RectIndex<LineObstacle>,
    /// The boxes of the labels already placed, and of the page's controls.
    reserved: Vec<Rect>,
    leaders: Vec<Line>,
    leader_strokes: Vec<LineObstacle>,
}

impl Obstacles {
    pub fn new(viewport: Rect, markers: &[Rect], key_markers: Vec<Rect>, lines: Vec<LineObstacle>) -> Self {
        let visible_markers = markers.iter().copied().filter(|marker| marker.intersects(&viewport)).collect();
        Self {
            label_area: padded(viewport, -EDGE_MARGIN_PX),
            markers: RectIndex::new(visible_markers, |&marker| marker),
            key_markers,
            lines: RectIndex::new(lines, |line| line.bounds),
            reserved: Vec::new(),
            leaders: Vec::new(),
            leader_strokes: Vec::new(),
        }
    }

    /// Keeps labels and leader lines out of `rect`.
    pub fn reserve(&mut self, rect: Rect) {
        self.reserved.push(rect);
    }

    /// Adds a leader line. Later leaders pay to cross it, and later labels pay to cover its `strokes`.
    pub fn add_leader(&mut self, leader: Line, strokes: Vec<LineObstacle>) {
        self.leaders.push(leader);
        self.leader_strokes.extend(strokes);
    }

    /// Returns the obstacles in `area`. One search serves all the candidate places of a label, which lie close
    /// together.
    pub fn within(&self, area: Rect) -> NearbyObstacles<'_> {
        let markers = self.markers.touching(area);
        NearbyObstacles { all: self, area, markers, reserved: OnceCell::new(), lines: OnceCell::new() }
    }
}

/// The obstacles inside `area`, which answer questions about shapes there.
pub struct NearbyObstacles<'a> {
    all: &'a Obstacles,
    area: Rect,
    markers: Vec<&'a Rect>,
    // These are found on first use, since on a crowded map the markers often rule out every place.
    reserved: OnceCell<Vec<Rect>>,
    lines: OnceCell<Vec<&'a LineObstacle>>,
}

impl<'a> NearbyObstacles<'a> {
    /// Returns whether `label` is in the viewport, and off every marker and reserved box.
    pub fn is_free(&mut self, label: Rect) -> bool {
        if let Some(index) = self.markers.iter().position(|marker| marker.intersects(&label)) {
            // This marker is likely to block the next candidate too, so it moves to the front.
            self.markers.swap(0, index);
            return false;
        }
        self.has_room_for(label)
    }

    /// Does what [`Self::is_free`] does, but lets `label` cover the markers of minor stations.
    pub fn has_room_for(&self, label: Rect) -> bool {
        !self.reserved().iter().chain(&self.all.key_markers).any(|rect| rect.intersects(&label))
            && self.all.label_area.contains(&label)
    }

    /// Returns the cost of the lines under `label`.
    pub fn overlap_cost(&self, label: Rect) -> f64 {
        self.lines().iter().map(|line| line.cost_under(label)).sum()
    }

    pub fn touches_other_marker(&self, rect: Rect, own: Rect) -> bool {
        self.markers.iter().any(|&marker| marker.intersects(&rect) && *marker != own)
    }

    /// Returns how many markers other than `own` the leader runs through. Each counts once for every tile that it
    /// shares with the leader's bounding box.
    pub fn other_markers_crossed(&self, leader: Line, own: Rect) -> f64 {
        let mut count = 0.0;
        for &&marker in &self.markers {
            if marker.intersects(&leader)
                && marker != own
                && let Some(shared) = marker.rect_intersection(leader.bounding_rect())
            {
                count += tile_count(shared);
            }
        }
        count
    }

    pub fn crosses_reserved(&self, leader: Line) -> bool {
        self.reserved().iter().any(|rect| rect.intersects(&leader))
    }

    pub fn leaders_crossed(&self, leader: Line) -> usize {
        let crosses = |other: Line| line_intersection(leader, other).is_some_and(|crossing| crossing.is_proper());
        self.all.leaders.iter().filter(|&&other| crosses(other)).count()
    }

    fn reserved(&self) -> &[Rect] {
        self.reserved
            .get_or_init(|| self.all.reserved.iter().copied().filter(|rect| rect.intersects(&self.area)).collect())
    }

    fn lines(&self) -> &[&'a LineObstacle] {
        self.lines.get_or_init(|| {
            let mut lines = self.all.lines.touching(self.area);
            lines.extend(self.all.leader_strokes.iter().filter(|stroke| stroke.bounds.intersects(&self.area)));
            lines
        })
    }
}
