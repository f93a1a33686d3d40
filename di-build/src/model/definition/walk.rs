//! The one walker over a definition's values, which all passes share.

use di_source::PushAll;

use super::{Callable, Collection, Definition, Kind, Select, Value};
use crate::model::text::Id;

/// Writes the shared and the mutable form from one text, so that they can't drift apart.
macro_rules! walkers {
    ($each_part:ident, $walk:ident, $values:ident, $iter:ident $(, $mut:tt)?) => {
        impl Value {
            /// Visits the values directly inside this one.
            pub(crate) fn $each_part<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Self)) {
                match &$($mut)? self.kind {
                    Kind::List(items) | Kind::Expression { holes: Some(items), .. } => items.$iter().for_each(visit),
                    Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
                        entries.$iter().for_each(|(_, value)| visit(value));
                    }
                    Kind::Closure(inner) => visit(inner),
                    _ => {}
                }
            }

            /// Visits this value, and then all that is inside it.
            pub(crate) fn $walk(&$($mut)? self, visit: &mut dyn FnMut(&$($mut)? Self)) {
                visit(self);
                self.$each_part(&mut |part| part.$walk(visit));
            }
        }

        impl Definition {
            /// The outermost values that its construction uses.
            pub(crate) fn $values(&$($mut)? self) -> Vec<&$($mut)? Value> {
                let mut values = Vec::new();
                for callable in [&$($mut)? self.factory, &$($mut)? self.configurator] {
                    if let Some(Callable::Method { service, .. }) = callable {
                        values.push(service);
                    }
                }
                let of_calls = self.calls.$iter().map(|call| &$($mut)? call.arguments);
                for arguments in [&$($mut)? self.arguments].into_iter().chain(of_calls) {
                    values.push_all(arguments.given.$iter().map(|argument| &$($mut)? argument.value));
                    values.push_all(arguments.wired.$iter().map(|(_, value)| value));
                }
                values.push_all(self.properties.$iter().map(|(_, value)| value));
                if let Some(select) = &$($mut)? self.select {
                    values.push(&$($mut)? select.selector);
                    values.push_all(select.cases.$iter().map(|(_, value)| value));
                    values.push_all(&$($mut)? select.otherwise);
                }
                if let Some(settings) = &$($mut)? self.settings {
                    values.push_all(settings.files.$iter().map(|(path, _)| path));
                    values.push_all(&$($mut)? settings.env_prefix);
                }
                values.push_all(&$($mut)? self.placement.section);
                values
            }
        }
    };
}

walkers!(each_part, walk, values, iter);
walkers!(each_part_mut, walk_mut, values_mut, iter_mut, mut);

impl Value {
    pub(crate) fn parts(&self) -> Vec<&Self> {
        let mut parts = Vec::new();
        self.each_part(&mut |part| parts.push(part));
        parts
    }
}

impl Definition {
    /// Visits each value that its construction uses, and then those inside it: arguments, also of calls, properties,
    /// the cases of a `select` and a factory's service.
    pub fn walk_values(&self, mut visit: impl FnMut(&Value)) {
        for value in self.values() {
            value.walk(&mut visit);
        }
    }

    /// The ids from which its type may come: its parent, its factory's service and its cases.
    pub(crate) fn type_givers(&self) -> Vec<&Id> {
        let mut ids = Vec::from_iter(self.parent.as_ref().map(|parent| &parent.text));
        if let Some(Callable::Method { service, .. }) = &self.factory {
            ids.push_all(service.target());
        }
        for case in self.select.iter().flat_map(Select::outcomes) {
            ids.push_all(case.target());
        }
        ids
    }

    pub(crate) fn refers_to(&self, is_wanted: impl Fn(&Id) -> bool) -> bool {
        let mut is_found = false;
        self.walk_values(|value| is_found |= value.target().is_some_and(&is_wanted));
        is_found
    }

    /// Like [`walk_values`](Self::walk_values), to change them.
    pub fn walk_values_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        for value in self.values_mut() {
            value.walk_mut(&mut visit);
        }
    }
}
