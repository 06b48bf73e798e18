//! Stable sorts that all share one copy of the algorithm. The standard ones add kilobytes of WebAssembly for each use.

use std::cmp::Ordering;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Lowest first. Each number is worked out once.
    fn order_by_number(&mut self, number: impl FnMut(&T) -> f64);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        rearrange(ordered(self.len(), &|a, b| compare(&self[a], &self[b])), &mut |a, b| self.swap(a, b));
    }

    fn order_by_number(&mut self, number: impl FnMut(&T) -> f64) {
        let numbers: Vec<f64> = self.iter().map(number).collect();
        rearrange(ordered(self.len(), &|a, b| numbers[a].total_cmp(&numbers[b])), &mut |a, b| self.swap(a, b));
    }
}

pub trait Gather: Iterator + Sized {
    /// As `collect`, which for a B-tree brings in a sort of its own for each type of key.
    fn gather<C: Default + Extend<Self::Item>>(self) -> C {
        let mut gathered = C::default();
        gathered.extend(self);
        gathered
    }
}

impl<I: Iterator> Gather for I {}

/// For each place, the index of the item that belongs there.
#[inline(never)]
fn ordered(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    indices
}

/// Follows each cycle of the permutation.
#[inline(never)]
fn rearrange(mut source_of: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..source_of.len() {
        let mut place = start;
        while let source = std::mem::replace(&mut source_of[place], place)
            && source != start
        {
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_orders_as_the_standard_stable_sort_does() {
        for count in 0..60 {
            let mut items: Vec<(u32, u32)> = (0..count).map(|at| ((at * at * 7 + count) % 11, at)).collect();
            let (mut by_number, mut expected) = (items.clone(), items.clone());
            expected.sort_by_key(|item| item.0);
            items.order_by(|a, b| a.0.cmp(&b.0));
            by_number.order_by_number(|item| f64::from(item.0));
            assert_eq!((&items, &by_number), (&expected, &expected));
        }
    }
}
