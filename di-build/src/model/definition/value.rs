use std::sync::Arc;

use di_source::{Diagnostic, Origin};
use serde::de::DeserializeOwned;

use super::Written;
use crate::Error;

/// An argument, a parameter or a tag's attribute.
///
/// Numbers, `bool`, text, [`Reference`]s, and `Option`s, `Vec`s and arrays of those convert to it. Text is read as in
/// a service file: `%name%` is a parameter, and `%%` a percent sign. [`Value::text`] takes text as it stands.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) kind: Kind,
    pub(crate) origin: Origin,
    /// The `%name%` through which a parameter's value came here.
    pub(crate) used_at: Option<Origin>,
    /// The parameter that this is the whole value of.
    pub(crate) parameter: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    /// Always in the notation of service files. Once parameters are resolved, only `%%` and `%env(…)%` remain.
    Text(String),
    List(Vec<Value>),
    Map(Vec<(Written, Value)>),
    Reference(String, IfAbsent),
    Tagged(Box<TagQuery>),
    Collection(Collection),
    /// `!service_closure`
    Closure(Box<Value>),
    /// `!abstract`, with its explanation.
    Abstract(String),
    /// `!const`
    Constant(String),
    /// `@=`, with the services and parameters that it names, in order.
    Expression(String, Option<Vec<Value>>),
    /// A fault that counts only if the service turns out to be used.
    Deferred(Diagnostic),
    /// A fault that has been reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum IfAbsent {
    Fail,
    Null,
    /// Leave out the item or the call, or else pass null.
    Skip,
    /// `@!id`
    SkipUnbuilt,
}

#[derive(Clone, Debug)]
pub(crate) struct TagQuery {
    pub tag: String,
    pub index_by: Option<String>,
    pub exclude: Vec<String>,
    pub exclude_self: bool,
    pub is_locator: bool,
    /// An option that only PHP can follow.
    pub php_form: Option<Diagnostic>,
}

impl TagQuery {
    pub fn new(tag: String, index_by: Option<String>) -> Self {
        Self { tag, index_by, exclude: Vec::new(), exclude_self: true, is_locator: false, php_form: None }
    }

    /// A locator always has keys. Their attribute is by default the last part of the tag: `format` for `app.format`.
    pub fn for_locator(self) -> Self {
        let index_by = self.index_by.or_else(|| self.tag.rsplit('.').next().map(str::to_owned));
        Self { index_by, is_locator: true, ..self }
    }
}

/// Services that suit a list, a map or a locator alike.
#[derive(Clone, Debug)]
pub(crate) struct Collection {
    pub entries: Vec<(Written, Value)>,
    /// Whether the keys were asked for. Otherwise they are ids or positions.
    pub is_keyed: bool,
    pub is_locator: bool,
}

impl Collection {
    /// The services of a list, a map or another collection.
    pub fn of(services: Kind, is_locator: bool) -> Option<Self> {
        match services {
            Kind::Map(entries) => Some(Self { entries, is_keyed: true, is_locator }),
            Kind::List(items) => Some(Self::of_list(items, is_locator)),
            Kind::Collection(collection) => Some(Self { is_locator, ..collection }),
            _ => None,
        }
    }

    pub fn of_list(items: Vec<Value>, is_locator: bool) -> Self {
        let entries = items.into_iter().enumerate().map(|(position, item)| {
            let key = item.as_reference().map_or_else(|| position.to_string(), str::to_owned);
            (Written::new(key, &item.origin), item)
        });
        Self { entries: entries.collect(), is_keyed: false, is_locator }
    }
}

/// Refers to a service by its id, like `@id` in a file.
#[derive(Clone, Debug)]
pub struct Reference(Value);

impl Reference {
    /// A service that must exist.
    #[track_caller]
    pub fn new(id: impl Into<String>) -> Self {
        Self(Value::reference(id, &Origin::caller()))
    }

    /// A service that may be absent, like `@?id`.
    #[track_caller]
    pub fn optional(id: impl Into<String>) -> Self {
        Self(Value::new(Kind::Reference(id.into(), IfAbsent::Skip), &Origin::caller()))
    }
}

impl Value {
    pub(crate) fn new(kind: Kind, origin: &Origin) -> Self {
        Self { kind, origin: origin.clone(), used_at: None, parameter: None }
    }

    pub(crate) fn reference(id: impl Into<String>, origin: &Origin) -> Self {
        Self::new(Kind::Reference(id.into(), IfAbsent::Fail), origin)
    }

    fn unplaced(kind: Kind) -> Self {
        Self::new(kind, &Origin::default())
    }

    /// Null, which is `None` for an `Option`.
    pub fn null() -> Self {
        Self::unplaced(Kind::Null)
    }

    /// Text in which `%` has no meaning.
    pub fn text(text: &str) -> Self {
        Self::unplaced(Kind::Text(text.replace('%', "%%")))
    }

