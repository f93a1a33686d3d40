//! What one service is given: each value and how it was chosen, and the services and variables in it.

use di_description::{Argument, Chosen, Dependency, SettingUse, VariableUse};
use di_index::{Function, Param, Ty};

use super::{Subject, place, service_behind, text, variables};
use crate::compiler::reflect::{Handle, Reflector};
use crate::model::definition::{Arguments, Definition, Key, Kind, Value};
use crate::model::registry::Registry;
use crate::model::text::Id;

pub struct Givens<'a, 'r> {
    pub id: &'a Id,
    pub subject: &'a Subject<'a>,
    pub snapshot: &'a Registry,
    pub reflector: Option<&'a Reflector<'r>>,
    pub definition: &'a Definition,
    pub dependencies: Vec<Dependency>,
    pub variables: Vec<VariableUse>,
    pub settings: Vec<SettingUse>,
}

/// Where a service is given a value.
#[derive(Clone, Copy)]
pub enum Via<'a> {
    /// A parameter of the constructor, a property, or a key such as `factory`.
    Name(&'a str),
    /// A parameter of a method that is called.
    Call {
        method: &'a str,
        name: &'a str,
    },
    /// A case of a `select`.
    Case(&'a str),
    Otherwise,
}

impl<'a> Via<'a> {
    /// A parameter of `method`, or else of the constructor.
    fn parameter(method: Option<&'a str>, name: &'a str) -> Self {
        match method {
            Some(method) => Self::Call { method, name },
            None => Self::Name(name),
        }
    }

    fn name(self) -> &'a str {
        match self {
            Self::Name(name) | Self::Call { name, .. } | Self::Case(name) => name,
            Self::Otherwise => "otherwise",
        }
    }

    pub fn text(self) -> String {
        match self {
            Self::Name(_) | Self::Otherwise => self.name().to_owned(),
            Self::Call { method, name } => format!("{method}({name})"),
            Self::Case(name) => format!("case({name})"),
        }
    }
}

impl<'a, 'r> Givens<'a, 'r> {
    pub fn new(
        id: &'a Id,
        definition: &'a Definition,
        subject: &'a Subject<'a>,
        snapshot: &'a Registry,
        reflector: Option<&'a Reflector<'r>>,
    ) -> Self {
        let (dependencies, variables, settings) = (Vec::new(), Vec::new(), Vec::new());
        Self { id, subject, snapshot, reflector, definition, dependencies, variables, settings }
    }

    /// The arguments of the constructor, or of the `method` that is called. `function` is `None` if it isn't known.
    pub fn arguments(
        &mut self,
        method: Option<&str>,
        function: Option<&Function>,
        arguments: &Arguments,
    ) -> Vec<Argument> {
        let mut described = Vec::new();
        let mut matched: Vec<&Value> = Vec::new();
        if let (Some(function), Some(reflector)) = (function, self.reflector) {
            let (values, _) = reflector.assign(function, arguments);
            for (param, value) in function.params.iter().zip(values) {
                let name = format!("${}", param.name);
                let Some(value) = value else {
                    described.push(self.without_value(name, param));
                    continue;
                };
                matched.push(value);
                let mut argument = self.argument(Via::parameter(method, &name), value, Some(param));
                if !arguments.values().any(|given| std::ptr::eq(given, value)) {
                    argument.chosen = self.choice(reflector, param, value);
                }
                described.push(argument);
            }
        }
        for given in &arguments.given {
            if matched.iter().any(|value| std::ptr::eq(*value, &given.value)) {
                continue;
            }
            let name =
                if let Key::Replace(position) = given.key { position.to_string() } else { given.key.to_string() };
            described.push(self.argument(Via::parameter(method, &name), &given.value, None));
        }
        described
    }

    fn without_value(&self, name: String, param: &Param) -> Argument {
        Argument {
            name,
            ty: self.show(Some(&param.ty)),
            value: None,
            chosen: if param.setter.is_some() || param.ty.is(Ty::PHANTOM) { Chosen::Default } else { Chosen::Missing },
            parameter: None,
            tag: None,
            origin: place(&param.origin),
        }
    }

