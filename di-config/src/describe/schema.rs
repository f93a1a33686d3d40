//! The JSON Schema of a tree.

use std::fmt;

use di_source::{CollectVec, MapExt, PushAll};

use super::json::{self, Object};
use super::notes;
use crate::tree::spec::{Bounds, Collection, ExtraKeys, Rewrite, Section, Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Node, Tree, Value};

/// A JSON Schema (draft 7) for editors and validators. It displays as JSON.
///
/// It knows keys, kinds, limits and the short forms. What only code can check, such as a validation function or the
/// spelling of a duration, passes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Schema<'a> {
    tree: &'a Tree,
    is_partial: bool,
    placeholder: Option<String>,
}

impl<'a> Schema<'a> {
    pub(super) fn new(tree: &'a Tree) -> Self {
        Self { tree, is_partial: false, placeholder: None }
    }

    /// For a file that is one of several layers: nothing is required.
    pub fn partial(self) -> Self {
        Self { is_partial: true, ..self }
    }

    /// Any setting may also be text that matches this regular expression, such as `%.+%` for parameters.
    pub fn placeholders(self, pattern: impl Into<String>) -> Self {
        Self { placeholder: Some(pattern.into()), ..self }
    }

    /// The schema without `$schema`. It has no references, so it can be placed inside another.
    pub fn to_value(&self) -> Value {
        self.node(&notes::with_inherited_secrets(&self.tree.root), None)
    }

    /// `key` is the key attribute of the list that the node is an entry of.
    fn node(&self, spec: &Spec, key: Option<&str>) -> Value {
        let mut schema = any_of(self.forms(spec, key));
        let deprecation = spec.deprecation.as_ref().map(|advice| format!("Deprecated: {advice}"));
        let words: Vec<String> = notes::description(spec).into_iter().chain(deprecation).collect_vec();
        schema = schema.with_some("description", (!words.is_empty()).then(|| words.join("\n\n")));
        schema
            .with_some("default", notes::shown_default(spec).filter(|_| !notes::is_made_of_defaults(spec)))
            .with_some("examples", Some(spec.examples.clone()).filter(|examples| !examples.is_empty()))
            .with_some("deprecated", spec.deprecation.as_ref().map(|_| true))
            .with_some("writeOnly", spec.is_secret.then_some(true))
            .into()
    }

    /// Each way to write the node.
    fn forms(&self, spec: &Spec, key: Option<&str>) -> Vec<Object> {
        let mut forms = match &spec.shape {
            Shape::Variable | Shape::Recursive(..) => return vec![Object::default()],
            Shape::Scalar | Shape::Text => {
                let takes_null = matches!(spec.shape, Shape::Scalar) && !spec.is_not_empty;
                let kinds =
                    ["string", "number", "boolean"].into_iter().chain(takes_null.then_some("null")).collect_vec();
                let text = if spec.expected.is_some() { of_type("string") } else { of_type(kinds) };
                vec![text.with_some("minLength", spec.is_not_empty.then_some(1))]
            }
            Shape::Boolean => vec![of_type("boolean")],
            Shape::Integer(bounds) => vec![bounded("integer", bounds.stated())],
            Shape::Float(bounds) => {
                let finite = |limit: Option<f64>| limit.filter(|limit| limit.is_finite());
                vec![bounded("number", Bounds { min: finite(bounds.min), max: finite(bounds.max) })]
            }
            Shape::Enum(values) => vec![Object::default().with("enum", values.clone())],
            Shape::Section(section) => vec![self.section(spec, section, key)],
            Shape::Collection(collection) => self.collection(spec, collection),
            Shape::Choice(variants) => {
                let needs_nothing = |content: &Spec| self.is_partial || !needs_input(content);
                let alone = variants.iter().filter(|(_, variant)| variant.content.as_ref().is_none_or(needs_nothing));
                let names: Vec<&str> = alone.map(|(name, _)| name.as_str()).collect_vec();
                let contents = variants.iter().map(|(name, variant)| {
                    (name, variant.content.as_ref().map_or(of_type("null").into(), |content| self.node(content, None)))
                });
                let one =
                    of_type("object").with("properties", Value::map(contents)).with("additionalProperties", false);
                let one = (!notes::is_bare_choice(spec)).then(|| one.with("minProperties", 1).with("maxProperties", 1));
                (!names.is_empty()).then(|| Object::default().with("enum", names)).into_iter().chain(one).collect_vec()
            }
        };
        forms.push_all(self.short_forms(spec));
        forms
    }

    fn short_forms(&self, spec: &Spec) -> Vec<Object> {
        let mut forms = Vec::new();
        let stands_for_enough = |value: &Value| self.is_partial || !(value.is_collection() && lacks(spec, value));
        let words = [Kind::Null, Kind::Bool(true), Kind::Bool(false)].into_iter().zip(&spec.equivalents);
        let words = words.filter(|(word, meaning)| {
            meaning.as_ref().is_some_and(stands_for_enough)
                || (spec.is_nullable && *word == Kind::Null)
                || (spec.can_be_unset && *word == Kind::Bool(false))
        });
        let words: Vec<Kind> = words.map(|(word, _)| word).collect_vec();
        forms.push_all((!words.is_empty()).then(|| Object::default().with("enum", words)));
        forms.push_all(spec.rewrites.iter().filter_map(|rewrite| match (rewrite, &spec.shape) {
            (Rewrite::Shorthand(_), _) => Some(of_type("string")),
            (Rewrite::WrapInList, Shape::Collection(collection)) => {
                Some(Object::default().with("allOf", [self.node(&collection.item, None)]))
            }
            // A closure may take anything.
            (Rewrite::Custom(_), _) => Some(Object::default()),
            _ => None,
        }));
        forms.push_all(self.placeholder.iter().map(|pattern| of_type("string").with("pattern", pattern.as_str())));
        forms
    }

