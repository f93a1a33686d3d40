//! The variables that a tree's settings have.

use di_source::{CollectVec, PushAll};

use crate::process::matching_key;
use crate::tree::spec::{Shape, Spec};
use crate::{Kind, Origin, Value};

/// One setting that a variable can name.
#[derive(Clone)]
pub struct Setting<'a> {
    pub spec: &'a Spec,
    pub keys: Vec<String>,
    pub is_secret: bool,
    /// The positions of the keys that are variants of an enum.
    pub variants: Vec<usize>,
    pub is_in_collection: bool,
}

impl<'a> Setting<'a> {
    pub fn root(spec: &'a Spec) -> Self {
        Self { spec, keys: Vec::new(), is_secret: spec.is_secret, variants: Vec::new(), is_in_collection: false }
    }

    fn step(&self, key: &str, spec: &'a Spec) -> Self {
        let mut next = Self { spec, is_secret: self.is_secret || spec.is_secret, ..self.clone() };
        match self.spec.shape {
            Shape::Choice(_) => next.variants.push(self.keys.len()),
            Shape::Collection(_) => next.is_in_collection = true,
            _ => {}
        }
        next.keys.push(key.to_owned());
        next
    }

    /// Those directly below it that the tree itself names.
    fn children(&self) -> Vec<Self> {
        match &self.spec.shape {
            Shape::Section(section) => section.children.iter().map(|(key, spec)| self.step(key, spec)).collect_vec(),
            Shape::Choice(variants) => {
                variants.iter().filter_map(|(key, it)| Some(self.step(key, it.content.as_ref()?))).collect_vec()
            }
            _ => Vec::new(),
        }
    }

    /// The one below it that a part of a variable's name means.
    pub fn child(&self, key: &str, origin: &Origin) -> Option<Self> {
        if let Some(spec) = self.spec.unfolded() {
            return Self { spec, ..self.clone() }.child(key, origin);
        }
        if let Shape::Collection(collection) = &self.spec.shape {
            return Some(self.step(key, &collection.item));
        }
        let children = self.children();
        let key = matching_key(key, origin, children.iter().map(Self::key))?;
        children.into_iter().find(|child| child.key() == key)
    }

    fn key(&self) -> &str {
        self.keys.last().map_or("", String::as_str)
    }

    /// All below it. A collection has the keys that `written` has at this place, or else one item.
    pub fn all(&self, written: &[&Value]) -> Vec<Self> {
        let mut children = self.children();
        let item = match &self.spec.shape {
            Shape::Collection(collection) => Some(&collection.item),
            _ => Some(self.spec).filter(|spec| spec.is_for_serde()),
        };
        if let Some(item) = item {
            let mut keys = written.iter().flat_map(|value| keys_of(value)).collect_vec();
            keys.push_all((keys.is_empty() && !self.spec.is_leaf()).then_some("0"));
            children =
                keys.into_iter().map(|key| Self { is_in_collection: true, ..self.step(key, item) }).collect_vec();
        }
        let mut all = Vec::new();
        for child in children {
            let inside = child.all(&written.iter().filter_map(|value| value.get(child.key())).collect_vec());
            all.push(child);
            all.push_all(inside);
        }
        all
    }

    /// `start` is the prefix with its underscores.
    pub fn prefixed_name(&self, start: &str) -> String {
        format!("{start}{}", self.keys.join("__").to_uppercase().replace(['-', '.'], "_"))
    }
}

fn keys_of(value: &Value) -> Vec<&str> {
    if let Kind::Map(map) = value.kind() { map.iter().map(|entry| entry.key()).collect_vec() } else { Vec::new() }
}
