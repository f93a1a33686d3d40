use crate::{KeyMap, Origin, Value};

/// Text keys and their values, in the order written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map(Box<KeyMap<String, Entry>>);

/// One key of a [`Map`], where it was written, and its value.
#[derive(Clone, Debug)]
pub struct Entry {
    key: String,
    origin: Origin,
    value: Value,
}

impl Map {
    /// Sets a key. If it was there already, it keeps its position and the old entry is returned.
    pub fn insert(&mut self, key: impl Into<String>, origin: Origin, value: Value) -> Option<Entry> {
        let key = key.into();
        self.0.insert(key.clone(), Entry { key, origin, value })
    }

    /// The entry for a key.
    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.0.get(key)
    }

    /// Takes a key out. The others keep their order.
    pub fn remove(&mut self, key: &str) -> Option<Entry> {
        self.0.shift_remove(key)
    }

    /// The entries, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Entry> {
        self.0.values()
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Entry {
    /// The key.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Where the key was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The value.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.value == other.value
    }
}

/// What the other `di` crates may do with a [`Map`].
#[doc(hidden)]
pub trait MapExt {
    /// The value at a key.
    fn value_mut(&mut self, key: &str) -> Option<&mut Value>;

    /// Each key's origin, and its value.
    fn parts_mut(&mut self) -> impl Iterator<Item = (&mut Origin, &mut Value)>;

    /// Each key, its origin and its value.
    fn into_parts(self) -> impl Iterator<Item = (String, Origin, Value)>;
}

impl MapExt for Map {
    fn value_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.0.get_mut(key).map(|entry| &mut entry.value)
    }

    fn parts_mut(&mut self) -> impl Iterator<Item = (&mut Origin, &mut Value)> {
        self.0.values_mut().map(|entry| (&mut entry.origin, &mut entry.value))
    }

    fn into_parts(self) -> impl Iterator<Item = (String, Origin, Value)> {
        self.0.into_values().map(|entry| (entry.key, entry.origin, entry.value))
    }
}

/// What the other `di` crates may do with an [`Entry`].
#[doc(hidden)]
pub trait EntryExt {
    /// The key's origin, and the value.
    fn into_parts(self) -> (Origin, Value);
}

impl EntryExt for Entry {
    fn into_parts(self) -> (Origin, Value) {
        (self.origin, self.value)
    }
}
