//! Loads the bundles' definitions, below the application's.

use di_config::{Diagnostic, Origin, Processed};

use super::{Added, added, secrets, settings};
use crate::compiler::builder::{Activity, ContainerBuilder};
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Value};
use crate::model::limits::Limits;

pub fn load_all(container: &mut ContainerBuilder) {
    let bundles = added(container).to_vec();
    secrets::mark_written(container);
    if container.diagnostics.is_incomplete() && !bundles.is_empty() {
        return secrets::mark_unsorted(container);
    }
    let all_settings = match settings::process(container) {
        Ok(all_settings) => all_settings,
        Err(faults) => {
            secrets::mark_unsorted(container);
            return container.diagnostics.abandon(faults);
        }
    };
    if bundles.is_empty() {
        return;
    }
    let (application, parameters) = (container.registry.take_services(), container.registry.parameters.clone());
    let mut of_bundles = Vec::new();
    for (added, settings) in bundles.iter().zip(&all_settings) {
        load(added, settings, container);
        of_bundles.push(container.registry.take_services());
        container.registry.parameters.extend(parameters.clone());
    }
    if let Some(late) = added(container).get(bundles.len()).map(|added| added.origin.clone()) {
        container.diagnostics.abandon(too_late(&late, "add it in `add_dependencies`"));
    }
    // A bundle comes after those that it needs, and overrides them.
    for services in [application].into_iter().chain(of_bundles.into_iter().rev()) {
        container.registry.fill_from(services);
    }
}

fn load(added: &Added, settings: &Processed, container: &mut ContainerBuilder) {
    container.diagnostics.add_all(settings.warnings().iter().cloned());
    secrets::mark_merged(settings, container);
    for limits in di_config::__private::limits(settings).iter().cloned() {
        container.registry.limits.push(Limits {
            bundle: added.krate.key,
            setting: limits.path,
            value: Value::from(&limits.value).placed(&added.origin),
            min: limits.min,
            max: limits.max,
            is_not_empty: limits.is_not_empty,
        });
    }
    publish(added.krate.key, Value::from(settings.value()).placed(&added.origin), container);
    let sections = container.registry.sections.len();
    container.on_behalf_of(added.krate, Activity::Defining, &mut |container| {
        if let Err(faults) = added.bundle.load(settings, container) {
            container.diagnostics.abandon(faults);
        }
        if container.author.as_ref().is_some_and(|author| !author.has_resource) {
            register_all_injectables(added, container);
        }
    });
    for section in container.registry.sections.split_off(sections) {
        container.diagnostics.abandon(too_late(&section.origin, "give settings to another bundle in `prepend`"));
    }
    for definition in container.registry.definitions.values_mut() {
        definition.bundle = Some(added.krate.key);
    }
}

/// A bundle inside the application's own crate leaves its types to the application's `resource:`.
fn register_all_injectables(added: &Added, container: &mut ContainerBuilder) {
    let Some(program) = container.program.as_ref().filter(|it| it.index.root() != added.krate.root) else { return };
    let types = program.injectables_of(added.krate.root);
    container.with_loader(|loader| loader.register(types, &Definition::default()));
}

/// Makes each setting a parameter, unless the application has one of that name.
fn publish(name: &str, value: Value, container: &mut ContainerBuilder) {
    if let Kind::Map(entries) = &value.kind {
        entries.iter().for_each(|(key, value)| publish(&format!("{name}.{}", key.text), value.clone(), container));
    }
    if name.contains('.') {
        container.registry.parameters.entry(name.to_owned()).or_insert(value);
    }
}

fn too_late(origin: &Origin, advice: &str) -> Diagnostic {
    Diagnostic::error(codes::BUNDLE, "this comes too late: the bundles' settings are final by now")
        .at(origin, "in a bundle's `load`")
        .help(advice)
}
