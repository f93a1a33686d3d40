//! What processing learns about a value.

use crate::{Kind, MapExt, Origin, Value};

/// What is shown in place of a secret.
pub const MASK: &str = "<secret>";

/// The tag with which a layer replaces a list or a map, and doesn't add to it.
pub const REPLACE: &str = "replace";

/// How a value came to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A file, a variable or a program set it.
    Written,
    /// No layer set it.
    Default,
    /// Text that stands for a run-time value.
    Placeholder,
    /// A key that a variable's name gives, inside a type that serde reads.
    Addressed,
    /// Items of a list that variables address by number.
    Numbered,
    /// Stands in for a value that was reported, so that no other fault follows from it.
    Faulty,
}

impl Value {
    /// Whether a `Tree` filled this in because no layer set it.
    pub fn is_default(&self) -> bool {
        self.role == Role::Default
    }

    /// Whether a `Tree` let this text through as a placeholder for a run-time value.
    pub fn is_placeholder(&self) -> bool {
        self.role == Role::Placeholder
    }

    /// Whether this belongs to a secret setting. Then `Debug` hides it, and no diagnostic quotes its origin.
    pub fn is_secret(&self) -> bool {
        self.origin.is_concealed()
    }
}

/// What the other `di` crates may do with a [`Value`].
#[doc(hidden)]
pub trait ValueExt {
    /// The content.
    fn kind_mut(&mut self) -> &mut Kind;

    /// Where it was written.
    fn origin_mut(&mut self) -> &mut Origin;

    /// How it came to be.
    fn role(&self) -> Role;

    /// Changes how it came to be.
    fn set_role(&mut self, role: Role);

    /// Other content at the same place.
    #[must_use]
    fn with_kind(&self, kind: Kind) -> Self;

    /// Replaces the origin of every value and key.
    #[must_use]
    fn relocated(self, relocate: &dyn Fn(&Origin) -> Origin) -> Self;

    /// Visits this value, and then each value inside it.
    fn walk(&mut self, visit: &mut dyn FnMut(&mut Self));
}

impl ValueExt for Value {
    fn kind_mut(&mut self) -> &mut Kind {
        &mut self.kind
    }

    fn origin_mut(&mut self) -> &mut Origin {
        &mut self.origin
    }

    fn role(&self) -> Role {
        self.role
    }

    fn set_role(&mut self, role: Role) {
        self.role = role;
    }

    fn with_kind(&self, kind: Kind) -> Self {
        Self::new(kind, self.origin.clone())
    }

    fn relocated(mut self, relocate: &dyn Fn(&Origin) -> Origin) -> Self {
        self.walk(&mut |value| {
            value.origin = relocate(&value.origin);
            if let Kind::Map(map) = &mut value.kind {
                map.parts_mut().for_each(|(origin, _)| *origin = relocate(origin));
            }
        });
        self
    }

    fn walk(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match &mut self.kind {
            Kind::List(items) => items.iter_mut().for_each(|item| item.walk(visit)),
            Kind::Map(map) => map.parts_mut().for_each(|(_, value)| value.walk(visit)),
            Kind::Tagged(_, value) => value.walk(visit),
            _ => {}
        }
    }
}
