//! Ordering by a number. All callers share one copy of the sort, which keeps the WebAssembly small.

/// Lowest first. Equal items keep their order.
pub fn ranked<T>(items: impl IntoIterator<Item = T>, mut number: impl FnMut(&T) -> f64) -> Vec<T> {
    let (mut order, mut slots) = (Vec::new(), Vec::new());
    for item in items {
        order.push((slots.len(), number(&item)));
        slots.push(Some(item));
    }
    sort(&mut order);
    order.iter().filter_map(|&(slot, _)| slots[slot].take()).collect()
}

/// By the number, then by the index.
pub fn sort(numbered: &mut [(usize, f64)]) {
    numbered.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
}

/// The first of the highest scores.
pub fn best<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> Option<f64>) -> Option<T> {
    let scored = items.into_iter().filter_map(|item| Some((score(&item)?, item)));
    scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, item)| item)
}
