//! Types that change how the setting inside them is treated.

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

use di_source::MASK;
use serde::de::{self, Deserialize, Deserializer};

use crate::value::TreeValue;
use crate::{Config, Error, Node, Origin, Value};

/// A setting that is either a checked `T` or a [placeholder](crate::Tree::process_with_placeholders) for one that is
/// only known at run time. It keeps its origin.
///
/// ```
/// use di_config::{Config, Dynamic, Tree, Value};
///
/// #[derive(Config)]
/// struct Mail {
///     #[config(default = 25, min = 1)]
///     port: Dynamic<u16>,
/// }
///
/// let layer = Value::map([("port", "%env(PORT)%")]);
/// let merged = Tree::of::<Mail>("mail").process_with_placeholders([layer], |text| text.contains("%env("))?;
/// assert_eq!(merged.build::<Mail>()?.port.placeholder(), Some("%env(PORT)%"));
/// # Ok::<(), di_config::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Dynamic<T> {
    literal: Option<T>,
    value: Value,
}

impl<T> Dynamic<T> {
    /// The value, unless it is a placeholder.
    pub fn literal(&self) -> Option<&T> {
        self.literal.as_ref()
    }

    /// The placeholder's text, if it is one.
    pub fn placeholder(&self) -> Option<&str> {
        self.value.as_str().filter(|_| self.literal.is_none())
    }

    /// Either of them as it was written, to hand on.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        self.value.origin()
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Dynamic<U> {
        Dynamic { literal: self.literal.map(change), value: self.value }
    }
}

impl<T: Config> Dynamic<T> {
    pub(super) fn of(literal: T) -> Self {
        Self { value: literal.to_value().unwrap_or(().into()), literal: Some(literal) }
    }
}

impl<T: Config + Default> Default for Dynamic<T> {
    fn default() -> Self {
        Self::of(T::default())
    }
}

impl<T: Config> Config for Dynamic<T> {
    fn node() -> Node {
        T::node().dynamic()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        let literal = if value.is_placeholder() { None } else { Some(T::from_value(value)?) };
        Ok(Self { literal, value: value.clone() })
    }

    fn to_value(&self) -> Option<Value> {
        self.literal.as_ref().map_or_else(|| Some(self.value.clone()), T::to_value)
    }
}

impl<T: fmt::Debug> fmt::Debug for Dynamic<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.literal {
            _ if self.value.is_secret() => f.write_str(MASK),
            Some(literal) => literal.fmt(f),
            None => self.placeholder().unwrap_or_default().fmt(f),
        }
    }
}

/// A secret setting that also stays out of your own `Debug` output.
///
/// `#[config(secret)]` keeps a value out of all that this crate prints, but a `String` field still prints itself.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Secret<T>(pub(super) T);

impl<T> Secret<T> {
    /// Wraps a value.
    pub fn new(secret: T) -> Self {
        Self(secret)
    }

    /// The value.
    pub fn expose(&self) -> &T {
        &self.0
    }
}

impl<T: Config> Config for Secret<T> {
    fn node() -> Node {
        T::node().secret()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        T::from_value(value).map(Self)
    }

    fn to_value(&self) -> Option<Value> {
        self.0.to_value().map(Value::concealed)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Secret<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(di_source::setting::SECRET, SecretVisitor(PhantomData))
    }
}

struct SecretVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> de::Visitor<'de> for SecretVisitor<T> {
    type Value = Secret<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a secret")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<Secret<T>, D::Error> {
        // The inner type's message may quote the value.
        let misfit = |_| de::Error::custom(format_args!("this secret is not a valid `{}`", type_name::<T>()));
        T::deserialize(deserializer).map(Secret).map_err(misfit)
    }
}

impl<T> fmt::Debug for Secret<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(MASK)
    }
}
