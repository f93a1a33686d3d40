//! Fills in `%name%` in parameters, classes, methods, arguments and tags.

use crate::model::codes;
use crate::{ContainerBuilder, Error, Severity};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut resolver = container.resolver();
    for (name, value) in container.parameters_mut() {
        if let Some(resolved) = resolver.parameter(name) {
            *value = resolved;
        }
    }

    let mut reported = resolver.take_faults();
    for (_, definition) in container.definitions_mut() {
        resolver.resolve(definition);
        for fault in resolver.take_faults() {
            // Any other error counts only where the value is used.
            if fault.code() == codes::LIMIT || fault.severity() == Severity::Warning {
                reported.push(fault);
            } else {
                definition.add_fault(fault);
            }
        }
    }
    for fault in reported {
        container.report(fault);
    }
    Ok(())
}
