//! How a pass fills in `%name%`.

use std::borrow::Cow;
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, PushAll};

use super::ContainerBuilder;
use crate::compiler::reflect::Snippets;
use crate::model::definition::{Definition, Kind, Value};
use crate::model::text::Written;
use crate::model::{codes, parameters};

/// Fills in `%name%` with the parameters as they were when [`resolver`](ContainerBuilder::resolver) made it. Each
/// parameter is worked out once.
pub struct Resolver {
    parameters: parameters::Resolver<'static>,
    snippets: Rc<Snippets>,
}

impl ContainerBuilder {
    /// A resolver for the parameters as they are now.
    pub fn resolver(&self) -> Resolver {
        Resolver {
            parameters: parameters::Resolver::new(Cow::Owned(self.registry.parameters.clone()), &self.registry.lookups),
            snippets: self.program.as_ref().map(|program| Rc::clone(&program.snippets)).unwrap_or_default(),
        }
    }
}

impl Resolver {
    /// A parameter's value, with the parameters inside it filled in.
    pub fn parameter(&mut self, name: &str) -> Option<Value> {
        self.parameters.parameter(name)
    }

    /// Fills in a definition's class, methods, values and tags. The services and parameters that an `@=` names become
    /// values inside it. A faulty attribute of a tag keeps its error, for whoever reads it.
    pub fn resolve(&mut self, definition: &mut Definition) {
        self.resolve_names(definition);
        for value in definition.values_mut() {
            value.walk_mut(&mut |part| self.open_expression(part));
            self.parameters.resolve(value);
            // A parameter may itself hold an expression.
            value.walk_mut(&mut |part| self.open_expression(part));
        }
        for tag in &mut definition.tags {
            for (_, value) in &mut tag.attributes {
                self.resolve_attribute(value);
            }
        }
    }

    /// The errors and warnings since the last call.
    pub fn take_faults(&mut self) -> Vec<Diagnostic> {
        let mut faults = std::mem::take(&mut self.parameters.faults);
        faults.append(&mut self.parameters.warnings);
        faults
    }

    fn resolve_names(&mut self, definition: &mut Definition) {
        let mut names: Vec<&mut Written> = definition.class.iter_mut().collect_vec();
        for callable in definition.factory.iter_mut().chain(&mut definition.configurator) {
            names.push_all(callable.names_mut());
        }
        names.push_all(definition.calls.iter_mut().map(|call| &mut call.method));
        names.push_all(definition.properties.iter_mut().map(|(field, _)| field));
        for name in names.into_iter().filter(|name| name.text.contains('%')) {
            match self.parameters.text(name) {
                Ok(text) => name.text = text,
                Err(fault) => definition.faults.fatal = Some(fault),
            }
        }
    }

    fn resolve_attribute(&mut self, value: &mut Value) {
        let earlier = self.parameters.faults.len();
        self.parameters.resolve(value);
        let faults = self.parameters.faults.split_off(earlier);
        if let Some(fault) = faults.iter().find(|fault| fault.code() != codes::LIMIT) {
            value.kind = Kind::Deferred(fault.clone());
        }
        self.parameters.faults.push_all(faults.into_iter().filter(|fault| fault.code() == codes::LIMIT));
    }

    fn open_expression(&mut self, value: &mut Value) {
        let Kind::Expression { code, holes: holes @ None } = &mut value.kind else { return };
        match self.snippets.get(code, &value.origin) {
            Ok(snippet) => *holes = Some(snippet.holes()),
            Err(fault) if fault.code() == codes::LIMIT => {
                self.parameters.faults.push(fault.clone());
                value.kind = Kind::Invalid(fault.into());
            }
            Err(fault) => value.kind = Kind::Deferred(fault),
        }
    }
}

impl std::fmt::Debug for Resolver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Resolver").finish_non_exhaustive()
    }
}