    /// A map. It fits a `HashMap`, a `BTreeMap`, a struct, or with references a `Locator`.
    pub fn map<K: Into<String>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (Written::new(key, &Origin::default()), value.into()));
        Self::unplaced(Kind::Map(entries.collect()))
    }

    /// The services with a tag, like `!tagged_iterator`. `index_by` names the attribute that holds their keys.
    pub fn tagged(tag: impl Into<String>, index_by: Option<&str>) -> Self {
        Self::unplaced(Kind::Tagged(Box::new(TagQuery::new(tag.into(), index_by.map(str::to_owned)))))
    }

    /// A Rust constant or variant, like `!const`.
    pub fn constant(path: impl Into<String>) -> Self {
        Self::unplaced(Kind::Constant(path.into()))
    }

    /// A Rust expression, like `@=`.
    pub fn expression(code: impl Into<String>) -> Self {
        Self::unplaced(Kind::Expression(code.into(), None))
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The id, if this is a reference.
    pub fn as_reference(&self) -> Option<&str> {
        if let Kind::Reference(id, _) = &self.kind { Some(id) } else { None }
    }

    /// The text as written, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    /// Converts plain data to any type that implements `Deserialize`.
    ///
    /// # Errors
    ///
    /// It doesn't fit the type, or holds a service. The error points at the value.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(self.to_config().deserialize_into()?)
    }

    pub(crate) fn to_config(&self) -> di_source::Value {
        use di_source::Kind as Plain;
        let kind = match &self.kind {
            Kind::Null => Plain::Null,
            Kind::Bool(flag) => Plain::Bool(*flag),
            Kind::Int(number) => Plain::Int(*number),
            Kind::Float(number) => Plain::Float(*number),
            Kind::Text(text) => Plain::String(text.clone()),
            Kind::List(items) => Plain::List(items.iter().map(Self::to_config).collect()),
            Kind::Map(entries) => {
                Plain::Map(entries.iter().fold(di_source::Map::default(), |mut map, (key, value)| {
                    map.insert(&key.text, key.origin.clone(), value.to_config());
                    map
                }))
            }
            _ => Plain::Tagged("service".to_owned(), Box::new(Self::null().to_config())),
        };
        di_source::Value::new(kind, self.origin.clone())
    }

    /// Gives each part that has no origin yet this one.
    pub(crate) fn placed(mut self, origin: &Origin) -> Self {
        self.walk_mut(&mut |value| {
            if value.origin.file().is_none() {
                value.origin = origin.clone();
            }
            if let Kind::Map(entries) = &mut value.kind {
                let unplaced = entries.iter_mut().filter(|(key, _)| key.origin.file().is_none());
                unplaced.for_each(|(key, _)| key.origin = origin.clone());
            }
        });
        self
    }

    /// A number or a boolean as its author spelt it, so that `1.10` doesn't become `1.1` where text is wanted.
    pub(crate) fn scalar_text(&self) -> Option<String> {
        let plain = match self.kind {
            Kind::Bool(flag) => flag.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => number.to_string(),
            _ => return None,
        };
        // XML may spell it with entities or break it up with a comment.
        Some(self.origin.text().filter(|text| !text.contains(['&', '<'])).map_or(plain, str::to_owned))
    }

    /// Roughly the memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        let mut bytes = 0;
        self.walk(&mut |part| {
            bytes += size_of::<Self>();
            bytes += match &part.kind {
                Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
                    entries.iter().map(|(key, _)| size_of::<Written>() + key.text.len()).sum()
                }
                Kind::Tagged(query) => {
                    query.exclude.iter().chain([&query.tag]).map(|id| size_of::<String>() + id.len()).sum()
                }
                Kind::Text(text)
                | Kind::Reference(text, _)
                | Kind::Abstract(text)
                | Kind::Constant(text)
                | Kind::Expression(text, _) => text.len(),
                _ => 0,
            };
        });
        bytes
    }

    /// What this is, in words for a message.
    pub(crate) fn describe(&self) -> String {
        const LONGEST_QUOTED: usize = 60;
        match &self.kind {
            Kind::Null => "null".to_owned(),
            Kind::Bool(_) | Kind::Int(_) | Kind::Float(_) => format!("`{}`", self.scalar_text().unwrap_or_default()),
            Kind::Text(text) if text.len() <= LONGEST_QUOTED => format!("the text {text:?}"),
            Kind::Text(_) => "text".to_owned(),
            Kind::List(_) => "a list".to_owned(),
            Kind::Map(_) => "a map".to_owned(),
            Kind::Reference(id, _) => format!("the service `{id}`"),
            Kind::Collection(Collection { is_locator: true, .. }) => "a locator".to_owned(),
            Kind::Tagged(_) | Kind::Collection(_) => "a collection of services".to_owned(),
            Kind::Closure(_) => "a `!service_closure`".to_owned(),
            Kind::Constant(path) => format!("the constant `{path}`"),
            Kind::Expression(..) => "an expression".to_owned(),
            Kind::Abstract(_) | Kind::Deferred(_) | Kind::Invalid => "an unfinished value".to_owned(),
        }
    }
}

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
    String => Kind::Text;
    &String, &str, char => |text| Kind::Text(String::from(text));
}

/// A setting keeps its origin.
impl From<&di_source::Value> for Value {
    fn from(setting: &di_source::Value) -> Self {
        use di_source::Kind as Plain;
        let kind = match setting.kind() {
            Plain::Bool(flag) => Kind::Bool(*flag),
            Plain::Int(number) => Kind::Int(*number),
            Plain::Float(number) => Kind::Float(*number),
            Plain::String(text) => Kind::Text(text.clone()),
            Plain::List(items) => Kind::List(items.iter().map(Self::from).collect()),
            Plain::Map(map) => {
                Kind::Map(map.iter().map(|it| (Written::new(it.key(), it.origin()), it.value().into())).collect())
            }
            Plain::Tagged(tag, _) => Kind::Deferred(crate::model::load::unknown_tag(tag, setting.origin())),
            _ => Kind::Null,
        };
        Self::new(kind, setting.origin())
    }
}

impl<T> From<&di_config::Dynamic<T>> for Value {
    fn from(setting: &di_config::Dynamic<T>) -> Self {
        setting.value().into()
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
        Self::unplaced(Kind::List(items.into_iter().map(Into::into).collect()))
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
