//! Fills in `%name%` in parameters, classes, methods, arguments and tags.

use di_source::{CollectVec, Diagnostic, Error, PushAll};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::Snippet;
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Tag, Value};
use crate::model::fault::Diagnostics;
use crate::model::parameters::Resolver;
use crate::model::text::Written;

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let registry = &mut container.registry;
    let written = std::mem::take(&mut registry.parameters);
    let mut resolver = Resolver::new(&written, &registry.lookups);
    registry.parameters = written.keys().filter_map(|name| Some((name.clone(), resolver.parameter(name)?))).collect();

    let diagnostics = &mut container.diagnostics;
    diagnostics.add_all(std::mem::take(&mut resolver.faults));
    for definition in registry.definitions.values_mut() {
        resolve_names(definition, &mut resolver);
        for value in definition.values_mut() {
            value.walk_mut(&mut |part| open_expression(part, diagnostics));
            resolver.resolve(value);
            // A parameter may itself hold an expression.
            value.walk_mut(&mut |part| open_expression(part, diagnostics));
        }
        definition.faults.if_used.push_all(own_faults(&mut resolver, diagnostics));
        for tag in &mut definition.tags {
            resolve_attributes(tag, &mut resolver, diagnostics);
            definition.faults.if_generated.push_all(tag.priority().err());
        }
    }
    container.diagnostics.add_all(resolver.warnings);
    Ok(())
}

/// The faults so far, which count only where the value is used. A passed limit is reported at once.
fn own_faults(resolver: &mut Resolver<'_>, diagnostics: &mut Diagnostics) -> Vec<Diagnostic> {
    let (limits, own): (Vec<_>, _) = resolver.faults.drain(..).partition(|fault| fault.code() == codes::LIMIT);
    diagnostics.add_all(limits);
    own
}

fn resolve_names(definition: &mut Definition, resolver: &mut Resolver<'_>) {
    let mut names: Vec<&mut Written> = definition.class.iter_mut().collect_vec();
    for callable in definition.factory.iter_mut().chain(&mut definition.configurator) {
        names.push_all(callable.names_mut());
    }
    names.push_all(definition.calls.iter_mut().map(|call| &mut call.method));
    names.push_all(definition.properties.iter_mut().map(|(field, _)| field));
    for name in names.into_iter().filter(|name| name.text.contains('%')) {
        match resolver.text(name) {
            Ok(text) => name.text = text,
            Err(fault) => definition.faults.fatal = Some(fault),
        }
    }
}

/// A faulty attribute keeps its fault for whoever reads it.
fn resolve_attributes(tag: &mut Tag, resolver: &mut Resolver<'_>, diagnostics: &mut Diagnostics) {
    for (_, value) in &mut tag.attributes {
        resolver.resolve(value);
        if let Some(fault) = own_faults(resolver, diagnostics).into_iter().next() {
            value.kind = Kind::Deferred(fault);
        }
    }
}

/// Makes the services and parameters that an `@=` names into values, which every pass then sees.
fn open_expression(value: &mut Value, diagnostics: &mut Diagnostics) {
    if let Kind::Expression { code, holes: holes @ None } = &mut value.kind {
        match Snippet::parse(code, &value.origin) {
            Ok(snippet) => *holes = Some(snippet.holes()),
            Err(fault) if fault.code() == codes::LIMIT => value.kind = Kind::Invalid(diagnostics.error(fault).into()),
            Err(fault) => value.kind = Kind::Deferred(fault),
        }
    }
}
