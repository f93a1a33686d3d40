//! What trees do with values.

use di_source::{CollectVec, MASK, OriginExt, Role, ValueExt};

use crate::{Kind, Map, Origin, Value};

/// The steps of processing that concern one [`Value`].
pub trait TreeValue {
    fn empty_map() -> Self;

    /// Stands in for a value that was reported.
    fn faulty(origin: &Origin) -> Self;

    fn with_role(self, role: Role) -> Self;

    fn is_null(&self) -> bool;

    fn is_collection(&self) -> bool;

    /// A scalar as its author spelt it: `1.10` and `0x1F` stay as they are.
    fn spelling(&self) -> Option<String>;

    /// Every scalar in this value.
    fn leaves(&self) -> Vec<&Self>;

    /// Gives a place to the parts that have none.
    fn placed_at(self, place: &Origin) -> Self;

    /// Makes every part a secret.
    fn concealed(self) -> Self;

    /// Makes each scalar that has no place a secret at this one.
    fn with_new_leaves_concealed(self, place: &Origin) -> Self;

    fn marked_as_default(self) -> Self;

    /// A copy that can be shown: each secret is replaced by a mask.
    fn redacted(self) -> Self;
}

impl TreeValue for Value {
    fn empty_map() -> Self {
        Kind::Map(Map::default()).into()
    }

    fn faulty(origin: &Origin) -> Self {
        Self::new(Kind::Null, origin.clone()).with_role(Role::Faulty)
    }

    fn with_role(mut self, role: Role) -> Self {
        self.set_role(role);
        self
    }

    fn is_null(&self) -> bool {
        matches!(self.kind(), Kind::Null)
    }

    fn is_collection(&self) -> bool {
        matches!(self.kind(), Kind::List(_) | Kind::Map(_))
    }

    fn spelling(&self) -> Option<String> {
        let plain = match self.kind() {
            Kind::String(text) => return Some(text.clone()),
            Kind::Bool(flag) => flag.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => format!("{number:?}"),
            _ => return None,
        };
        // A value that was put in for a parameter or by a closure has the place of other text.
        let written = self.origin().span().map(|(source, range)| &source.text()[range]);
        match written {
            Some(text) if is_read_from(self, text) => Some(text.to_owned()),
            _ => Some(plain),
        }
    }

    fn leaves(&self) -> Vec<&Self> {
        match self.kind() {
            Kind::List(items) => items.iter().flat_map(Self::leaves).collect_vec(),
            Kind::Map(map) => map.iter().flat_map(|entry| entry.value().leaves()).collect_vec(),
            Kind::Tagged(_, value) => [self].into_iter().chain(value.leaves()).collect_vec(),
            _ => vec![self],
        }
    }

    fn placed_at(self, place: &Origin) -> Self {
        self.relocated(&|origin| if origin.is_known() { origin.clone() } else { place.clone() })
    }

    fn concealed(self) -> Self {
        self.relocated(&Origin::concealed)
    }

    fn with_new_leaves_concealed(mut self, place: &Origin) -> Self {
        self.walk(&mut |value| {
            if !value.origin().is_known() && !value.is_collection() {
                *value.origin_mut() = place.concealed();
            }
        });
        self
    }

    fn marked_as_default(mut self) -> Self {
        self.walk(&mut |value| {
            if value.role() == Role::Written {
                value.set_role(Role::Default);
            }
        });
        self
    }

    fn redacted(mut self) -> Self {
        self.walk(&mut |value| {
            if value.is_secret() && !value.is_null() {
                *value.kind_mut() = Kind::String(MASK.to_owned());
            }
        });
        self
    }
}

fn is_read_from(value: &Value, text: &str) -> bool {
    #[cfg(feature = "xml")]
    if value.origin().is_xml_setting() {
        return di_source::xml_scalar(text, value.origin()) == *value;
    }
    di_source::yaml_scalar(text) == *value.kind()
}
