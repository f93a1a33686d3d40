//! What processing learns about a value, and the walks that it needs.

use crate::{Kind, Origin, Value};

/// What is shown in place of a secret.
pub const MASK: &str = "<secret>";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Written,
    Default,
    Placeholder,
    /// Items of a list that variables address by number.
    Numbered,
    /// Stands in for a value that was reported, so that no other fault follows from it.
    Faulty,
}

impl Value {
    /// Whether a [`Tree`](crate::Tree) filled this in because no layer set it.
    pub fn is_default(&self) -> bool {
        self.role == Role::Default
    }

    /// Whether a [`Tree`](crate::Tree) let this text through as a placeholder for a run-time value.
    pub fn is_placeholder(&self) -> bool {
        self.role == Role::Placeholder
    }

    /// Whether this belongs to a secret setting. Then `Debug` hides it, and no diagnostic quotes its origin.
    pub fn is_secret(&self) -> bool {
        self.origin.is_concealed()
    }

    pub(crate) fn faulty(origin: &Origin) -> Self {
        Self::new(Kind::Null, origin.clone()).with_role(Role::Faulty)
    }

    pub(crate) fn kind_mut(&mut self) -> &mut Kind {
        &mut self.kind
    }

    pub(crate) fn role(&self) -> Role {
        self.role
    }

    pub(crate) fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.kind, Kind::Null)
    }

    pub(crate) fn is_collection(&self) -> bool {
        matches!(self.kind, Kind::List(_) | Kind::Map(_))
    }

    /// Other content at the same place.
    pub(crate) fn with_kind(&self, kind: Kind) -> Self {
        Self::new(kind, self.origin.clone())
    }

    /// A scalar as its author spelt it: `1.10` and `0x1F` stay as they are.
    pub(crate) fn spelling(&self) -> Option<String> {
        let plain = match &self.kind {
            Kind::String(text) => return Some(text.clone()),
            Kind::Bool(flag) => flag.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => format!("{number:?}"),
            _ => return None,
        };
        // A value that was put in for a parameter or by a closure has the place of other text.
        let written = self.origin.span().map(|(source, range)| &source.text()[range]);
        Some(written.filter(|text| self.is_read_from(text)).map_or(plain, str::to_owned))
    }

    fn is_read_from(&self, text: &str) -> bool {
        #[cfg(feature = "xml")]
        if self.origin.is_xml() {
            return crate::xml::scalar::typed(text, &self.origin) == *self;
        }
        crate::yaml::scalar::resolve(text) == self.kind
    }

    /// Keeps `1.10` from becoming `1.1` when the value loses its place.
    pub(crate) fn with_odd_numbers_as_text(mut self) -> Self {
        self.walk(&mut |value| {
            let plain = Self::from(value.kind.clone()).spelling();
            if let Some(written) = value.spelling().filter(|written| Some(written) != plain.as_ref()) {
                value.kind = Kind::String(written);
            }
        });
        self
    }

    /// Every scalar in this value.
    pub(crate) fn leaves(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::List(items) => items.iter().flat_map(Self::leaves).collect(),
            Kind::Map(map) => map.iter().flat_map(|entry| entry.value().leaves()).collect(),
            Kind::Tagged(_, value) => [self].into_iter().chain(value.leaves()).collect(),
            _ => vec![self],
        }
    }

    /// Replaces the origin of every value and key.
    pub(crate) fn relocated(mut self, relocate: &dyn Fn(&Origin) -> Origin) -> Self {
        self.walk(&mut |value| {
            value.origin = relocate(&value.origin);
            if let Kind::Map(map) = &mut value.kind {
                map.parts_mut().for_each(|(origin, _)| *origin = relocate(origin));
            }
        });
        self
    }

    /// Gives a place to the parts that have none.
    pub(crate) fn placed_at(self, place: &Origin) -> Self {
        self.relocated(&|origin| if origin.is_known() { origin } else { place }.clone())
    }

    pub(crate) fn concealed(self) -> Self {
        self.relocated(&Origin::concealed)
    }

    pub(crate) fn with_new_leaves_concealed(mut self, place: &Origin) -> Self {
        self.walk(&mut |value| {
            if !value.origin.is_known() && !value.is_collection() {
                value.origin = place.concealed();
            }
        });
        self
    }

    pub(crate) fn marked_as_default(mut self) -> Self {
        self.walk(&mut |value| {
            if value.role == Role::Written {
                value.role = Role::Default;
            }
        });
        self
    }

    /// A copy that can be shown: each secret is replaced by a mask.
    pub(crate) fn redacted(mut self) -> Self {
        self.walk(&mut |value| {
            if value.is_secret() && !value.is_null() {
                value.kind = Kind::String(MASK.to_owned());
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
