//! Keeps secrets out of diagnostics.
//!
//! A secret may share a line with the fault, or sit under a misspelt key. So in a tree with secrets every value counts
//! as one until a node that isn't secret takes it, and a diagnostic quotes no line that holds such a value.

use std::collections::HashSet;

use di_source::{CollectVec, MASK, MapExt, OrderBy, OriginExt, PushAll, ValueExt};

use super::{At, Options, Run};
use crate::tree::spec::{Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Origin, Tree, Value};

pub struct Exposure {
    has_secrets: bool,
    all: Vec<Origin>,
    cleared: Vec<Origin>,
}

impl Exposure {
    pub fn new(root: &Spec, layers: &[Value]) -> Self {
        let has_secrets = root.has_secrets();
        let all = layers.iter().filter(|_| has_secrets).flat_map(origins).collect_vec();
        Self { has_secrets, all, cleared: Vec::new() }
    }

    pub fn has_secrets(&self) -> bool {
        self.has_secrets
    }

    pub fn clear(&mut self, value: &Value) {
        // A list or a map where one value belongs may be a block of settings at the wrong depth.
        if self.has_secrets && !value.is_collection() {
            self.cleared.push_all(origins(value));
        }
    }

    pub fn withhold_the_unknown(&self) {
        let cleared: HashSet<_> = self.cleared.iter().filter_map(start).collect();
        for origin in self.all.iter().filter(|origin| start(origin).is_some_and(|start| !cleared.contains(&start))) {
            origin.withhold();
        }
    }
}

/// Marks a secret setting in its file. The keys of a map are marked too, unless they are the names of settings.
pub(super) fn mark(spec: &Spec, at: &At, value: &mut Value) {
    // Null too: `password: #abc` is null.
    value.leaves().into_iter().for_each(|leaf| leaf.origin().mark_secret());
    if matches!(spec.shape, Shape::Variable) || (spec.is_leaf() && value.is_collection()) {
        value.walk(&mut mark_keys);
    } else if at.hides_keys {
        mark_keys(value);
    }
}

fn mark_keys(map: &mut Value) {
    let Kind::Map(entries) = map.kind_mut() else { return };
    let keys = entries.iter().map(|entry| format!("__{}", entry.key().to_ascii_uppercase())).collect_vec();
    entries.parts_mut().for_each(|(origin, _)| origin.mark_secret());
    // A key may be part of a variable's name.
    let without_key = |name: &str| match keys.iter().filter_map(|key| name.to_ascii_uppercase().rfind(key)).min() {
        Some(end) => format!("{}__{MASK}", &name[..end]),
        None => name.to_owned(),
    };
    *map = map.clone().relocated(&|origin| origin.renamed(&without_key));
}

/// Marks the secrets of these layers in their files, however faulty they are. Text with a `%` may stand for anything.
pub fn mark_secrets(tree: &Tree, layers: Vec<Value>) {
    Run::through(tree, layers, &Options { is_placeholder: Some(&|text| text.contains('%')), ..Options::default() });
}

fn origins(value: &Value) -> impl Iterator<Item = Origin> {
    value.leaves().into_iter().filter(|leaf| !leaf.is_null()).map(|leaf| leaf.origin().clone())
}

fn start(origin: &Origin) -> Option<(&str, usize)> {
    origin.span().map(|(source, range)| (source.name(), range.start))
}

/// A validation function's message, without the secrets that it was given.
pub fn scrubbed(message: String, value: &Value) -> String {
    let mut secrets =
        value.leaves().into_iter().filter(|leaf| leaf.is_secret()).filter_map(Value::spelling).collect_vec();
    value.clone().walk(&mut |part| {
        let Kind::Map(map) = part.kind() else { return };
        let is_secret =
            |key: &Origin| key.secret_around().is_some() || key.variable().is_some_and(|it| it.ends_with(MASK));
        secrets.push_all(map.iter().filter(|it| is_secret(it.origin())).map(|it| it.key().to_owned()));
    });
    let mut forms: Vec<String> =
        secrets.into_iter().flat_map(|text| [text.escape_debug().to_string(), text]).collect_vec();
    forms.order_by(|form| std::cmp::Reverse(form.len()));
    let hidden = forms.iter().filter(|form| !form.is_empty()).fold(message, |text, form| text.replace(form, "\0"));
    hidden.replace('\0', MASK)
}