    /// How autowiring chose a value: its steps, told from their result.
    fn choice(&self, reflector: &Reflector<'_>, param: &Param, value: &Value) -> Chosen {
        if param.attribute.as_ref().is_some_and(|(attribute, _)| attribute.source.is_some()) {
            return Chosen::Attribute;
        }
        if self.definition.bindings.iter().any(|(key, _)| reflector.key_match(&key.text, param).is_some()) {
            return Chosen::Bind;
        }
        if self.is_inner(value) {
            return Chosen::Inner;
        }
        if value.collected_trait().is_some() {
            return Chosen::AllOfTrait;
        }
        if matches!(reflector.inference(self.id), Ok(Some(it)) if it.served.iter().any(|(name, _)| *name == param.name))
        {
            return Chosen::TypeArgument;
        }
        let target = value.target().map(|id| self.snapshot.find_id(id).unwrap_or(id));
        match target {
            Some(id) if id.argument().is_some() => Chosen::NamedAlias,
            Some(id) if self.subject.history.is_implied(id) || self.snapshot.identity(id).is_none() => {
                Chosen::OnlyCandidate
            }
            Some(id) if self.snapshot.aliases.contains_key(id) => Chosen::TypeAlias,
            Some(_) => Chosen::TypeId,
            None if value.template().is_some() => Chosen::OnlyCandidate,
            None if matches!(value.kind, Kind::Null) => Chosen::NoCandidate,
            None => Chosen::Missing,
        }
    }

    fn is_inner(&self, value: &Value) -> bool {
        self.definition.placement.inner.as_ref().is_some_and(|inner| match inner.as_reference() {
            Some(id) => value.as_reference() == Some(id),
            None => inner.origin == value.origin,
        })
    }

    /// Describes a value as one that the definition gives, and records the services and variables in it.
    pub fn argument(&mut self, via: Via<'_>, value: &Value, param: Option<&Param>) -> Argument {
        let ty = param.map(|param| &param.ty);
        let target = variables::Target {
            via: via.text(),
            ty: self.show(ty),
            type_in_option: self.show(ty.and_then(|ty| ty.inside(Ty::OPTION))),
        };
        self.variables.append(&mut variables::uses(value, &target, self.snapshot, &self.subject.secrets));
        self.link(value, via, ty.and_then(handle_in), None);
        value.walk(&mut |part| self.link_settings(part, via));
        Argument {
            name: via.name().to_owned(),
            ty: target.ty,
            value: Some(text::value(value, &self.subject.secrets)),
            chosen: Chosen::Argument,
            parameter: value.parameter.as_deref().map(str::to_owned),
            tag: value.query().map(|query| query.tag.clone()),
            origin: place(&value.origin),
        }
    }

    /// Records each service in a value as a dependency. `tag` is that of the collection around the value.
    pub fn link(&mut self, value: &Value, via: Via<'_>, handle: Option<&str>, tag: Option<&str>) {
        let Some(id) = value.target() else {
            let tag = value.query().map(|query| query.tag.as_str()).or(tag);
            return value.each_part(&mut |part| self.link(part, via, handle, tag));
        };
        self.dependencies.push(Dependency {
            id: self.snapshot.find_id(id).unwrap_or(id).to_string(),
            service: service_behind(self.snapshot, id),
            via: via.text(),
            case: if let Via::Case(name) = via { Some(name.to_owned()) } else { None },
            is_otherwise: matches!(via, Via::Otherwise),
            inner: self.is_inner(value),
            handle: handle.map(str::to_owned),
            tag: tag.map(str::to_owned),
        });
    }

    fn link_settings(&mut self, value: &Value, via: Via<'_>) {
        let (Some(reflector), Some(template)) = (self.reflector, value.template()) else { return };
        // An unknown one is among the diagnostics.
        for setting in template.settings().filter_map(|path| reflector.setting(path, &value.origin).ok()) {
            let service = reflector.settings_services()[setting.service];
            self.link(&Value::reference(service, &value.origin), via, None, None);
            self.settings.push(SettingUse { service: service.to_string(), path: setting.path, via: via.text() });
        }
    }

    fn show(&self, ty: Option<&Ty>) -> Option<String> {
        Some(short_type(&self.reflector?.index.show(ty?)))
    }
}

/// The name of the handle in a type: `Lazy` for `Vec<Lazy<T>>`.
fn handle_in(ty: &Ty) -> Option<&str> {
    let handle = ty.find(&|part| Handle::of(part).is_some())?;
    Some(handle.foreign_path()?.trim_start_matches("di_core::"))
}

/// A type as people write it: `Arc<T>`, not `std::sync::Arc<T>`.
pub fn short_type(shown: &str) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | ':');
    let shorten = |word: &str| {
        let is_familiar = ["std::", "di_core::", "di_config::"].iter().any(|start| word.starts_with(start));
        if is_familiar { word.rsplit("::").next().unwrap_or(word) } else { word }.to_owned()
    };
    shown.split_inclusive(|c| !is_in_path(c)).map(shorten).collect()
}
