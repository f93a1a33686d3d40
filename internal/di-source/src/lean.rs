//! Forms of `collect`, `extend` and `sort_by_key` that compile to a fraction of the code.
//!
//! Each application compiles our crates, unoptimized. The standard forms bring their specializations along once for
//! each closure, which was most of the code that rustc generated for us.

use std::cmp::Ordering;

/// Collects with a plain loop.
#[doc(hidden)]
pub trait CollectVec: Iterator + Sized {
    /// Like `collect::<Vec<_>>()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        items.push_all(self);
        items
    }

    /// Like `collect::<Result<Vec<_>, _>>()`.
    fn try_collect_vec<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Ok(items)
    }
}

impl<I: Iterator> CollectVec for I {}

/// Extends with a plain loop.
#[doc(hidden)]
pub trait PushAll<T> {
    /// Like `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// Sorts through positions, so that all callers share one copy of the standard sort.
#[doc(hidden)]
pub trait OrderBy<T> {
    /// Like `sort_by_cached_key`: stable, and each key is made once.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys = self.iter().map(key).collect_vec();
        sort_positions(keys.len(), &|one, other| keys[one].cmp(&keys[other]), &mut |one, other| self.swap(one, other));
    }
}

fn sort_positions(length: usize, compare: &dyn Fn(usize, usize) -> Ordering, swap: &mut dyn FnMut(usize, usize)) {
    // `sources[n]` is the position of the item that belongs at `n`.
    let mut sources = (0..length).collect_vec();
    sources.sort_by(|&one, &other| compare(one, other));
    for start in 0..length {
        let mut position = start;
        while sources[position] != start {
            let source = std::mem::replace(&mut sources[position], position);
            swap(position, source);
            position = source;
        }
        sources[position] = position;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_ordered_as_the_stable_sort_does() {
        for length in 0..=6 {
            for number in 0..4usize.pow(length) {
                let mut items = (0..length).map(|at| (number / 4usize.pow(at) % 4, at)).collect_vec();
                let mut expected = items.clone();
                expected.sort_by_key(|(key, _)| *key);
                items.order_by(|(key, _)| *key);
                assert_eq!(items, expected);
            }
        }
    }

    #[test]
    fn collecting_stops_at_the_first_error() {
        let mut results = [Ok(1), Err("first"), Err("second")].into_iter();
        assert_eq!(results.by_ref().try_collect_vec(), Err("first"));
        assert_eq!(results.next(), Some(Err("second")));
    }
}
