//! What converts to a [`Value`].

use di_source::{CollectVec, Diagnostic, Origin};

use super::{Kind, Reference, Value};
use crate::model::codes;
use crate::model::text::{Template, Written};

macro_rules! from_scalars {
    ($($($ty:ty),+ => $kind:expr;)*) => {$($(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                Self::unplaced($kind(value))
            }
        }
    )+)*};
}

from_scalars! {
    bool => Kind::Bool;
    i8, i16, i32, i64, u8, u16, u32, u64 => |number| Kind::Int(i128::from(number));
    i128 => Kind::Int;
    isize, usize => |number| Kind::Int(number as i128);
    f32 => |number| Kind::Float(f64::from(number));
    f64 => Kind::Float;
    String => |text| Kind::Text(Template::parse(text));
    &String, &str, char => |text| Kind::Text(Template::parse(String::from(text)));
}

/// A setting keeps its origin.
impl From<&di_source::Value> for Value {
    fn from(setting: &di_source::Value) -> Self {
        use di_source::Kind as Plain;
        let kind = match setting.kind() {
            Plain::Bool(flag) => Kind::Bool(*flag),
            Plain::Int(number) => Kind::Int(*number),
            Plain::Float(number) => Kind::Float(*number),
            Plain::String(text) => Kind::Text(text.as_str().into()),
            Plain::List(items) => Kind::List(items.iter().map(Self::from).collect_vec()),
            Plain::Map(map) => {
                Kind::Map(map.iter().map(|it| (Written::new(it.key(), it.origin()), it.value().into())).collect_vec())
            }
            Plain::Tagged(tag, _) => Kind::Deferred(unknown_tag(tag, setting.origin())),
            _ => Kind::Null,
        };
        Self::new(kind, setting.origin())
    }
}

impl From<Reference> for Value {
    fn from(reference: Reference) -> Self {
        reference.0
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::null, Into::into)
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::unplaced(Kind::List(items.into_iter().map(Into::into).collect_vec()))
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

/// Those that a service file may use.
pub const YAML_TAGS: &[&str] = &[
    "tagged_iterator",
    "tagged_locator",
    "iterator",
    "service_locator",
    "service_closure",
    "service",
    "const",
    "abstract",
    "assisted",
];

pub(crate) fn unknown_tag(tag: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::UNKNOWN_KEY, format!("`!{tag}` has no meaning here"))
        .at(origin, "unknown YAML tag")
        .suggest(
            &format!("!{tag}"),
            YAML_TAGS.iter().map(|tag| format!("!{tag}")),
            if tag == "enum" { "name a variant with `!const`" } else { "put text that starts with `!` in quotes" },
        )
}
