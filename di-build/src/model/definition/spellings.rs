//! Visits each text of a definition that may hold a Rust path.

use std::rc::Rc;

use di_source::Origin;

use super::{Arguments, Callable, Definition, Key, Kind, Value, Written};

/// What a text is.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// An id or an expression, in which a single word is no path.
    Id,
    /// A type, a path or a signature.
    Type,
}

type Visit<'a> = dyn FnMut(&mut String, &Origin, Spelling) + 'a;

impl Definition {
    pub(crate) fn visit_spellings(&mut self, visit: &mut Visit<'_>) {
        let mut types: Vec<&mut Written> = self.class.iter_mut().chain(&mut self.signature).collect();
        let mut ids: Vec<&mut Written> = self.parent.iter_mut().collect();
        ids.extend(self.decoration.iter_mut().map(|decoration| &mut decoration.target));
        for callable in self.factory.iter_mut().chain(&mut self.configurator) {
            match callable {
                Callable::Path(name) | Callable::Method(_, name) => types.push(name),
                Callable::Associated(owner, name) => types.extend(owner.iter_mut().chain([name])),
            }
        }
        self.arguments.visit_keys(visit);
        for call in self.calls.iter_mut().chain(&mut self.start).chain(&mut self.shutdown) {
            call.arguments.visit_keys(visit);
            types.extend(call.signature.iter_mut().chain([&mut call.method]));
        }
        for (key, value) in &mut self.bindings {
            types.push(key);
            value.visit_spellings(false, visit);
        }
        for (name, rule) in Rc::make_mut(&mut self.conditionals) {
            types.push(name);
            rule.visit_spellings(visit);
        }
        types.into_iter().for_each(|Written { text, origin }| visit(text, origin, Spelling::Type));
        ids.into_iter().for_each(|Written { text, origin }| visit(text, origin, Spelling::Id));
        self.values_mut().into_iter().for_each(|value| value.visit_spellings(false, visit));
    }
}

impl Arguments {
    fn visit_keys(&mut self, visit: &mut Visit<'_>) {
        for argument in &mut self.given {
            if let Key::Name(name) = &mut argument.key {
                visit(name, &argument.origin, Spelling::Type);
            }
        }
    }
}

impl Value {
    /// With `is_path`, plain text counts too.
    pub(crate) fn visit_spellings(&mut self, is_path: bool, visit: &mut Visit<'_>) {
        self.walk_mut(&mut |Self { kind, origin, .. }| match kind {
            Kind::Reference(text, _) | Kind::Expression(text, _) => visit(text, origin, Spelling::Id),
            Kind::Constant(text) => visit(text, origin, Spelling::Type),
            Kind::Text(text) if is_path => visit(text, origin, Spelling::Type),
            Kind::Tagged(query) => query.exclude.iter_mut().for_each(|id| visit(id, origin, Spelling::Id)),
            _ => {}
        });
    }
}
