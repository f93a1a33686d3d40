//! A list that grows through a shared reference, so that reading more source leaves earlier references valid.

use std::cell::{Cell, OnceCell};

/// The first bucket holds this many values, and each further one twice as many as the last.
const FIRST_BUCKET: usize = 32;

pub struct Arena<T> {
    buckets: [OnceCell<Box<[OnceCell<T>]>>; 28],
    length: Cell<usize>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { buckets: [const { OnceCell::new() }; 28], length: Cell::new(0) }
    }
}

impl<T> Arena<T> {
    pub fn len(&self) -> usize {
        self.length.get()
    }

    /// Returns the value's position.
    pub fn push(&self, value: T) -> usize {
        let position = self.length.replace(self.len() + 1);
        let (bucket, offset) = locate(position);
        let slots = self.buckets[bucket].get_or_init(|| {
            let mut slots = Vec::new();
            slots.resize_with(FIRST_BUCKET << bucket, OnceCell::new);
            slots.into_boxed_slice()
        });
        slots[offset].get_or_init(|| value);
        position
    }
}

impl<T> std::ops::Index<usize> for Arena<T> {
    type Output = T;

    fn index(&self, position: usize) -> &T {
        let (bucket, offset) = locate(position);
        match self.buckets[bucket].get().and_then(|slots| slots[offset].get()) {
            Some(value) => value,
            None => unreachable!("a position comes from `push`"),
        }
    }
}

fn locate(position: usize) -> (usize, usize) {
    let bucket = (position / FIRST_BUCKET + 1).ilog2() as usize;
    (bucket, position + FIRST_BUCKET - (FIRST_BUCKET << bucket))
}

#[cfg(test)]
mod tests {
    use super::Arena;

    #[test]
    fn each_value_stays_at_its_position() {
        let arena = Arena::default();
        let first = &arena[arena.push(0)];
        for number in 1..1000 {
            assert_eq!(arena.push(number), number);
        }
        assert!((0..1000).all(|number| arena[number] == number) && *first == 0);
    }
}
