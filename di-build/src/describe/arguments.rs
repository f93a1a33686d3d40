//! What one service is given: each value and how it was chosen, and the services and variables in it.

use di_config::__private::Object;
use di_config::Value as Json;
use di_index::{Function, Index, Param};

use super::{Subject, list, place, text, variables};
use crate::ContainerBuilder;
use crate::compiler::reflect::{Handle, Reflector};
use crate::model::definition::{Arguments, Definition, Key, Kind, Value};

pub struct Inputs<'a, 'stage> {
    pub subject: &'a Subject<'a>,
    pub stage: &'a ContainerBuilder,
    pub source: Option<(&'a Index, &'a Reflector<'stage>)>,
    pub definition: &'a Definition,
    pub dependencies: Vec<Object>,
    pub variables: Vec<Object>,
}

impl Inputs<'_, '_> {
    /// The arguments of the constructor, or of the `method` that is called. `function` is `None` if it isn't known.
    pub fn arguments(&mut self, method: Option<&str>, function: Option<&Function>, arguments: &Arguments) -> Json {
        let mut described = Vec::new();
        let mut matched: Vec<&Value> = Vec::new();
        if let Some((function, (index, reflector))) = function.zip(self.source) {
            for (param, value) in function.params.iter().zip(reflector.assign(function, arguments).0) {
                matched.extend(value);
                let name = format!("${}", param.name);
                let argument = match value {
                    Some(value) => self.argument(method, &name, value, Some(param)),
                    None => Object::default().with("name", name).with_some("origin", place(&param.origin)),
                };
                let is_given = value.is_some_and(|value| arguments.values().any(|given| std::ptr::eq(given, value)));
                let chosen = if is_given { "argument" } else { self.choice(reflector, param, value) };
                described.push(argument.with("type", short_type(&index.show(&param.ty))).with("chosen", chosen));
            }
        }
        for given in arguments.given.iter().filter(|it| !matched.iter().any(|value| std::ptr::eq(*value, &it.value))) {
            let name =
                if let Key::Replace(position) = given.key { position.to_string() } else { given.key.to_string() };
            described.push(self.argument(method, &name, &given.value, None).with("chosen", "argument"));
        }
        list(described)
    }

    /// The same steps as in autowiring, told from their result.
    fn choice(&self, reflector: &Reflector<'_>, param: &Param, value: Option<&Value>) -> &'static str {
        let Some(value) = value else { return if param.setter.is_some() { "default" } else { "missing" } };
        let target = value.as_reference().map(|id| self.stage.find_id(id).unwrap_or(id));
        match target {
            _ if param.attribute.as_ref().is_some_and(|(attribute, _)| attribute.source.is_some()) => "attribute",
            _ if self.definition.bindings.iter().any(|(key, _)| reflector.key_match(&key.text, param).is_some()) => {
                "bind"
            }
            _ if self.is_inner(value) => "inner",
            Some(id) if id.contains(" $") => "named_alias",
            Some(id) if self.subject.history.is_implied(id) || self.stage.type_key(id).is_none() => "only_candidate",
            Some(id) if self.stage.aliases.contains_key(id) => "type_alias",
            Some(_) => "type_id",
            None if matches!(value.kind, Kind::Null) => "no_candidate",
            None => "missing",
        }
    }

    fn is_inner(&self, value: &Value) -> bool {
        self.definition.inner.as_ref().is_some_and(|inner| match inner.as_reference() {
            Some(id) => value.as_reference() == Some(id),
            None => inner.origin == value.origin,
        })
    }

    pub fn argument(&mut self, method: Option<&str>, name: &str, value: &Value, param: Option<&Param>) -> Object {
        let via = method.map_or_else(|| name.to_owned(), |method| format!("{method}({name})"));
        let ty = param.zip(self.source).map(|(param, (index, _))| short_type(&index.show(&param.ty)));
        self.variables.extend(variables::uses(value, &via, ty.as_deref(), self.stage, &self.subject.secrets));
        let handle = param.and_then(|param| param.ty.find(&|part| Handle::of(part).is_some())?.foreign_path());
        self.link(value, &via, handle.map(|path| path.trim_start_matches("di_core::")), None);
        Object::default()
            .with("name", name)
            .with("value", text::value(value, &self.subject.secrets))
            .with_some("parameter", value.parameter.as_deref())
            .with_some("tag", self.subject.history.tag_of(value))
            .with_some("origin", place(&value.origin))
    }

    pub fn link(&mut self, value: &Value, via: &str, handle: Option<&str>, tag: Option<&str>) {
        let subject = self.subject;
        let Some(id) = value.as_reference() else {
            let tag = subject.history.tag_of(value).or(tag);
            return value.each_part(|part| self.link(part, via, handle, tag));
        };
        self.dependencies.push(
            Object::default()
                .with("id", self.stage.find_id(id).unwrap_or(id))
                .with_some("service", self.stage.follow(id).map(|(id, _)| id))
                .with("via", via)
                .with("inner", self.is_inner(value))
                .with_some("handle", handle)
                .with_some("tag", tag),
        );
    }
}

/// A type as people write it: `Arc<T>`, not `std::sync::Arc<T>`.
fn short_type(shown: &str) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | ':');
    let shorten = |word: &str| {
        let is_familiar = ["std::", "di_core::"].iter().any(|start| word.starts_with(start));
        if is_familiar { word.rsplit("::").next().unwrap_or(word) } else { word }.to_owned()
    };
    shown.split_inclusive(|c| !is_in_path(c)).map(shorten).collect()
}
