//! Finds a value for each parameter that has no argument. A failure is kept in the value, and is an error only if
//! the service turns out to be used.

use di_source::PushAll;

use super::{define_implied, resolve_parents};
use crate::{ContainerBuilder, Definition, Error, Parameter, Reflection, Value};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    // A parameter may ask for an instance of a generic, which has parameters of its own.
    loop {
        wire(container.settle_type_arguments())?;
        if !define_implied::define_with_rules(container)? {
            return Ok(());
        }
        resolve_parents::run(container)?;
    }
}

fn wire(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflection) = container.reflection() else { return Ok(()) };
    let (mut supplied, mut replaced) = (Vec::new(), Vec::new());
    for (id, definition) in container.definitions().filter(|(_, it)| !it.is_abstract() && !it.is_synthetic()) {
        let Some(mut parameters) = reflection.parameters(id) else { continue };
        replaced.push_all(reflection.replaced_arguments(id).into_iter().map(|key| (id.to_owned(), key)));
        parameters.retain(Parameter::is_open);
        let autowire = !parameters.is_empty() && definition.autowire().unwrap_or_else(|| reflection.is_injectable(id));
        for parameter in parameters {
            let mut value = said_for(&parameter, definition, &reflection);
            if value.is_none() && autowire {
                value = reflection.by_type(&parameter);
            }
            supplied.push_all(value.map(|value| (parameter, value)));
        }
    }
    let aliases = reflection.implied_aliases();

    // No parameter gets these, so what they refer to must not count as used.
    for (id, key) in replaced {
        container.definition_mut(&id)?.remove_argument(key);
    }
    for (parameter, value) in supplied {
        container.supply(&parameter, value);
    }
    for (id, alias) in aliases {
        if !container.has(&id) {
            *container.set_alias(id, alias.target()) = alias.clone();
        }
    }
    Ok(())
}

/// The sources that need no autowiring, strongest first.
fn said_for(parameter: &Parameter, definition: &Definition, reflection: &Reflection<'_>) -> Option<Value> {
    if let Some(value) = reflection.by_attribute(parameter) {
        return Some(value);
    }
    if let Some(&position) = reflection.by_binding(parameter).first() {
        let (_, _, value) = definition.bindings()[position];
        return Some(value.clone());
    }
    reflection.by_decoration(parameter)
}
