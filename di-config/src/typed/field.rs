//! One field of a derived type: its node under construction, and how it is read and written.

use std::fmt::Display;
use std::time::Duration;

use super::options::{Bounded, CanBeEmpty, HasItems, HasKeys};
use super::reason;
use crate::tree::spec::{Absent, Base, Rewrite, Shape, Spec};
use crate::value::TreeValue;
use crate::{Config, Error, Kind, Node, Origin, Value};

pub struct Field<T> {
    pub(super) node: fn() -> Node,
    pub(super) read: fn(&Value) -> Result<T, Error>,
    pub(super) write: fn(&T) -> Option<Value>,
}

impl<T: 'static> Field<T> {
    pub fn setting(self) -> Setting<T> {
        Setting { node: (self.node)(), field: self }
    }

    pub fn read(&self, value: Option<&Value>) -> Result<T, Error> {
        (self.read)(value.unwrap_or(&().into()))
    }

    /// For a default that has no form as a value, and so is not in the tree.
    pub fn read_or(&self, value: Option<&Value>, default: impl FnOnce() -> T) -> Result<T, Error> {
        value.map_or_else(|| Ok(default()), self.read)
    }

    pub fn write(&self, field: &T) -> Option<Value> {
        (self.write)(field)
    }
}

/// Has the options that depend on the field's type. The others are [`Node`]'s own.
#[must_use]
pub struct Setting<T> {
    node: Node,
    field: Field<T>,
}

impl<T: 'static> Setting<T> {
    pub fn node(self) -> Node {
        self.node
    }

    /// Gives a call a receiver that has the span of the user's option, so that rustc points there.
    pub fn then(self, option: impl FnOnce(Self) -> Self) -> Self {
        option(self)
    }

    fn with(self, change: impl FnOnce(&mut Spec)) -> Self {
        Self { node: self.node.with(change), ..self }
    }

    #[track_caller]
    pub fn default_written(self, value: Value) -> Self {
        let value = value.placed_at(&Origin::caller());
        self.with(|spec| spec.make_optional(Absent::Assumed(value)))
    }

    #[track_caller]
    pub fn default(self, default: T) -> Self {
        match self.field.write(&default) {
            Some(value) => self.default_written(value),
            None => self.with(|spec| spec.make_optional(Absent::Omitted)),
        }
    }

    /// For a default that is an expression. `written` gives it as a value, if it can.
    ///
    /// Where it can't, the type's own `Default` is left to `#[serde(default)]`.
    pub fn base(self, written: fn() -> Option<Value>, is_own: bool) -> Self {
        self.with(|spec| {
            if spec.is_for_serde() {
                spec.base = written().map_or(if is_own { Base::None } else { Base::Unknown }, Base::Known);
            }
        })
    }

    pub fn min<L>(self, limit: L) -> Self
    where
        T: Bounded<L>,
    {
        self.limited(T::limit(limit), true)
    }

    pub fn max<L>(self, limit: L) -> Self
    where
        T: Bounded<L>,
    {
        self.limited(T::limit(limit), false)
    }

    fn limited(self, limit: Value, is_min: bool) -> Self {
        Self { node: limited(self.node, limit, is_min), ..self }
    }

    pub fn not_empty(self) -> Self
    where
        T: CanBeEmpty,
    {
        self.with(|spec| spec.is_not_empty = true)
    }

    pub fn key(self, name: &str) -> Self
    where
        T: HasKeys,
    {
        self.with(|spec| spec.set_key_attribute(name.to_owned()))
    }

    /// The singular belongs to the parent, so this only asks for the right type.
    pub fn singular(self) -> Self
    where
        T: HasItems,
    {
        self
    }

    pub fn cast_to_list(self) -> Self
    where
        T: HasItems,
    {
        self.with(|spec| spec.rewrites.push(Rewrite::WrapInList))
    }

    pub fn no_deep_merge(self) -> Self {
        self.with(|spec| spec.merging.no_deep_merge = true)
    }

    pub fn validate<E: Display>(mut self, check: impl Fn(&T) -> Result<(), E> + Send + Sync + 'static) -> Self {
        self.node = validated(self.node, self.field.read, check);
        self
    }
}

fn limited(mut node: Node, limit: Value, is_min: bool) -> Node {
    match (&mut node.spec.shape, limit.kind()) {
        (Shape::Integer(bounds), &Kind::Int(limit)) if is_min => bounds.min = bounds.min.max(Some(limit)),
        (Shape::Integer(bounds), &Kind::Int(limit)) => bounds.max = Some(limit),
        (Shape::Float(bounds), _) if is_min => bounds.min = f64::from_value(&limit).ok(),
        (Shape::Float(bounds), _) => bounds.max = f64::from_value(&limit).ok(),
        _ => {
            let bounds = &mut node.spec.duration_bounds;
            *(if is_min { &mut bounds.min } else { &mut bounds.max }) = limit.spelling();
            return node.validate(move |value| within_duration(value, &limit, is_min));
        }
    }
    node
}

/// Applies an option of a field by its name, for `cargo di`, which has no Rust type to ask. `literal` is what follows
/// its `=`, unless that is code.
pub fn with_option(node: Node, name: &str, literal: Option<Value>) -> Node {
    let text = literal.as_ref().and_then(Value::spelling).unwrap_or_default();
    match (name, literal) {
        ("default", literal) => node.with(|spec| spec.make_optional(literal.map_or(Absent::Omitted, Absent::Assumed))),
        ("min" | "max", Some(limit)) => limited(node, limit, name == "min"),
        ("not_empty", _) => node.with(|spec| spec.is_not_empty = true),
        ("key", _) => node.with(|spec| spec.set_key_attribute(text)),
        ("cast_to_list", _) => node.with(|spec| spec.rewrites.push(Rewrite::WrapInList)),
        ("no_deep_merge", _) => node.with(|spec| spec.merging.no_deep_merge = true),
        ("no_overwrite", _) => node.no_overwrite(),
        ("secret", _) => node.secret(),
        ("env", _) => node.env(text),
        ("deprecated", _) => node.deprecated(text),
        ("example", Some(example)) => node.example(example),
        _ => node,
    }
}

/// Adds a check that takes the built value.
pub fn validated<T: 'static, E: Display>(
    node: Node,
    read: fn(&Value) -> Result<T, Error>,
    check: impl Fn(&T) -> Result<(), E> + Send + Sync + 'static,
) -> Node {
    node.validate(move |value| check(&read(value).map_err(|error| reason(&error))?).map_err(|why| why.to_string()))
}

fn within_duration(value: &Value, limit: &Value, is_min: bool) -> Result<(), String> {
    let words = limit.spelling().unwrap_or_default();
    let limit = Duration::from_value(limit).map_err(|_| format!("its limit, `{words}`, is not a duration"))?;
    match Duration::from_value(value) {
        Ok(duration) if is_min && duration < limit => Err(format!("it must be at least {words}")),
        Ok(duration) if !is_min && duration > limit => Err(format!("it must be at most {words}")),
        _ => Ok(()),
    }
}
