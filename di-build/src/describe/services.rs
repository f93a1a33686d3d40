//! The services and aliases, each as it was in the last stage that had it.

use std::collections::HashMap;

use di_config::__private::Object;
use di_config::Value as Json;
use di_index::{Function, Index, Owner};

use super::arguments::Inputs;
use super::{Subject, list, place, tags, text};
use crate::ContainerBuilder;
use crate::compiler::names::snake_case;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{Callable, Definition, Source};

pub fn all(subject: &Subject<'_>) -> Json {
    let history = &subject.history;
    let stages: Vec<&ContainerBuilder> = (0..history.stage_count()).map(|number| history.stage(number)).collect();
    let mut reflectors = HashMap::new();
    let services = history.ids.iter().filter_map(|(id, &number)| {
        let stage = stages[number];
        let definition = stage.definitions.get(id)?;
        let source = stage
            .index
            .as_deref()
            .map(|index| (index, &*reflectors.entry(number).or_insert_with(|| Reflector::new(stage, index))));
        Some(service(subject, stage, source, id, definition))
    });
    list(services)
}

fn service<'a>(
    subject: &Subject<'_>,
    stage: &'a ContainerBuilder,
    source: Option<(&'a Index, &Reflector<'a>)>,
    id: &str,
    definition: &Definition,
) -> Object {
    let class = source.and_then(|(index, reflector)| Some(index.show(&reflector.class(id).ok()?)));
    let is_kept = subject.history.removal(id).is_none();
    let service = Object::default()
        .with("id", id)
        .with_some("class", class.or_else(|| Some(definition.class_or_id(id)?.text)))
        .with_some("origin", place(&definition.origin))
        .with_some("bundle", definition.bundle)
        .with_some("accessor", (definition.is_public() && is_kept).then(|| snake_case(id)))
        .with("public", definition.is_public())
        .with("shared", definition.is_shared())
        .with("eager", definition.is_eager())
        .with("lazy", definition.flags().lazy == Some(true))
        .with("synthetic", definition.is_synthetic)
        .with("abstract", definition.is_abstract)
        .with("inline", definition.source == Source::Inline)
        .with_some("scope", definition.scope.as_ref().map(|scope| scope.text.as_str()))
        .with_some("deprecated", definition.deprecation.as_ref().map(|text| text.replace("%service_id%", id)))
        .with_some("decorates", definition.decorates.as_deref())
        .with_some("former_id", definition.former_id.as_deref())
        .with_some("start", definition.start.as_ref().map(|call| call.method()))
        .with_some("shutdown", definition.shutdown.as_ref().map(|call| call.method()))
        .with("tags", list(definition.tags.iter().map(|tag| tags::one(tag, &subject.secrets))))
        .with_some("removed", subject.history.removal(id))
        .with("changes", subject.history.changes(id, &subject.secrets));
    let inputs = Inputs { subject, stage, source, definition, dependencies: Vec::new(), variables: Vec::new() };
    with_construction(service, id, inputs)
}

fn with_construction(service: Object, id: &str, mut inputs: Inputs<'_, '_>) -> Object {
    let (definition, secrets) = (inputs.definition, &inputs.subject.secrets);
    let is_built = !definition.is_abstract && !definition.is_synthetic && definition.select.is_none();
    let blueprint = inputs.source.filter(|_| is_built).and_then(|(_, reflector)| reflector.blueprint(id).ok());
    let constructor = blueprint.as_ref().map(|blueprint| &blueprint.constructor);
    for (role, callable) in [("factory", &definition.factory), ("configurator", &definition.configurator)] {
        if let Some(Callable::Method(owner, _)) = callable {
            inputs.link(owner, role, None, None);
        }
    }
    let arguments = inputs.arguments(None, constructor, &definition.arguments);
    let properties = definition.properties.iter();
    let properties = list(
        properties.map(|(field, value)| inputs.argument(None, &field.text, value, None).with("chosen", "argument")),
    );
    let calls = list(definition.calls.iter().enumerate().map(|(position, call)| {
        let method = blueprint.as_ref().and_then(|it| Some(&it.calls.get(position)?.as_ref().ok()?.0));
        Object::default()
            .with("method", call.method())
            .with_some("origin", place(call.origin()))
            .with("arguments", inputs.arguments(Some(call.method()), method, &call.arguments))
    }));
    let select = definition.select.as_ref().map(|select| {
        let cases = select
            .cases
            .iter()
            .map(|(name, case)| inputs.argument(Some("case"), &name.text, case, None).with("chosen", "argument"));
        let cases = list(cases);
        let selector = inputs.argument(None, "select", &select.selector, None).with("chosen", "argument");
        Object::default().with("selector", selector).with("cases", cases)
    });
    let written = definition.factory.as_ref().map(|factory| text::callable(factory, secrets));
    let found = constructor.zip(inputs.source).map(|(function, (index, _))| constructor_name(function, index));
    service
        .with_some("constructor", written.or(found))
        .with_some("configurator", definition.configurator.as_ref().map(|it| text::callable(it, secrets)))
        .with("arguments", arguments)
        .with("properties", properties)
        .with("calls", calls)
        .with_some("select", select)
        .with("dependencies", inputs.dependencies)
        .with("variables", inputs.variables)
}

fn constructor_name(function: &Function, index: &Index) -> String {
    match &function.owner {
        Owner::Unit(_) => "the unit struct".to_owned(),
        _ if function.name == di_attrs::CONSTRUCTOR => "#[derive(Injectable)]".to_owned(),
        Owner::Type(ty) | Owner::Trait(ty, _) => format!("{}::{}", index.show(ty), function.name),
        _ => function.name.clone(),
    }
}

pub fn aliases(subject: &Subject<'_>) -> Json {
    let history = &subject.history;
    list(history.ids.iter().filter_map(|(id, &number)| {
        let stage = history.stage(number);
        let (alias, removal) = (stage.aliases.get(id)?, history.removal(id));
        let described = Object::default()
            .with("id", id.as_str())
            .with("target", stage.find_id(alias.target()).unwrap_or(alias.target()))
            .with_some("service", stage.follow(id).map(|(id, _)| id))
            .with_some("origin", place(&alias.origin))
            .with("public", alias.is_public)
            .with_some("accessor", (alias.is_public && removal.is_none()).then(|| snake_case(id)))
            .with_some("deprecated", alias.deprecation.as_ref().map(|text| text.replace("%alias_id%", id)))
            .with_some("removed", removal)
            .with("changes", history.changes(id, &subject.secrets));
        Some(described)
    }))
}

/// The other paths of the ids that are types, each with its id.
pub fn spellings(subject: &Subject<'_>) -> Json {
    let mut all: Vec<_> = subject.history.last().spellings.iter().filter(|(spelling, id)| spelling != id).collect();
    all.sort();
    Json::map(all.into_iter().map(|(spelling, id)| (spelling, id.as_str())))
}
