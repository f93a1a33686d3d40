//! Stores the definitions that either syntax has read.

use std::rc::Rc;

use di_source::Diagnostic;

use super::{Loader, forms};
use crate::model::definition::{Alias, Definition, Provenance, Rule, Tag, Value};
use crate::model::reserved;
use crate::model::text::{Id, Written};

impl Loader<'_> {
    /// The last step of reading any definition.
    pub(super) fn finish_definition(&mut self, mut definition: Definition, faults: Vec<Diagnostic>) -> Definition {
        if definition.is_synthetic {
            definition.flags.public.get_or_insert(true);
        }
        definition.faults.fatal = self.diagnostics.errors(faults).map(Into::into);
        definition
    }

    /// What each service of a section starts from: its `_defaults` and its `_instanceof` rules.
    pub(super) fn file_settings(&mut self, defaults: Definition, rules: Vec<Rule>) -> Definition {
        for part in rules.iter().map(|rule| &rule.setup).chain([&defaults]) {
            if let Some(fault) = &part.faults.fatal {
                self.diagnostics.abandon_for(fault.clone());
            }
        }
        let rules: Rc<[Rule]> = rules.into();
        if !rules.is_empty() && self.author.is_none() {
            self.registry.rules_of_files.push(Rc::clone(&rules));
        }
        Definition {
            defaults: defaults.flags,
            tags: defaults.tags,
            bindings: defaults.bindings,
            rules,
            ..Definition::default()
        }
    }

    pub(super) fn with_file_settings(&mut self, mut definition: Definition, template: &Definition) -> Definition {
        if self.registry.copies.spend(template.inherited_bytes(), &definition.origin, self.diagnostics).is_ok() {
            definition.inherit_file_settings(template);
        }
        definition
    }

    pub(super) fn insert_definition(&mut self, id: &Id, definition: Definition) {
        let bundle = self.author.map(|author| author.key());
        self.registry.insert_definition(&self.inward(id), Definition { bundle, ..definition });
    }

    pub(super) fn add_alias(&mut self, id: &Id, alias: Alias) {
        self.registry.insert_alias(&self.inward(id), alias);
    }

    fn inward(&self, id: &Id) -> Id {
        self.author.map_or_else(|| id.clone(), |author| author.inward(id))
    }

    pub(super) fn add_service(&mut self, id: &Id, definition: Definition, template: &Definition) {
        let definition = self.with_file_settings(definition, template);
        self.insert_definition(id, definition);
    }

    /// Keeps the id of a service that can't be read, so that references to it cause no further errors.
    pub(super) fn add_broken(&mut self, id: &Written<Id>, fault: Diagnostic) {
        let reported = self.diagnostics.error(fault);
        self.insert_definition(&id.text, Definition::broken(&id.origin, reported));
    }

    /// Stores a `!service`, and returns the reference to it.
    pub(super) fn add_inline(&mut self, mut definition: Definition) -> Value {
        definition.flags.public = Some(false);
        definition.provenance = Provenance::Inline;
        let origin = definition.origin.clone();
        Value::reference(self.registry.insert_inline(definition), &origin)
    }

    /// Stores one frame of a stack. Unlike a `!service`, it takes the settings of its file.
    pub(super) fn add_frame(&mut self, definition: Definition, template: &Definition) -> Value {
        let advice = "define it as a service of its own, and decorate that with `decorates`";
        self.diagnostics.add_all(definition.tags.iter().map(|tag| forms::no_effect("a tag", tag.origin(), advice)));
        let mut frame = self.with_file_settings(definition, template);
        frame.tags.clear();
        self.add_inline(frame)
    }

    /// Until its pass runs, a stack is a tagged definition whose arguments are its frames.
    pub(super) fn add_stack(&mut self, id: &Id, mut stack: Definition, template: &Definition) {
        stack.tags.push(Tag { name: Written::new(reserved::STACK, &stack.origin), attributes: Vec::new() });
        self.insert_definition(id, Definition { defaults: template.defaults, ..stack });
    }
}
