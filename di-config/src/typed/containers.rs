//! The standard types that hold other settings.

use std::any::TypeId;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use super::options::{CanBeEmpty, HasItems, HasKeys};
use super::{misfit, reason};
use crate::tree::spec::Absent;
use crate::value::TreeValue;
use crate::{Config, Error, Kind, Node, Value};

impl<T: Config> Config for Option<T> {
    fn node() -> Node {
        T::node().nullable().with(|spec| spec.make_optional(Absent::Default(().into())))
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        if value.is_null() { Ok(None) } else { T::from_value(value).map(Some) }
    }

    fn to_value(&self) -> Option<Value> {
        self.as_ref().map_or(Some(().into()), T::to_value)
    }
}

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        impl<T: Config> Config for $pointer<T> {
            fn node() -> Node {
                T::node()
            }

            fn from_value(value: &Value) -> Result<Self, Error> {
                T::from_value(value).map(Self::new)
            }

            fn to_value(&self) -> Option<Value> {
                T::to_value(self)
            }
        }
    )*};
}

pointers!(Box Arc);

macro_rules! lists {
    ($([$($generics:tt)*] $ty:ty,)*) => {$(
        impl<$($generics)*> Config for $ty {
            fn node() -> Node {
                let none = Kind::List(Vec::new()).into();
                Node::list(T::node()).strict().with(|spec| spec.absent = Absent::Assumed(none)).into_any()
            }

            fn from_value(value: &Value) -> Result<Self, Error> {
                let Kind::List(items) = value.kind() else { return Err(misfit::<Self>(value)) };
                items.iter().map(T::from_value).collect()
            }

            fn to_value(&self) -> Option<Value> {
                self.iter().map(T::to_value).collect::<Option<Vec<_>>>().map(Value::from)
            }
        }
    )*};
}

lists! {
    [T: Config] Vec<T>,
    [T: Config] VecDeque<T>,
    [T: Config + Ord] BTreeSet<T>,
    [T: Config + Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>,
}

macro_rules! maps {
    ($([$($generics:tt)*] $ty:ty,)*) => {$(
        impl<T: Config, $($generics)*> Config for $ty {
            fn node() -> Node {
                keyed::<K>(T::node())
            }

            fn from_value(value: &Value) -> Result<Self, Error> {
                let Kind::Map(map) = value.kind() else { return Err(misfit::<Self>(value)) };
                map.iter().map(|entry| Ok((key(entry.key())?, T::from_value(entry.value())?))).collect()
            }

            fn to_value(&self) -> Option<Value> {
                let entries = self.iter().map(|(key, item)| key.to_value()?.spelling().zip(item.to_value()));
                let mut entries = entries.collect::<Option<Vec<_>>>()?;
                entries.sort_by(|one, other| one.0.cmp(&other.0));
                Some(Value::map(entries))
            }
        }
    )*};
}

maps! {
    [K: Config + Ord] BTreeMap<K, T>,
    [K: Config + Eq + Hash, S: BuildHasher + Default + 'static] HashMap<K, T, S>,
}

/// The keys are the user's data, so their dashes stay.
fn keyed<K: Config>(item: Node) -> Node {
    let node = Node::keyed(item).strict().keep_dashes().with(|spec| spec.absent = Absent::Assumed(Value::empty_map()));
    if TypeId::of::<K>() == TypeId::of::<String>() {
        return node.into_any();
    }
    let checked = node.validate(|value| {
        let Kind::Map(map) = value.kind() else { return Ok(()) };
        let faults = map.iter().filter_map(|entry| {
            key::<K>(entry.key()).err().map(|error| format!("for the key `{}`, {}", entry.key(), reason(&error)))
        });
        faults.reduce(|all, next| format!("{all}; {next}")).map_or(Ok(()), Err)
    });
    checked.into_any()
}

fn key<K: Config>(text: &str) -> Result<K, Error> {
    K::from_value(&text.into()).or_else(|error| match text.parse::<i128>() {
        Ok(number) => K::from_value(&number.into()),
        Err(_) => Err(error),
    })
}

macro_rules! abilities {
    ($($ty:ident<$($parameter:ident),*>)*) => {$(
        impl<$($parameter),*> CanBeEmpty for $ty<$($parameter),*> {}
        impl<$($parameter),*> HasItems for $ty<$($parameter),*> {}
    )*};
}

abilities!(Vec<T> VecDeque<T> BTreeSet<T> HashSet<T, S> BTreeMap<K, T> HashMap<K, T, S>);

impl<K, T> HasKeys for BTreeMap<K, T> {}
impl<K, T, S> HasKeys for HashMap<K, T, S> {}
