//! Makes a service of each section of the settings, and finds the secrets among the arguments.

use di_source::{CollectVec, PushAll};

use super::ContainerBuilder;
use crate::model::definition::{Definition, Flags, Kind, Provenance, Value};
use crate::model::text::{Id, Template, Written};

impl ContainerBuilder {
    /// Returns the new ids. A type that has a service already keeps it.
    pub(super) fn define_sections(&mut self) -> Vec<Id> {
        let is_waiting = |it: &Definition| it.settings.is_some() && !it.placement.has_parts;
        let Some(reflector) = self.reflector().filter(|it| it.registry.definitions.values().any(is_waiting)) else {
            return Vec::new();
        };
        let mut sections = Vec::new();
        for (ty, found) in reflector.sections() {
            let [Some(only)] = found.as_slice() else { continue };
            let id = reflector.program.id_of(ty);
            if only.is_optional() || self.registry.has(&id) || !reflector.fitting(ty).is_empty() {
                continue;
            }
            let mut section = Definition {
                class: Some(Written::new(id.as_str(), &only.origin)),
                flags: Flags { public: Some(false), autoconfigure: Some(false), ..Flags::default() },
                provenance: Provenance::Instance,
                ..Definition::at(&only.origin)
            };
            section.placement.section = Some(Value::new(Kind::Text(Template::of_setting(&only.path)), &only.origin));
            sections.push((id, section));
        }
        for definition in self.registry.definitions.values_mut().filter(|it| it.settings.is_some()) {
            definition.placement.has_parts = true;
        }
        let new = sections.iter().map(|(id, _)| id.clone()).collect_vec();
        for (id, section) in sections {
            self.registry.insert_definition(&id, section);
        }
        new
    }

    /// What is passed for a `Secret`, or for a type that has one, is a secret wherever it is written.
    pub(crate) fn find_secret_arguments(&mut self) {
        let Some(reflector) = self.reflector() else { return };
        let is_possible = reflector.index.application_depends_on("di_config");
        let mut secrets = Vec::new();
        for (id, definition) in self.registry.definitions.iter().filter(|(_, it)| is_possible || it.bundle.is_some()) {
            let Some(blueprint) = definition.is_constructed().then(|| reflector.blueprint(id).ok()).flatten() else {
                continue;
            };
            let mut functions = vec![(&blueprint.constructor, &definition.arguments)];
            for (found, call) in blueprint.calls.iter().zip(&definition.calls) {
                functions.push_all(found.as_ref().ok().map(|found| (&found.method, &call.arguments)));
            }
            for (function, arguments) in functions {
                for (param, value) in function.params.iter().zip(reflector.assign(function, arguments).0) {
                    let is_data = |value: &&Value| {
                        let mut is_rust = false;
                        value.walk(&mut |part| {
                            is_rust |= matches!(part.kind, Kind::Reference(..) | Kind::Expression { .. })
                        });
                        !is_rust
                    };
                    secrets.push_all(value.filter(is_data).filter(|_| reflector.has_secret(&param.ty)).cloned());
                }
            }
        }
        for value in secrets {
            self.secrets.add(&value, &self.registry.parameters);
        }
    }
}
