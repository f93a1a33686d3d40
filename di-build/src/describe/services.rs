//! The services and aliases, each as it was in the last stage that had it.

use std::collections::{BTreeMap, HashMap};

use di_description::{Alias, Call, Select, Service};
use di_index::{Function, Index, Owner};

use super::arguments::{Inputs, Via};
use super::{Subject, place, service_behind, tags, text, variables};
use crate::compiler::names::snake_case;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{self, Callable, Kind, Source};

pub fn all(subject: &Subject<'_>) -> Vec<Service> {
    let mut reflectors = HashMap::new();
    let mut services = Vec::new();
    for (id, &number) in &subject.history.ids {
        let stage = subject.history.stage(number);
        let Some(definition) = stage.definitions.get(id) else { continue };
        let mut source = None;
        if let Some(index) = stage.index.as_deref() {
            let reflector = reflectors.entry(number).or_insert_with(|| Reflector::new(stage, index));
            source = Some((index, &*reflector));
        }
        let inputs = Inputs { subject, stage, source, definition, dependencies: Vec::new(), variables: Vec::new() };
        services.push(service(id, inputs));
    }
    services
}

fn service(id: &str, mut inputs: Inputs<'_, '_>) -> Service {
    let (definition, history, secrets) = (inputs.definition, &inputs.subject.history, &inputs.subject.secrets);
    let class = class(id, &inputs);
    let is_built = !definition.is_abstract && !definition.is_synthetic && definition.select.is_none();
    // What keeps a service from having a blueprint is among the container's diagnostics.
    let blueprint = match inputs.source {
        Some((_, reflector)) if is_built => reflector.blueprint(id).ok(),
        _ => None,
    };
    let function = blueprint.as_ref().map(|blueprint| &blueprint.constructor);
    let constructor = match (&definition.factory, function, inputs.source) {
        (Some(factory), ..) => Some(text::callable(factory, secrets)),
        (None, Some(function), Some((index, _))) => Some(constructor_name(function, index)),
        _ => None,
    };

    // The order of these steps is the order of the service's dependencies and variables.
    for (key, callable) in [("factory", &definition.factory), ("configurator", &definition.configurator)] {
        if let Some(Callable::Method(owner, _)) = callable {
            inputs.link(owner, Via::Name(key), None, None);
        }
    }
    let arguments = inputs.arguments(None, function, &definition.arguments);
    let mut properties = Vec::new();
    for (field, value) in &definition.properties {
        properties.push(inputs.argument(Via::Name(&field.text), value, None));
    }
    let mut calls = Vec::new();
    for (position, call) in definition.calls.iter().enumerate() {
        let method = match blueprint.as_ref().and_then(|blueprint| blueprint.calls.get(position)) {
            Some(Ok((method, ..))) => Some(method),
            _ => None,
        };
        let arguments = inputs.arguments(Some(call.method()), method, &call.arguments);
        calls.push(Call { method: call.method().to_owned(), arguments, origin: place(call.origin()) });
    }
    let select = definition.select.as_ref().map(|written| select(written, &mut inputs));

    let mut tags = Vec::new();
    for tag in &definition.tags {
        tags.push(tags::one(tag, secrets));
    }
    let removed = history.removal(id);
    Service {
        id: id.to_owned(),
        class,
        origin: place(&definition.origin),
        bundle: definition.bundle.map(str::to_owned),
        accessor: accessor(id, definition.is_public() && removed.is_none()),
        public: definition.is_public(),
        shared: definition.is_shared(),
        eager: definition.is_eager(),
        lazy: definition.flags().lazy == Some(true),
        synthetic: definition.is_synthetic,
        is_abstract: definition.is_abstract,
        inline: definition.source == Source::Inline,
        scope: definition.scope.as_ref().map(|scope| scope.text.clone()),
        deprecated: definition.deprecation.as_ref().map(|text| text.replace("%service_id%", id)),
        decorates: definition.decorates.clone(),
        former_id: definition.former_id.clone(),
        constructor,
        arguments,
        properties,
        calls,
        configurator: definition.configurator.as_ref().map(|configurator| text::callable(configurator, secrets)),
        select,
        start: definition.start.as_ref().map(|call| call.method().to_owned()),
        shutdown: definition.shutdown.as_ref().map(|call| call.method().to_owned()),
        tags,
        dependencies: inputs.dependencies,
        variables: inputs.variables,
        removed,
        changes: history.changes(id, secrets),
    }
}

/// A service's type as the index knows it, or else as it was written.
fn class(id: &str, inputs: &Inputs<'_, '_>) -> Option<String> {
    if let Some((index, reflector)) = inputs.source
        && let Ok(class) = reflector.class(id)
    {
        return Some(index.show(&class));
    }
    Some(inputs.definition.class_or_id(id)?.text)
}

fn accessor(id: &str, has_one: bool) -> Option<String> {
    if has_one { Some(snake_case(id)) } else { None }
}

fn select(written: &definition::Select, inputs: &mut Inputs<'_, '_>) -> Select {
    let (selector, secrets) = (&written.selector, &inputs.subject.secrets);
    let mut cases = Vec::new();
    for (name, case) in &written.cases {
        cases.push(inputs.argument(Via::Case(&name.text), case, None));
    }
    let fixed_case = match &selector.kind {
        _ if !variables::Expression::all_in(selector).is_empty() => None,
        Kind::Text(name) if !secrets.covers(selector) => Some(secrets.hide(name)),
        _ => Some(text::value(selector, secrets)),
    };
    Select {
        selector: inputs.argument(Via::Name("select"), selector, None),
        cases,
        fixed_case,
        is_one_variable: variables::is_one_variable(selector),
    }
}

fn constructor_name(function: &Function, index: &Index) -> String {
    match &function.owner {
        Owner::Unit(_) => "the unit struct".to_owned(),
        _ if function.name == di_attrs::CONSTRUCTOR => "#[derive(Injectable)]".to_owned(),
        Owner::Type(ty) | Owner::Trait(ty, _) => format!("{}::{}", index.show(ty), function.name),
        _ => function.name.clone(),
    }
}

pub fn aliases(subject: &Subject<'_>) -> Vec<Alias> {
    let history = &subject.history;
    let mut aliases = Vec::new();
    for (id, &number) in &history.ids {
        let stage = history.stage(number);
        let Some(alias) = stage.aliases.get(id) else { continue };
        let removed = history.removal(id);
        aliases.push(Alias {
            id: id.clone(),
            target: stage.find_id(alias.target()).unwrap_or(alias.target()).to_owned(),
            service: service_behind(stage, id),
            origin: place(&alias.origin),
            public: alias.is_public,
            is_inner: id.ends_with(".inner"),
            accessor: accessor(id, alias.is_public && removed.is_none()),
            deprecated: alias.deprecation.as_ref().map(|text| text.replace("%alias_id%", id)),
            removed,
            changes: history.changes(id, &subject.secrets),
        });
    }
    aliases
}

/// The other paths of the ids that are types, each with its id.
pub fn spellings(subject: &Subject<'_>) -> BTreeMap<String, String> {
    let mut spellings = BTreeMap::new();
    for (spelling, id) in &subject.history.last().spellings {
        if spelling != id {
            spellings.insert(spelling.clone(), id.clone());
        }
    }
    spellings
}
