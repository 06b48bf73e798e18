//! Picks the candidate with the highest score.

/// Returns the item with the highest score, and skips those that have none. Of equal scores the first wins, whereas
/// `Iterator::max_by` takes the last.
pub fn highest_scoring<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> Option<f64>) -> Option<T> {
    let mut best = None;
    let mut best_score = f64::NEG_INFINITY;
    for item in items {
        if let Some(score) = score(&item)
            && (best.is_none() || score > best_score)
        {
            best = Some(item);
            best_score = score;
        }
    }
    best
}
