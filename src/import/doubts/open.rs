//! Picks the doubts that are still open, and puts them in order.

use crate::city::Doubt;

/// Past this many doubts, the files need another reading rather than a fix for each.
const MAX_DOUBTS: usize = 100;

/// Returns the doubts gravest first, without repeats and without those whose key or kind is `accepted`.
pub fn open_doubts(mut doubts: Vec<Doubt>, accepted: &[String]) -> Vec<Doubt> {
    doubts.sort_by_key(|doubt| doubt.kind);
    let mut open: Vec<Doubt> = Vec::new();
    for doubt in doubts {
        let is_accepted = accepted.iter().any(|key| *key == doubt.key || key == doubt.kind.key());
        let is_same = |other: &Doubt| other.key == doubt.key || (!doubt.fixes.is_empty() && other.fixes == doubt.fixes);
        if !is_accepted && open.len() < MAX_DOUBTS && !open.iter().any(is_same) {
            open.push(doubt);
        }
    }
    open
}