    fn section(&self, spec: &Spec, section: &Section, key: Option<&str>) -> Object {
        let (mut properties, mut aliases) = (Object::default(), Object::default());
        let (mut required, mut required_somehow) = (Vec::new(), Vec::new());
        for (name, child) in &section.children {
            let mut spellings = vec![name.clone()];
            properties = properties.with(name, self.node(child, None));
            // As patterns, the other spellings pass but are not offered for completion.
            if !spec.keeps_dashes && name.contains('_') && !name.contains('-') {
                spellings.push(name.replace('_', "-"));
                // A second copy of each branch would double the schema at every level.
                let copy = if child.below().is_empty() { self.node(child, None) } else { Object::default().into() };
                aliases = aliases.with(&exactly(&name.replace('_', "-")), copy);
            }
            for (singular, _) in spec.singulars.iter().filter(|(_, plural)| plural == name) {
                spellings.push(singular.clone());
                aliases = aliases.with(&exactly(singular), Object::default());
            }
            match spellings.len() {
                _ if self.is_partial || !child.is_needed() || spec.is_strict && key == Some(name) => {}
                1 => required.push(name.as_str()),
                _ => {
                    let each = spellings.into_iter().map(|name| Object::default().with("required", [name]));
                    required_somehow.push(Object::default().with("anyOf", each.collect_vec()));
                }
            }
        }
        if let Some(key) = key.filter(|key| !section.children.contains_key(*key)) {
            properties = properties.with(key, of_type(["string", "number"]));
        }
        of_type("object")
            .with("properties", properties)
            .with_some("patternProperties", (!aliases.is_empty()).then_some(aliases))
            .with_some("required", (!required.is_empty()).then_some(required))
            .with_some("allOf", (!required_somehow.is_empty()).then_some(required_somehow))
            .with_some("additionalProperties", (section.extra_keys == ExtraKeys::Refuse).then_some(false))
    }

    fn collection(&self, spec: &Spec, collection: &Collection) -> Vec<Object> {
        let least = (spec.is_not_empty && !self.is_partial).then_some(1);
        let list = |item: Value| of_type("array").with("items", item).with_some("minItems", least);
        if !collection.is_keyed {
            return vec![list(self.node(&collection.item, None))];
        }
        let key = collection.key_attribute.as_deref();
        let own_key = key.filter(|key| collection.item.child(key).is_some());
        let map = of_type("object").with("additionalProperties", self.node(&collection.item, own_key));
        let entries = key.map(|key| {
            let entry = match collection.item.shape {
                Shape::Section(_) => Object::default().with("allOf", [self.node(&collection.item, Some(key))]),
                _ => Object::default().with("properties", Value::map([("value", self.node(&collection.item, None))])),
            };
            list(entry.with("type", "object").with("required", [key]).into())
        });
        let none = (key.is_none() && least.is_none()).then(|| of_type("array").with("maxItems", 0));
        [map.with_some("minProperties", least)].into_iter().chain(entries).chain(none).collect_vec()
    }
}

/// Editors explain a fault in `anyOf` badly, so "or null" becomes a second type.
fn any_of(mut forms: Vec<Object>) -> Object {
    if let [first, second] = &forms[..]
        && second.get("enum") == Some(&[()].into())
        && let Some(kinds) = first.get("type")
    {
        let kinds: Vec<Value> =
            kinds.leaves().into_iter().filter(|kind| kind.as_str() != Some("null")).cloned().collect_vec();
        return forms.swap_remove(0).with("type", [kinds, vec!["null".into()]].concat());
    }
    match <[Object; 1]>::try_from(forms) {
        Ok([only]) => only,
        Err(several) => Object::default().with("anyOf", several),
    }
}

/// Whether a choice's name is not enough by itself.
fn needs_input(content: &Spec) -> bool {
    content.is_needed() || lacks(content, &Value::empty_map())
}

fn lacks(spec: &Spec, value: &Value) -> bool {
    match &spec.shape {
        Shape::Section(section) => {
            section.children.iter().any(|(name, child)| child.is_needed() && value.get(name).is_none())
        }
        Shape::Collection(_) => spec.is_not_empty && value.leaves().is_empty(),
        _ => false,
    }
}

fn exactly(name: &str) -> String {
    let escaped = name.chars().flat_map(|c| r"\^$.|?*+()[]{}".contains(c).then_some('\\').into_iter().chain([c]));
    format!("^{}$", escaped.collect::<String>())
}

fn of_type(kind: impl Into<Value>) -> Object {
    Object::default().with("type", kind)
}

fn bounded(kind: &str, bounds: Bounds<impl Into<Value>>) -> Object {
    of_type(kind).with_some("minimum", bounds.min).with_some("maximum", bounds.max)
}

impl fmt::Display for Schema<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut whole = Object::default().with("$schema", "http://json-schema.org/draft-07/schema#");
        whole = whole.with_some("title", Some(self.tree.name()).filter(|name| !name.is_empty()));
        let mut root = notes::with_inherited_secrets(&self.tree.root);
        if let Shape::Section(section) = &mut root.shape {
            section.children.insert("$schema".to_owned(), Node::string().info("Where editors find this schema.").spec);
        }
        if let Kind::Map(map) = self.node(&root, None).into_kind() {
            whole = map.into_parts().fold(whole, |whole, (key, _, value)| whole.with(&key, value));
        }
        f.write_str(&json::pretty(&whole.into(), 0))
    }
}
