//! The map. Its methods mean what those of the standard map do.

#![allow(missing_docs)]

use std::borrow::Borrow;
use std::fmt;
use std::hash::Hash;
use std::ops::{Index, IndexMut};

use super::chains::{Chains, END, hash_of};

/// A hash map in the order of insertion.
#[derive(Clone)]
pub struct KeyMap<K, V> {
    entries: Vec<(K, V)>,
    chains: Chains,
}

/// A key, and its position if the map has it.
pub struct Entry<'a, K, V> {
    map: &'a mut KeyMap<K, V>,
    key: K,
    hash: usize,
    position: Option<usize>,
}

impl<K, V> KeyMap<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), chains: Chains::default() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn clear(&mut self) {
        *self = Self::new();
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        self.entries.iter().map(|(key, value)| (key, value))
    }

    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        self.entries.iter_mut().map(|(key, value)| (key, value))
    }

    pub fn keys(&self) -> Parts<'_, K, V, K> {
        self.entries.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> Parts<'_, K, V, V> {
        self.entries.iter().map(|(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }

    pub fn into_values(self) -> impl Iterator<Item = V> {
        self.entries.into_iter().map(|(_, value)| value)
    }

    pub fn get_index(&self, position: usize) -> Option<(&K, &V)> {
        let (key, value) = self.entries.get(position)?;
        Some((key, value))
    }

    /// Moves an entry, and those on its way by one.
    pub fn move_index(&mut self, mut from: usize, to: usize) {
        while from != to {
            let next = if from < to { from + 1 } else { from - 1 };
            self.swap(from, next);
            from = next;
        }
    }

    /// `order` has each position once: those of the entries that are to be first, second and so on.
    pub fn reorder(&mut self, order: &[usize]) {
        let mut is_done = vec![false; order.len()];
        for start in 0..order.len() {
            let mut position = start;
            while !std::mem::replace(&mut is_done[position], true) && order[position] != start {
                self.swap(position, order[position]);
                position = order[position];
            }
        }
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.entries.swap(one, other);
        self.chains.swap(one, other);
    }

    pub fn pop(&mut self) -> Option<(K, V)> {
        let last = self.entries.pop()?;
        self.chains.unlink(self.entries.len());
        Some(last)
    }

    pub fn retain(&mut self, mut is_kept: impl FnMut(&K, &mut V) -> bool) {
        let mut kept = 0;
        for position in 0..self.len() {
            let (key, value) = &mut self.entries[position];
            if is_kept(key, value) {
                self.swap(kept, position);
                kept += 1;
            }
        }
        while self.len() > kept {
            self.pop();
        }
    }
}

impl<K: Hash + Eq, V> KeyMap<K, V> {
    pub fn get_index_of<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        if self.entries.is_empty() { None } else { self.find(key, hash_of(key)) }
    }

    #[inline(always)]
    fn find<Q: Eq + ?Sized>(&self, key: &Q, hash: usize) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let mut position = self.chains.first(hash);
        while position != END {
            if *self.entries.as_slice()[position].0.borrow() == *key {
                return Some(position);
            }
            position = self.chains.next(position);
        }
        None
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get_index_of(key).is_some()
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let position = self.get_index_of(key)?;
        Some(&self.entries.as_slice()[position].1)
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let position = self.get_index_of(key)?;
        Some(&mut self.entries[position].1)
    }

    pub fn get_key_value<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        let position = self.get_index_of(key)?;
        let (key, value) = &self.entries.as_slice()[position];
        Some((key, value))
    }

    /// The position, the key and the value.
    pub fn get_full<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(usize, &K, &V)>
    where
        K: Borrow<Q>,
    {
        let position = self.get_index_of(key)?;
        let (key, value) = &self.entries[position];
        Some((position, key, value))
    }

    /// Keeps the order of the rest, which takes a step for each later entry.
    pub fn shift_remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.move_index(self.get_index_of(key)?, self.len() - 1);
        Some(self.pop()?.1)
    }

    /// Puts the last entry in its place.
    pub fn swap_remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.swap(self.get_index_of(key)?, self.len() - 1);
        Some(self.pop()?.1)
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let hash = hash_of(&key);
        let position = if self.entries.is_empty() { None } else { self.find(&key, hash) };
        Entry { map: self, key, hash, position }
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.insert_full(key, value).1
    }

    /// Returns the position too. A key that is there keeps its own.
    pub fn insert_full(&mut self, key: K, value: V) -> (usize, Option<V>) {
        let entry = self.entry(key);
        match entry.position {
            Some(position) => (position, Some(std::mem::replace(&mut self.entries[position].1, value))),
            None => (entry.push(value).1, None),
        }
    }
}

impl<'a, K, V> Entry<'a, K, V> {
    fn push(self, value: V) -> (&'a mut KeyMap<K, V>, usize) {
        let position = self.map.entries.len();
        self.map.chains.push(position, self.hash);
        self.map.entries.push((self.key, value));
        (self.map, position)
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let (map, position) = match self.position {
            Some(position) => (self.map, position),
            None => self.push(make()),
        };
        &mut map.entries.as_mut_slice()[position].1
    }

    pub fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

pub type Iter<'a, K, V> = std::iter::Map<std::slice::Iter<'a, (K, V)>, fn(&'a (K, V)) -> (&'a K, &'a V)>;
pub type IterMut<'a, K, V> = std::iter::Map<std::slice::IterMut<'a, (K, V)>, fn(&'a mut (K, V)) -> (&'a K, &'a mut V)>;
pub type Parts<'a, K, V, T> = std::iter::Map<std::slice::Iter<'a, (K, V)>, fn(&'a (K, V)) -> &'a T>;

impl<K, V> Default for KeyMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for KeyMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// The order doesn't count.
impl<K: Hash + Eq, V: PartialEq> PartialEq for KeyMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized> Index<&Q> for KeyMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K: Hash + Eq + Borrow<Q>, V, Q: Hash + Eq + ?Sized> IndexMut<&Q> for KeyMap<K, V> {
    fn index_mut(&mut self, key: &Q) -> &mut V {
        self.get_mut(key).expect("the map has the key")
    }
}

impl<K, V> Index<usize> for KeyMap<K, V> {
    type Output = V;

    fn index(&self, position: usize) -> &V {
        &self.entries[position].1
    }
}

impl<K, V> IndexMut<usize> for KeyMap<K, V> {
    fn index_mut(&mut self, position: usize) -> &mut V {
        &mut self.entries[position].1
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for KeyMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for KeyMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for KeyMap<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a, K, V> IntoIterator for &'a KeyMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, K, V> IntoIterator for &'a mut KeyMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
