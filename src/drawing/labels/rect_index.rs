//! An R-tree of values by their bounding boxes.

use geo::Rect;
use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject};

type Envelope = AABB<[f64; 2]>;

/// Room for this many results spares most searches a reallocation.
const TYPICAL_RESULT_COUNT: usize = 64;

pub struct RectIndex<T> {
    values: Vec<T>,
    tree: RTree<Entry>,
}

/// One entry of the tree. It holds an index, so that the tree's code is compiled once for all types of value.
struct Entry {
    envelope: Envelope,
    index: usize,
}

impl RTreeObject for Entry {
    type Envelope = Envelope;

    fn envelope(&self) -> Envelope {
        self.envelope
    }
}

impl<T> RectIndex<T> {
    pub fn new(values: Vec<T>, bounds_of: impl Fn(&T) -> Rect) -> Self {
        let mut entries = Vec::with_capacity(values.len());
        for (index, value) in values.iter().enumerate() {
            let bounds = bounds_of(value);
            entries.push(Entry { envelope: AABB::from_corners(bounds.min().into(), bounds.max().into()), index });
        }
        Self { values, tree: RTree::bulk_load(entries) }
    }

    /// Returns the values whose bounding boxes touch `area`.
    pub fn touching(&self, area: Rect) -> Vec<&T> {
        let mut found = Vec::with_capacity(TYPICAL_RESULT_COUNT);
        self.search(self.tree.root(), &area, &mut found);
        found
    }

    /// Adds the values under `node` that touch `area` to `found`. `rstar`'s own queries take three times as long when
    /// they are optimised for size, as the page is.
    fn search<'a>(&'a self, node: &ParentNode<Entry>, area: &Rect, found: &mut Vec<&'a T>) {
        for child in node.children() {
            match child {
                RTreeNode::Parent(parent) if touches(parent.envelope(), area) => self.search(parent, area, found),
                RTreeNode::Leaf(entry) if touches(entry.envelope, area) => found.push(&self.values[entry.index]),
                _ => {}
            }
        }
    }
}

#[inline(always)]
fn touches(envelope: Envelope, area: &Rect) -> bool {
    let ([left, top], [right, bottom]) = (envelope.lower(), envelope.upper());
    left <= area.max().x && right >= area.min().x && top <= area.max().y && bottom >= area.min().y
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::geometry::{square, xy};

    #[test]
    fn a_search_finds_exactly_what_touches_its_area() {
        let grid = (0..100).map(|cell| [cell % 10, cell / 10]).collect();
        let index = RectIndex::new(grid, |&[x, y]| square(xy(f64::from(x), f64::from(y)), 0.25));
        let mut found: Vec<[i32; 2]> =
            index.touching(Rect::new(xy(2.25, 6.5), xy(3.5, 7.75))).into_iter().copied().collect();
        found.sort();
        assert_eq!(found, [[2, 7], [2, 8], [3, 7], [3, 8]]);
    }
}
