//! Finds the keys from variables that a type passes over. A flattened or tagged type says nothing of those.

use super::deserializer::PROBE;
use crate::{CollectVec, Entry, Kind, MapExt, Role, Value, ValueExt};

/// A key that the type doesn't look at.
pub struct Unread {
    /// The keys and positions that lead to its map.
    path: Vec<String>,
    pub entry: Entry,
}

/// `fits` says whether the type takes a value, and must hold for this one.
pub fn find(value: &Value, fits: &dyn Fn(&Value) -> bool) -> Option<Unread> {
    let mut candidates = Vec::new();
    add_candidates(value, &mut Vec::new(), &mut candidates);
    candidates.into_iter().find(|it| fits(&it.probed(value, it.entry.key())))
}

fn add_candidates(value: &Value, path: &mut Vec<String>, all: &mut Vec<Unread>) {
    let parts = match value.kind() {
        Kind::Map(map) => {
            let own = map.iter().filter(|entry| entry.value().role() == Role::Addressed);
            all.extend(own.map(|entry| Unread { path: path.clone(), entry: entry.clone() }));
            map.iter().map(|entry| (entry.key().to_owned(), entry.value())).collect_vec()
        }
        Kind::List(items) => items.iter().enumerate().map(|(at, item)| (at.to_string(), item)).collect_vec(),
        _ => return,
    };
    for (key, part) in parts {
        path.push(key);
        add_candidates(part, path, all);
        path.pop();
    }
}

impl Unread {
    /// The value with this key in a case that the type does look at, if there is one.
    pub fn respelt(&self, value: &Value, fits: &dyn Fn(&Value) -> bool) -> Option<Value> {
        let key = spellings(self.entry.key()).into_iter().find(|key| !fits(&self.probed(value, key)))?;
        Some(self.replaced(value, &key, self.entry.value().clone()))
    }

    /// Has under `key` what no type takes, unless it ignores it.
    fn probed(&self, value: &Value, key: &str) -> Value {
        let own = self.entry.value();
        self.replaced(value, key, own.with_kind(Kind::Tagged(PROBE.to_owned(), Box::new(own.clone()))))
    }

    fn replaced(&self, value: &Value, key: &str, new: Value) -> Value {
        let mut value = value.clone();
        let parent = self.path.iter().try_fold(&mut value, |part, step| match part.kind_mut() {
            Kind::Map(map) => map.value_mut(step),
            Kind::List(items) => items.get_mut(step.parse::<usize>().ok()?),
            _ => None,
        });
        if let Some(Kind::Map(map)) = parent.map(Value::kind_mut) {
            map.remove(self.entry.key());
            map.insert(key, self.entry.origin().clone(), new);
        }
        value
    }
}

/// What serde's `rename_all` makes of a name in snake case.
fn spellings(key: &str) -> Vec<String> {
    let capitalized =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    let words: Vec<String> = key.split('_').map(capitalized).collect_vec();
    let camel = key.split('_').take(1).chain(words[1..].iter().map(String::as_str)).collect();
    let kebab = key.replace('_', "-");
    vec![camel, words.concat(), key.to_uppercase(), kebab.to_uppercase(), kebab]
}
