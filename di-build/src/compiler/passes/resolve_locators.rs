//! A service with the tag `container.service_locator` names a locator: each reference to it becomes that locator.

use std::collections::HashMap;

use di_source::{CollectVec, Diagnostic, Error, PushAll};

use crate::compiler::builder::ContainerBuilder;
use crate::model::codes;
use crate::model::definition::{Collection, Definition, Kind, Tag, Value};
use crate::model::text::Id;

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let registry = &mut container.registry;
    let mut locators = HashMap::new();
    for (id, definition) in registry.definitions.iter_mut().filter(|(_, it)| it.carries(Tag::LOCATOR)) {
        match entries(definition) {
            Ok(locator) => {
                let closure = |service: &Value| Value::new(Kind::Closure(Box::new(service.clone())), &service.origin);
                let closures = locator.entries.iter().map(|(key, service)| (key.clone(), closure(service)));
                definition.arguments = [Value::new(Kind::Map(closures.collect_vec()), &definition.origin)].into();
                locators.insert(id.clone(), Value::new(Kind::Collection(locator), &definition.origin));
            }
            Err(fault) => definition.faults.if_used.push(fault),
        }
    }
    if locators.is_empty() {
        return Ok(());
    }
    let ids = registry.ids();
    let named: HashMap<Id, &Value> =
        ids.filter_map(|id| Some((id.clone(), locators.get(registry.follow(id)?.0)?))).collect();
    let mut uses: Vec<&Value> = Vec::new();
    for definition in registry.definitions.values() {
        definition.walk(|value| uses.push_all(value.target().and_then(|id| named.get(id)).copied()));
    }
    for locator in uses {
        if registry.copies.spend(locator.bytes(), &locator.origin, &mut container.diagnostics).is_err() {
            return Ok(());
        }
    }
    for definition in registry.definitions.values_mut() {
        for value in definition.values_mut() {
            replace(value, &named);
        }
    }
    Ok(())
}

/// It doesn't look inside what it puts in, since a locator may list itself.
fn replace(value: &mut Value, named: &HashMap<Id, &Value>) {
    match value.target().and_then(|id| named.get(id)) {
        Some(locator) => value.kind = locator.kind.clone(),
        None => value.each_part_mut(&mut |part| replace(part, named)),
    }
}

fn entries(definition: &Definition) -> Result<Collection, Diagnostic> {
    let services = definition.arguments.values().next().map_or(Kind::List(Vec::new()), |value| value.kind.clone());
    let mut locator = Collection::of(services, true).ok_or_else(|| {
        Diagnostic::error(codes::WRONG_SHAPE, "the argument of a service locator must be a list or a map of services")
            .at(&definition.origin, "")
            .help("write `arguments: [{ key: '@id' }]`")
    })?;
    // Among keyed entries, one that has only its position goes by its id.
    let mut position = 0;
    for (key, service) in &mut locator.entries {
        if let Kind::Closure(inner) = &service.kind {
            *service = Value::clone(inner);
        }
        if let Some(id) = service.as_reference().filter(|_| *key.text == position.to_string()) {
            key.text = id.into();
            position += 1;
        }
    }
    Ok(locator)
}
