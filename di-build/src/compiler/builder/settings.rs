//! Makes a service of each section of the settings, and finds the secrets among the arguments.

use di_source::{CollectVec, Diagnostic, PushAll};

use super::ContainerBuilder;
use crate::compiler::reflect::Setting;
use crate::model::codes;
use crate::model::definition::{Definition, Flags, Kind, Provenance, Value};
use crate::model::text::{Id, Template, Written};

impl ContainerBuilder {
    /// Returns the new ids. A definition of a section's type is that section, unless it says how to build another.
    pub(super) fn define_sections(&mut self) -> Vec<Id> {
        let is_waiting = |it: &Definition| it.settings.is_some() && !it.placement.has_parts;
        let Some(reflector) = self.reflector().filter(|it| it.registry.definitions.values().any(is_waiting)) else {
            return Vec::new();
        };
        let (mut sections, mut adopted) = (Vec::new(), Vec::new());
        for (ty, found) in reflector.sections() {
            let (id, defined) = (reflector.program.id_of(ty), reflector.fitting(ty));
            for (own, definition) in defined.iter().filter_map(|id| self.registry.follow(id)) {
                if names_only_its_type(definition) {
                    adopted.push((own.clone(), only_section(own, definition, found)));
                }
            }
            let [Some(only)] = found.as_slice() else { continue };
            if only.is_optional() || self.registry.has(&id) || !defined.is_empty() {
                continue;
            }
            let mut section = Definition {
                class: Some(Written::new(id.as_str(), &only.origin)),
                flags: Flags { public: Some(false), autoconfigure: Some(false), ..Flags::default() },
                provenance: Provenance::Instance,
                ..Definition::at(&only.origin)
            };
            section.placement.section = Some(value_of(only));
            sections.push((id, section));
        }
        for (id, section) in adopted {
            let definition = &mut self.registry.definitions[&id];
            match section {
                Ok(section) => definition.placement.section = Some(section),
                Err(fault) => _ = definition.add_fault(fault),
            }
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

fn names_only_its_type(definition: &Definition) -> bool {
    let has_source = definition.factory.is_some() || definition.settings.is_some() || definition.parent.is_some();
    definition.is_constructed() && !has_source && definition.arguments.given.is_empty()
}

fn value_of(section: &Setting) -> Value {
    Value::new(Kind::Text(Template::of_setting(&section.path)), &section.origin)
}

/// What the definition `id` stands for, given where the settings have its type.
fn only_section(id: &Id, definition: &Definition, found: &[Option<Setting>]) -> Result<Value, Diagnostic> {
    let problem = match found {
        [Some(only)] if !only.is_optional() => return Ok(value_of(only)),
        [Some(_)] => "may lack it",
        [None] => "have it only in a list, a map or a variant",
        _ => "have it more than once",
    };
    Err(Diagnostic::error(codes::SETTING, format!("`{id}` would not have the loaded settings, which {problem}"))
        .at(&definition.origin, "this would be built anew")
        .help("remove this service, and pass its users the setting: `'%setting(…)%'`")
        .help("to build one of your own, name its `constructor` or its `factory`"))
}
