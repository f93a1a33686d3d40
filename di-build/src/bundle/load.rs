//! Loads the bundles' definitions, below the application's.

use std::collections::HashMap;
use std::mem::take;

use di_config::Processed;
use indexmap::IndexMap;

use super::{Added, settings};
use crate::ContainerBuilder;
use crate::model::definition::{Alias, Definition, Kind, Value};
use crate::model::load::Loader;

/// The services of the application or of one bundle.
struct Layer {
    definitions: IndexMap<String, Definition>,
    aliases: IndexMap<String, Alias>,
    spellings: HashMap<String, String>,
}

impl Layer {
    fn take(container: &mut ContainerBuilder) -> Self {
        let ContainerBuilder { definitions, aliases, spellings, .. } = container;
        Self { definitions: take(definitions), aliases: take(aliases), spellings: take(spellings) }
    }

    /// Adds the ids that are still free. Each is looked up anew, since the bundles' crates may have changed its meaning.
    fn fill(self, container: &mut ContainerBuilder) {
        for (id, definition) in self.definitions {
            if !container.has(&id) {
                container.insert_definition(&id, definition);
            }
        }
        for (id, alias) in self.aliases {
            if !container.has(&id) {
                container.insert_alias(&id, alias);
            }
        }
        for (spelling, id) in self.spellings {
            let stored = container.find_id(&id).unwrap_or(&id).to_owned();
            container.spellings.entry(spelling).or_insert(stored);
        }
    }
}

pub fn load_all(container: &mut ContainerBuilder) {
    if container.is_incomplete && !container.bundles.is_empty() {
        return;
    }
    let all_settings = match settings::process(container) {
        Ok(all_settings) => all_settings,
        Err(faults) => return container.abandon(faults),
    };
    if all_settings.is_empty() {
        return;
    }
    let (application, parameters) = (Layer::take(container), container.parameters.clone());
    let bundles = container.bundles.clone();
    let mut layers = Vec::new();
    for (added, settings) in bundles.iter().zip(&all_settings) {
        load(added, settings, container);
        layers.push(Layer::take(container));
        container.parameters.extend(parameters.clone());
    }
    if let Some(late) = container.bundles.get(bundles.len()).map(|added| added.origin.clone()) {
        container.abandon(too_late(&late, "add it in `add_dependencies`"));
    }
    // A bundle comes after those that it needs, and overrides them.
    [application].into_iter().chain(layers.into_iter().rev()).for_each(|layer| layer.fill(container));
}

fn load(added: &Added, settings: &Processed, container: &mut ContainerBuilder) {
    container.report_all(settings.warnings().iter().cloned());
    publish(added.owner.key, Value::from(settings.value()).placed(&added.origin), container);
    let sections = container.sections.len();
    container.on_behalf_of(added.owner, false, |container| {
        let loaded = added.bundle.load(settings, container);
        loaded.unwrap_or_else(|faults| container.abandon(faults));
        if container.context.as_ref().is_some_and(|context| !context.has_resource) {
            Loader::new(container).discover_all(added.owner.root);
        }
    });
    for section in container.sections.split_off(sections) {
        container.abandon(too_late(&section.origin, "give settings to another bundle in `prepend`"));
    }
    container.definitions.values_mut().for_each(|definition| definition.bundle = Some(added.owner.key));
}

/// Makes each setting a parameter, unless the application has one of that name.
fn publish(name: &str, value: Value, container: &mut ContainerBuilder) {
    if let Kind::Map(entries) = &value.kind {
        entries.iter().for_each(|(key, value)| publish(&format!("{name}.{}", key.text), value.clone(), container));
    }
    if name.contains('.') {
        container.parameters.entry(name.to_owned()).or_insert(value);
    }
}

fn too_late(origin: &di_config::Origin, advice: &str) -> di_config::Diagnostic {
    di_config::Diagnostic::error(crate::codes::BUNDLE, "this comes too late: the bundles' settings are final by now")
        .at(origin, "in a bundle's `load`")
        .help(advice)
}
