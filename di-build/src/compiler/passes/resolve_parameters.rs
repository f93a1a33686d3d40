//! Fills in `%name%` in parameters, classes, methods, arguments and tags.

use di_source::Diagnostic;

use crate::compiler::reflect::Snippet;
use crate::model::definition::{Callable, Definition, Kind, Tag, Value, Written};
use crate::model::parameters::Resolver;
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let written = std::mem::take(&mut container.parameters);
    let mut resolver = Resolver::new(&written);
    container.parameters = written.keys().filter_map(|name| Some((name.clone(), resolver.parameter(name)?))).collect();

    let mut faults = std::mem::take(&mut resolver.faults);
    for definition in container.definitions.values_mut() {
        resolve_names(definition, &mut resolver);
        for value in definition.values_mut() {
            value.walk_mut(&mut |part| open_expression(part, &mut faults));
            resolver.resolve(value);
            // A parameter may itself hold an expression.
            value.walk_mut(&mut |part| open_expression(part, &mut faults));
        }
        definition.faults.extend(own_faults(&mut resolver, &mut faults));
        for tag in &mut definition.tags {
            resolve_attributes(tag, &mut resolver, &mut faults);
            definition.generation_faults.extend(tag.priority().err());
        }
    }
    container.report_all(faults.into_iter().chain(resolver.warnings));
}

/// The faults so far, which count only where the value is used. A passed limit goes to `always` instead.
fn own_faults(resolver: &mut Resolver<'_>, always: &mut Vec<Diagnostic>) -> Vec<Diagnostic> {
    let (limits, own): (Vec<_>, _) = resolver.faults.drain(..).partition(|fault| fault.code() == codes::LIMIT);
    always.extend(limits);
    own
}

fn resolve_names(definition: &mut Definition, resolver: &mut Resolver<'_>) {
    let mut names: Vec<&mut Written> = definition.class.iter_mut().collect();
    for callable in definition.factory.iter_mut().chain(&mut definition.configurator) {
        match callable {
            Callable::Path(name) | Callable::Method(_, name) => names.push(name),
            Callable::Associated(owner, name) => names.extend(owner.iter_mut().chain([name])),
        }
    }
    names.extend(definition.calls.iter_mut().map(|call| &mut call.method));
    names.extend(definition.properties.iter_mut().map(|(field, _)| field));
    for name in names.into_iter().filter(|name| name.text.contains('%')) {
        match resolver.text(name) {
            Some(text) => name.text = text,
            None => definition.is_broken = true,
        }
    }
}

/// A faulty attribute keeps its fault for whoever reads it.
fn resolve_attributes(tag: &mut Tag, resolver: &mut Resolver<'_>, always: &mut Vec<Diagnostic>) {
    for (_, value) in &mut tag.attributes {
        resolver.resolve(value);
        if let Some(fault) = own_faults(resolver, always).into_iter().next() {
            value.kind = Kind::Deferred(fault);
        }
    }
}

/// Makes the services and parameters that an `@=` names into values, which every pass then sees.
fn open_expression(value: &mut Value, always: &mut Vec<Diagnostic>) {
    if let Kind::Expression(code, holes @ None) = &mut value.kind {
        match Snippet::parse(code, &value.origin) {
            Ok(snippet) => *holes = Some(snippet.holes()),
            Err(fault) if fault.code() == codes::LIMIT => {
                always.push(fault);
                value.kind = Kind::Invalid;
            }
            Err(fault) => value.kind = Kind::Deferred(fault),
        }
    }
}
