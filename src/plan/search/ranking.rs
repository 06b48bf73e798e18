//! Orders lines by gain and cost, and picks those that differ.

use ordered_float::OrderedFloat;

use crate::plan::ScoredChange;

/// Exact gains that differ by less than this share are equal, since the difference comes from the order of a sum.
pub const EXACT_TOLERANCE: f64 = 1e-10;

/// Returns whether `gain` is at least `other`, but for rounding.
pub fn is_at_least(gain: f64, other: f64, tolerance: f64) -> bool {
    gain >= other - tolerance * other.abs()
}

/// Sorts by exact gain, greatest first. Of equal gains the shorter comes first, since it costs less.
/// `figures` gives an item's gain and its length.
pub fn sort_best_first<T>(items: &mut [T], figures: impl Fn(&T) -> (f64, f64)) {
    let gain = |item: &T| figures(item).0;
    let length = |item: &T| figures(item).1;
    items.sort_by_key(|item| OrderedFloat(-gain(item)));
    for equals in items.chunk_by_mut(|better, next| is_at_least(gain(next), gain(better), EXACT_TOLERANCE)) {
        equals.sort_by_key(|item| OrderedFloat(length(item)));
    }
}

/// Returns the first `count` lines that are like none taken before them.
pub fn distinct<'a>(
    lines: impl IntoIterator<Item = &'a ScoredChange>,
    count: usize,
    are_alike: impl Fn(&ScoredChange, &ScoredChange) -> bool,
) -> Vec<&'a ScoredChange> {
    let mut taken: Vec<&ScoredChange> = Vec::new();
    for line in lines {
        if taken.len() == count {
            break;
        }
        if !taken.iter().any(|earlier| are_alike(earlier, line)) {
            taken.push(line);
        }
    }
    taken
}

/// Returns the lines that gain more than all before them. `lines` come shortest first.
pub fn non_dominated<'a>(lines: impl IntoIterator<Item = &'a ScoredChange>) -> Vec<ScoredChange> {
    let mut kept: Vec<ScoredChange> = Vec::new();
    for line in lines {
        if kept.last().is_none_or(|shorter| !is_at_least(shorter.gain, line.gain, EXACT_TOLERANCE)) {
            kept.push(line.clone());
        }
    }
    kept
}
