//! The set. Its methods mean what those of the standard set do.

#![allow(missing_docs)]

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::Index;

use super::KeyMap;
use super::map::Parts;

/// A hash set in the order of insertion.
#[derive(Clone)]
pub struct KeySet<K>(KeyMap<K, ()>);

impl<K> KeySet<K> {
    pub fn new() -> Self {
        Self(KeyMap::new())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> Parts<'_, K, (), K> {
        self.0.keys()
    }

    pub fn get_index(&self, position: usize) -> Option<&K> {
        Some(self.0.get_index(position)?.0)
    }

    pub fn pop(&mut self) -> Option<K> {
        Some(self.0.pop()?.0)
    }
}

impl<K: Hash + Eq> KeySet<K> {
    pub fn insert(&mut self, key: K) -> bool {
        self.insert_full(key).1
    }

    /// Returns the position too.
    pub fn insert_full(&mut self, key: K) -> (usize, bool) {
        let (position, old) = self.0.insert_full(key, ());
        (position, old.is_none())
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.contains_key(key)
    }

    pub fn get_index_of<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.0.get_index_of(key)
    }

    /// Puts the last key in its place.
    pub fn swap_remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.swap_remove(key).is_some()
    }
}

impl<K> Index<usize> for KeySet<K> {
    type Output = K;

    fn index(&self, position: usize) -> &K {
        self.get_index(position).expect("the set is that long")
    }
}

impl<K> Default for KeySet<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug> fmt::Debug for KeySet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<K: Hash + Eq> Extend<K> for KeySet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for KeySet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::new();
        set.extend(keys);
        set
    }
}

impl<K> IntoIterator for KeySet<K> {
    type Item = K;
    type IntoIter = std::iter::Map<std::vec::IntoIter<(K, ())>, fn((K, ())) -> K>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().map(|(key, ())| key)
    }
}

impl<'a, K> IntoIterator for &'a KeySet<K> {
    type Item = &'a K;
    type IntoIter = Parts<'a, K, (), K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
