//! Finds how a field's type is read: as `Config`, else as a container of a `Deserialize` type, else as one.
//!
//! Method lookup tries `&&&Probe` first and then strips one `&` at a time, which orders the three traits.

#![allow(missing_docs, reason = "only the derive names these")]

use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;

use di_source::setting;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::field::Field;
use crate::serializer;
use crate::tree::spec::Check;
use crate::value::TreeValue;
use crate::{Config, Diagnostic, Dynamic, Error, Node, Origin, Secret, Value};

pub struct Probe<T>(pub PhantomData<T>);

pub trait AsConfig<T> {
    fn field(&self) -> Field<T>;
}

impl<T: Config> AsConfig<T> for &&Probe<T> {
    fn field(&self) -> Field<T> {
        Field { node: T::node, read: T::from_value, write: T::to_value }
    }
}

pub trait AsContainer<T> {
    fn field(&self) -> Field<T>;
}

macro_rules! containers {
    ($($ty:ty, as $wrapped:ty, |$value:ident| $unwrapped:expr;)*) => {$(
        impl<T: Leaf> AsContainer<$ty> for &Probe<$ty> {
            fn field(&self) -> Field<$ty> {
                let read = |value: &Value| <$wrapped>::from_value(value).map(|$value| $unwrapped);
                Field { node: <$wrapped>::node, read, write: |_| None }
            }
        }
    )*};
}

containers! {
    Option<T>, as Option<Serde<T>>, |value| value.map(|leaf| leaf.0);
    Dynamic<T>, as Dynamic<Serde<T>>, |value| value.map(|leaf| leaf.0);
    Secret<T>, as Secret<Serde<T>>, |value| Secret::new(value.0.0);
    Vec<T>, as Vec<Serde<T>>, |list| list.into_iter().map(|leaf| leaf.0).collect();
    BTreeMap<String, T>, as BTreeMap<String, Serde<T>>, |map| map.into_iter().map(|(key, leaf)| (key, leaf.0)).collect();
    HashMap<String, T>, as BTreeMap<String, Serde<T>>, |map| map.into_iter().map(|(key, leaf)| (key, leaf.0)).collect();
}

pub trait AsLeaf<T> {
    fn field(&self) -> Field<T>
    where
        T: Leaf,
    {
        Field { node: Serde::<T>::node, read: |value| Ok(T::read(value).0?), write: |_| None }
    }
}

impl<T> AsLeaf<T> for Probe<T> {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` can't be a setting",
    label = "this is neither `Config` nor `Deserialize`",
    note = "add `#[derive(di_config::Config)]` to the type"
)]
pub trait Leaf: Sized + 'static {
    /// The result, and the origins of the secrets in it.
    fn read(value: &Value) -> (Result<Self, Diagnostic>, Vec<Origin>);
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned + 'static> Leaf for T {
    fn read(value: &Value) -> (Result<Self, Diagnostic>, Vec<Origin>) {
        let (read, secrets) = setting::read(value);
        // A number may be meant as text.
        let as_text = |fault| match value.spelling().filter(|_| value.as_str().is_none()) {
            Some(text) => Value::from(text).deserialize_into().map_err(|_| fault),
            None => Err(fault),
        };
        (read.or_else(as_text), secrets)
    }
}

/// A default as a value, if its type is `Serialize`.
pub trait AsSerialized<T> {
    fn written(&self, default: &T) -> Option<Value>;
}

impl<T: Serialize> AsSerialized<T> for &Probe<T> {
    fn written(&self, default: &T) -> Option<Value> {
        serializer::serialize(default).ok().flatten()
    }
}

pub trait AsUnwritten<T> {
    fn written(&self, _: &T) -> Option<Value> {
        None
    }
}

impl<T> AsUnwritten<T> for Probe<T> {}

struct Serde<T>(T);

impl<T: Leaf> Config for Serde<T> {
    fn node() -> Node {
        let check = |value: &Value| {
            let (read, secrets) = T::read(value);
            (read.err(), secrets)
        };
        Node::variable().required().into_any().with(|spec| {
            spec.expected = Some(format!("a valid `{}`", without_paths(std::any::type_name::<T>())));
            spec.checks.push(Check::Reads(check));
        })
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        Ok(Self(T::read(value).0?))
    }
}

fn without_paths(name: &str) -> String {
    let pieces = name.split_inclusive(['<', '(', '[', ' ']);
    pieces.map(|piece| piece.rsplit("::").next().unwrap_or(piece)).collect()
}
