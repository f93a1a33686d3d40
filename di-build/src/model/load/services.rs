//! Stores the definitions that either syntax has read.

use di_source::Diagnostic;

use super::{Loader, forms};
use crate::model::definition::{Definition, Source, Tag, Value, Written};

impl Loader<'_> {
    /// The last step of reading any definition.
    pub(super) fn finish_definition(&mut self, mut definition: Definition, faults: Vec<Diagnostic>) -> Definition {
        if definition.is_synthetic {
            definition.flags.public.get_or_insert(true);
        }
        definition.is_broken = !faults.is_empty();
        self.builder.report_all(faults);
        definition
    }

    /// What each service of a section starts from: its `_defaults` and its `_instanceof` rules.
    pub(super) fn file_settings(&mut self, defaults: Definition, rules: Vec<(Written, Definition)>) -> Definition {
        self.builder.is_incomplete |= defaults.is_broken || rules.iter().any(|(_, rule)| rule.is_broken);
        Definition {
            defaults: defaults.flags,
            tags: defaults.tags,
            bindings: defaults.bindings,
            conditionals: rules.into(),
            ..Definition::default()
        }
    }

    pub(super) fn with_file_settings(&mut self, mut definition: Definition, template: &Definition) -> Definition {
        if self.builder.may_copy(template.inherited_bytes(), &definition.origin) {
            definition.inherit_file_settings(template);
        }
        definition
    }

    pub(super) fn add_service(&mut self, id: &str, definition: Definition, template: &Definition) {
        let definition = self.with_file_settings(definition, template);
        self.builder.insert_definition(id, definition);
    }

    /// Keeps the id of a service that can't be read, so that references to it cause no further errors.
    pub(super) fn add_broken(&mut self, id: &Written, fault: Diagnostic) {
        self.builder.report(fault).insert_definition(&id.text, Definition::at(&id.origin)).is_broken = true;
    }

    /// Stores a `!service`, and returns the reference to it.
    pub(super) fn add_inline(&mut self, mut definition: Definition) -> Value {
        self.builder.inline_count += 1;
        let id = format!(".{}_{}", self.builder.inline_count, definition.class().unwrap_or("inline"));
        let reference = Value::reference(&id, &definition.origin);
        definition.flags.public = Some(false);
        self.builder.definitions.insert(id, Definition { source: Source::Inline, ..definition });
        reference
    }

    /// Stores one frame of a stack. Unlike a `!service`, it takes the settings of its file.
    pub(super) fn add_frame(&mut self, definition: Definition, template: &Definition) -> Value {
        let advice = "define it as a service of its own, and decorate that with `decorates`";
        self.builder.report_all(definition.tags.iter().map(|tag| forms::no_effect("a tag", tag.origin(), advice)));
        let mut frame = self.with_file_settings(definition, template);
        frame.tags.clear();
        self.add_inline(frame)
    }

    /// Until its pass runs, a stack is a tagged definition whose arguments are its frames.
    pub(super) fn add_stack(&mut self, id: &str, mut stack: Definition, template: &Definition) {
        stack.tags.push(Tag { name: Written::new(Tag::STACK, &stack.origin), attributes: Vec::new() });
        self.builder.insert_definition(id, Definition { defaults: template.defaults, ..stack });
    }
}
