//! Ordering and picking by a number.

use crate::city::Order;

/// Lowest first. Equal items keep their order.
pub fn ranked<T>(items: impl IntoIterator<Item = T>, number: impl FnMut(&T) -> f64) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.order_by_number(number);
    items
}

/// By the number, then by the index.
pub fn sort(numbered: &mut [(usize, f64)]) {
    numbered.order_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
}
