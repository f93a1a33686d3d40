//! The services and aliases, each as it was in the last snapshot that had it.

use std::collections::BTreeMap;

use di_description::{Alias, Call, Select, Service, TypeArgument};
use di_index::{Function, Index, Reach};
use di_source::{KeyMap, PushAll};

use super::arguments::{Givens, Via};
use super::{Subject, place, service_behind, tags, text, variables};
use crate::compiler::names::accessor_name;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{self, Callable, Definition, Kind, Provenance, Value};
use crate::model::registry::Generic;
use crate::model::text::Id;

pub fn all(subject: &Subject<'_>) -> Vec<Service> {
    let mut reflectors = KeyMap::new();
    let mut services = Vec::new();
    for (id, &number) in &subject.history.ids {
        let snapshot = subject.history.snapshot(number);
        let Some(definition) = snapshot.definitions.get(id) else { continue };
        let reflector = reflectors.entry(number).or_insert_with(|| subject.reflector(snapshot)).as_ref();
        services.push(service(id, Givens::new(id, definition, subject, snapshot, reflector)));
    }
    let snapshot = subject.history.last();
    let has_instance = |generic: &Generic| {
        subject.history.fullest().definitions.values().any(|it| it.origin == generic.definition.origin)
    };
    let is_idle = |generic: &&Generic| !subject.history.ids.contains_key(&generic.id) && !has_instance(generic);
    for Generic { id, definition, .. } in snapshot.generics.iter().filter(is_idle) {
        let givens = Givens::new(id, definition, subject, snapshot, None);
        let removed = Some("it is generic, and nothing asks for an instance of it".to_owned());
        services.push(Service { removed, accessor: None, ..service(id, givens) });
    }
    services
}

fn service(id: &Id, mut givens: Givens<'_, '_>) -> Service {
    let (definition, history, secrets) = (givens.definition, &givens.subject.history, &givens.subject.secrets);
    let class = class(id, &givens);
    // What keeps a service from having a blueprint is among the container's diagnostics.
    let blueprint = match givens.reflector {
        Some(reflector) if definition.is_constructed() => reflector.blueprint(id).ok(),
        _ => None,
    };
    let function = blueprint.as_ref().map(|blueprint| &blueprint.constructor);
    let constructor = match (&definition.factory, function, givens.reflector) {
        _ if definition.settings.is_some() => Some("its files and variables".to_owned()),
        _ if definition.placement.section.is_some() => Some("a section of the settings".to_owned()),
        (_, Some(Function { owner: Reach::Part, name, .. }), _) => Some(format!("element {name} of a split tuple")),
        (Some(factory), ..) => Some(text::callable(factory, secrets)),
        (None, Some(function), Some(reflector)) => Some(constructor_name(function, reflector.index)),
        _ => None,
    };

    // The order of these steps is the order of the service's dependencies and variables.
    for (key, callable) in [("factory", &definition.factory), ("configurator", &definition.configurator)] {
        if let Some(Callable::Method { service: owner, .. }) = callable {
            givens.link(owner, Via::Name(key), None, None);
        }
    }
    let mut arguments = givens.arguments(None, function, &definition.arguments);
    for (key, value) in sources(definition) {
        arguments.push(givens.argument(Via::Name(key), value, None));
    }
    let mut properties = Vec::new();
    for (field, value) in &definition.properties {
        properties.push(givens.argument(Via::Name(&field.text), value, None));
    }
    let mut calls = Vec::new();
    for (position, call) in definition.calls.iter().enumerate() {
        let method = match blueprint.as_ref().and_then(|blueprint| blueprint.calls.get(position)) {
            Some(Ok(found)) => Some(&found.method),
            _ => None,
        };
        let arguments = givens.arguments(Some(call.method()), method, &call.arguments);
        calls.push(Call { method: call.method().to_owned(), arguments, origin: place(call.origin()) });
    }
    let select = definition.select.as_ref().map(|written| select(written, &mut givens));

    let mut tags = Vec::new();
    for tag in &definition.tags {
        tags.push(tags::one(tag, secrets));
    }
    let removed = history.removal(id);
    Service {
        id: id.to_string(),
        class,
        origin: place(&definition.origin),
        bundle: definition.bundle.map(str::to_owned),
        accessor: accessor(id, definition.is_public() && removed.is_none()),
        public: definition.is_public(),
        shared: definition.is_shared(),
        eager: definition.is_eager(),
        lazy: definition.is_lazy(),
        synthetic: definition.is_synthetic,
        split: definition.is_split,
        is_abstract: definition.is_abstract,
        inline: definition.provenance == Provenance::Inline,
        scope: definition.scope.as_ref().map(|scope| scope.text.clone()),
        deprecated: definition.deprecation.as_ref().map(|text| text.replace("%service_id%", id)),
        decorates: definition.placement.decorates.as_ref().map(Id::to_string),
        former_id: definition.placement.former_id.as_ref().map(Id::to_string),
        constructor,
        type_arguments: givens.reflector.map(|reflector| type_arguments(id, reflector)).unwrap_or_default(),
        arguments,
        properties,
        calls,
        configurator: definition.configurator.as_ref().map(|configurator| text::callable(configurator, secrets)),
        select,
        start: definition.start.as_ref().map(|call| call.method().to_owned()),
        run: definition.run().map(str::to_owned),
        shutdown: definition.shutdown.as_ref().map(|call| call.method().to_owned()),
        entries: definition.entries().map(str::to_owned).collect(),
        tags,
        dependencies: givens.dependencies,
        variables: givens.variables,
        settings: givens.settings,
        is_settings: definition.settings.is_some(),
        is_section: definition.placement.section.is_some(),
        removed,
        changes: givens.subject.changes(id),
    }
}

