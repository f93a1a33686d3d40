//! Fills in `%name%` in parameters, classes, arguments and tags.

use crate::ContainerBuilder;
use crate::definition::{Kind, Value};
use crate::parameters::Resolver;
use crate::reflect::Snippet;

pub fn run(container: &mut ContainerBuilder) {
    let written = std::mem::take(&mut container.parameters);
    let mut resolver = Resolver::new(&written);
    container.parameters = written.keys().filter_map(|name| Some((name.clone(), resolver.parameter(name)?))).collect();

    let mut faults = Vec::new();
    for definition in container.definitions.values_mut() {
        if let Some(class) = definition.class.as_mut().filter(|class| class.text.contains('%')) {
            match resolver.text(class) {
                Some(text) => class.text = text,
                None => (definition.class, definition.is_broken) = (None, true),
            }
        }
        for value in definition.values_mut() {
            value.walk_mut(&mut open_expression);
            resolver.resolve(value);
            // A parameter may itself hold an expression.
            value.walk_mut(&mut open_expression);
        }
        for tag in &mut definition.tags {
            tag.attributes.iter_mut().for_each(|(_, value)| resolver.resolve(value));
            faults.extend(tag.priority().err());
        }
    }
    faults.append(&mut resolver.faults);
    container.report_all(faults);
}

/// Makes the services and parameters that an `@=` names into values, which every pass then sees.
fn open_expression(value: &mut Value) {
    if let Kind::Expression(code, holes @ None) = &mut value.kind {
        match Snippet::parse(code, &value.origin) {
            Ok(snippet) => *holes = Some(snippet.holes()),
            Err(fault) => value.kind = Kind::Deferred(fault),
        }
    }
}
