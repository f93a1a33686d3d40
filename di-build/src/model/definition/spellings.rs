//! Visits each text of a definition that may hold a Rust path.

use std::ops::Deref;
use std::rc::Rc;

use di_source::{CollectVec, Origin, PushAll};

use super::{Arguments, Callable, Definition, Key, Kind, Rule, Value};
use crate::model::text::Written;

/// What a text is.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// An id or an expression, in which a single word is no path.
    Id,
    /// A type, a path or a signature.
    Type,
}

/// Gets each text, and returns another if it is to change.
pub type Respell<'a> = dyn FnMut(&str, &Origin, Spelling) -> Option<String> + 'a;

fn visit<T: Deref<Target = str> + From<String>>(
    text: &mut T,
    origin: &Origin,
    kind: Spelling,
    respell: &mut Respell<'_>,
) {
    if let Some(new) = respell(text, origin, kind) {
        *text = new.into();
    }
}

impl<T: Deref<Target = str> + From<String>> Written<T> {
    pub fn respell(&mut self, kind: Spelling, respell: &mut Respell<'_>) {
        visit(&mut self.text, &self.origin, kind, respell);
    }
}

impl Definition {
    pub(crate) fn respell(&mut self, respell: &mut Respell<'_>) {
        let mut types: Vec<&mut Written> = self.class.iter_mut().chain(&mut self.signature).collect_vec();
        for callable in self.factory.iter_mut().chain(&mut self.configurator) {
            types.push_all(callable.names_mut());
        }
        self.arguments.respell_keys(respell);
        for call in self.calls.iter_mut().chain(&mut self.start).chain(&mut self.run).chain(&mut self.shutdown) {
            call.arguments.respell_keys(respell);
            types.push_all(call.signature.iter_mut().chain([&mut call.method]));
        }
        for written in types {
            written.respell(Spelling::Type, respell);
        }
        for (key, value) in &mut self.bindings {
            key.respell(Spelling::Type, respell);
            value.respell(false, respell);
        }
        for rule in Rc::make_mut(&mut self.rules) {
            rule.respell(respell);
        }
        for id in self.parent.iter_mut().chain(self.decoration.as_mut().map(|decoration| &mut decoration.target)) {
            id.respell(Spelling::Id, respell);
        }
        for value in self.values_mut() {
            value.respell(false, respell);
        }
    }
}

impl Rule {
    pub fn respell(&mut self, respell: &mut Respell<'_>) {
        self.subject.respell(Spelling::Type, respell);
        self.setup.respell(respell);
    }
}

impl Callable {
    /// Its function's name, after that of any type.
    pub fn names_mut(&mut self) -> Vec<&mut Written> {
        match self {
            Self::Path(name) | Self::Method { name, .. } => vec![name],
            Self::Associated { owner, name } => owner.iter_mut().chain([name]).collect_vec(),
        }
    }
}

impl Arguments {
    fn respell_keys(&mut self, respell: &mut Respell<'_>) {
        for argument in &mut self.given {
            if let Key::Name(selector) = &mut argument.key {
                visit(selector, &argument.origin, Spelling::Type, respell);
            }
        }
    }
}

impl Value {
    /// With `is_path`, plain text counts too.
    pub(crate) fn respell(&mut self, is_path: bool, respell: &mut Respell<'_>) {
        self.walk_mut(&mut |Self { kind, origin, .. }| match kind {
            Kind::Reference(id, _) => visit(id, origin, Spelling::Id, respell),
            Kind::Expression { code, .. } => visit(code, origin, Spelling::Id, respell),
            Kind::Constant(path) => visit(path, origin, Spelling::Type, respell),
            Kind::Text(text) if is_path => visit(text, origin, Spelling::Type, respell),
            Kind::Tagged(query) => query.exclude.iter_mut().for_each(|id| visit(id, origin, Spelling::Id, respell)),
            _ => {}
        });
    }
}
