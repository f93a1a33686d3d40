//! What a definition takes from weaker sources: its file, a rule, its type's attributes or its parent.

use std::rc::Rc;

use di_source::{CollectVec, KeyMap, PushAll};

use super::{Definition, Flags, Tag};

impl Definition {
    /// Takes from a rule, or from attributes, what it doesn't say itself: flags, tags, properties, bindings, a factory,
    /// a scope, hooks, entries and what it decorates. Their calls come before its own.
    pub fn fill_from(&mut self, weaker: &Self) -> &mut Self {
        self.flags = self.flags.or(weaker.flags);
        self.decoration = self.decoration.take().or_else(|| weaker.decoration.clone());
        self.is_split |= weaker.is_split;
        self.merge_tags(&weaker.tags);
        self.inherit_setup(weaker);
        for call in &mut self.calls[..weaker.calls.len()] {
            call.is_from_rule = true;
        }
        self
    }

    /// The part of it that a child doesn't inherit: its tags, and whether it is shared.
    pub fn uninherited(&self) -> Self {
        let flags = Flags { shared: self.flags.shared, ..Flags::default() };
        Self { tags: self.tags.clone(), flags, ..Self::at(&self.origin) }
    }

    /// Takes the `_defaults` and `_instanceof` of its file.
    pub(crate) fn inherit_file_settings(&mut self, file: &Self) {
        self.defaults = file.defaults;
        self.rules = Rc::clone(&file.rules);
        self.tags.push_all(file.tags.iter().cloned());
        self.bindings.push_all(file.bindings.iter().cloned());
    }

    /// Takes what a parent or an `_instanceof` rule says about building it. Their calls come before its own.
    pub(crate) fn inherit_setup(&mut self, weaker: &Self) {
        let mut own_calls = std::mem::replace(&mut self.calls, weaker.calls.clone());
        self.calls.append(&mut own_calls);
        if !weaker.properties.is_empty() {
            let all = weaker.properties.iter().cloned().chain(std::mem::take(&mut self.properties));
            let by_field: KeyMap<_, _> = all.map(|(field, value)| (field.text.clone(), (field, value))).collect();
            self.properties = by_field.into_values().collect_vec();
        }
        self.bindings.push_all(weaker.bindings.iter().cloned());
        self.factory = self.factory.take().or_else(|| weaker.factory.clone());
        self.configurator = self.configurator.take().or_else(|| weaker.configurator.clone());
        self.settings = self.settings.take().or_else(|| weaker.settings.clone());
        self.scope = self.scope.take().or_else(|| weaker.scope.clone());
        self.start = self.start.take().or_else(|| weaker.start.clone());
        self.run = self.run.take().or_else(|| weaker.run.clone());
        self.shutdown = self.shutdown.take().or_else(|| weaker.shutdown.clone());
        if self.entries.is_empty() {
            self.entries.clone_from(&weaker.entries);
        }
    }

    /// Adds tags from a weaker source. One that it has already only lends the attributes that are missing.
    fn merge_tags(&mut self, weaker: &[Tag]) {
        let own = self.tags.len();
        for tag in weaker {
            let mut same = self.tags[..own].iter_mut().filter(|known| known.name() == tag.name()).peekable();
            if same.peek().is_some() {
                same.for_each(|known| known.fill_from(tag));
            } else {
                self.tags.push(tag.clone());
            }
        }
    }
}