/// What a settings service or a section is made from, each under its key.
fn sources(definition: &Definition) -> Vec<(&'static str, &Value)> {
    let mut all = Vec::from_iter(definition.placement.section.as_ref().map(|setting| ("section", setting)));
    if let Some(sources) = &definition.settings {
        all.push_all(sources.files.iter().map(|(path, it)| (if *it { "optional_files" } else { "files" }, path)));
        all.push_all(sources.env_prefix.as_ref().map(|prefix| ("env_prefix", prefix)));
    }
    all
}

/// A service's type as the index knows it, or else as it was written.
fn class(id: &Id, givens: &Givens<'_, '_>) -> Option<String> {
    if let Some(reflector) = givens.reflector
        && let Ok(class) = reflector.class(id)
    {
        return Some(reflector.index.show(&class));
    }
    Some(givens.definition.class_or_id(id)?.text)
}

fn type_arguments(id: &Id, reflector: &Reflector<'_>) -> Vec<TypeArgument> {
    let Ok(Some(inference)) = reflector.inference(id) else { return Vec::new() };
    let mut described = Vec::new();
    for argument in &inference.arguments {
        described.push(TypeArgument {
            name: argument.name.clone(),
            ty: reflector.index.show(&argument.ty),
            reason: argument.reason.in_words(reflector.index),
            service: argument.service.as_ref().map(Id::to_string),
        });
    }
    described
}

fn accessor(id: &Id, has_one: bool) -> Option<String> {
    if has_one { Some(accessor_name(id)) } else { None }
}

fn select(written: &definition::Select, givens: &mut Givens<'_, '_>) -> Select {
    let (selector, secrets) = (&written.selector, &givens.subject.secrets);
    let mut cases = Vec::new();
    for (name, case) in &written.cases {
        cases.push(givens.argument(Via::Case(&name.text), case, None));
    }
    let fixed_case = match &selector.kind {
        Kind::Text(text) if text.is_for_run_time() => None,
        Kind::Text(name) if !secrets.covers(selector) => Some(secrets.hide(name)),
        _ => Some(text::value(selector, secrets)),
    };
    Select {
        selector: givens.argument(Via::Name("select"), selector, None),
        cases,
        otherwise: written.otherwise.as_ref().map(|value| givens.argument(Via::Otherwise, value, None)),
        is_one_setting: selector.template().is_some_and(|it| it.as_setting().is_some()),
        fixed_case,
        is_one_variable: variables::is_one_variable(selector),
    }
}

fn constructor_name(function: &Function, index: &Index) -> String {
    match &function.owner {
        Reach::Unit(_) => "the unit struct".to_owned(),
        Reach::Fields(_) => "its fields".to_owned(),
        _ if function.name == di_attrs::CONSTRUCTOR => "#[derive(Injectable)]".to_owned(),
        Reach::Type(ty) | Reach::Trait(ty, _) => format!("{}::{}", index.show(ty), function.name),
        _ => function.name.clone(),
    }
}

pub fn aliases(subject: &Subject<'_>) -> Vec<Alias> {
    let history = &subject.history;
    let is_kept =
        |service: Option<String>| service.is_some_and(|id| history.last().definitions.contains_key(id.as_str()));
    let mut aliases = Vec::new();
    for (id, &number) in &history.ids {
        let snapshot = history.snapshot(number);
        let Some(alias) = snapshot.aliases.get(id) else { continue };
        // Its work is done once the type arguments are chosen.
        let removed = history.removal(id).filter(|_| id.as_bound().is_none() || !is_kept(service_behind(snapshot, id)));
        aliases.push(Alias {
            id: id.to_string(),
            target: snapshot.find_id(&alias.target.text).unwrap_or(&alias.target.text).to_string(),
            service: service_behind(snapshot, id),
            origin: place(&alias.origin),
            public: alias.is_public,
            is_inner: id.is_inner(),
            accessor: accessor(id, alias.is_public && removed.is_none()),
            deprecated: alias.deprecation.as_ref().map(|text| text.replace("%alias_id%", id)),
            removed,
            changes: subject.changes(id),
        });
    }
    aliases
}

/// The other paths of the ids that are types, each with its id.
pub fn spellings(subject: &Subject<'_>) -> BTreeMap<String, String> {
    let mut spellings = BTreeMap::new();
    for (spelling, id) in subject.history.last().spellings() {
        if spelling != id {
            spellings.insert(spelling.to_string(), id.to_string());
        }
    }
    spellings
}
