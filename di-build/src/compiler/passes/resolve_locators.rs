//! A service with the tag `container.service_locator` names a locator: each reference to it becomes that locator.

use crate::model::{codes, reserved};
use crate::{ContainerBuilder, Diagnostic, Error, Origin};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut locators = Vec::new();
    for (id, definition) in container.definitions_mut().filter(|(_, it)| it.has_tag(reserved::LOCATOR)) {
        match definition.make_locator() {
            Some(locator) => locators.push((id.to_owned(), locator)),
            None => _ = definition.add_fault(no_services(definition.origin())),
        }
    }
    if locators.is_empty() { Ok(()) } else { container.replace_references(locators) }
}

fn no_services(origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, "the argument of a service locator must be a list or a map of services")
        .at(origin, "")
        .help("write `arguments: [{ key: '@id' }]`")
}
