//! Declares a type together with its conversion to JSON, so that writer and reader can't disagree on a name.
//!
//! This code is compiled unoptimized, where each generic instance costs time. So a struct only lists its fields as
//! trait objects, and plain functions do the rest.

use std::collections::BTreeMap;

use crate::{Json, JsonMap};

/// Declares structs that are JSON objects. `pub ty as "type": String` gives a field another key than its name.
macro_rules! objects {
    ($(
        $(#[$attribute:meta])*
        pub struct $name:ident {$(
            $(#[doc = $doc:literal])*
            $(#[serde($option:meta)])?
            pub $field:ident $(as $key:literal)?: $ty:ty,
        )*}
    )*) => {$(
        $(#[$attribute])*
        #[cfg_attr(feature = "derive", derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize))]
        pub struct $name {$(
            $(#[doc = $doc])*
            $(#[cfg_attr(feature = "derive", serde($option))])?
            $(#[cfg_attr(feature = "derive", serde(rename = $key))])?
            pub $field: $ty,
        )*}

        impl $crate::json::ToJson for $name {
            fn json(&self) -> $crate::Json {
                $crate::json::object(&[$(($crate::json::key!($field $($key)?), &self.$field)),*])
            }
        }
    )*};
}

/// The key of a field: the one that is given, or else the field's name.
macro_rules! key {
    ($field:ident) => {
        stringify!($field)
    };
    ($field:ident $key:literal) => {
        $key
    };
}

/// Declares an enum whose variants are JSON strings, each as `TypeAlias as "type_alias"`.
macro_rules! words {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident {$(
            $(#[doc = $doc:literal])*
            $variant:ident as $word:literal,
        )*}
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        #[cfg_attr(feature = "derive", derive(Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize))]
        pub enum $name {$(
            $(#[doc = $doc])*
            #[cfg_attr(feature = "derive", serde(rename = $word))]
            $variant,
        )*}

        impl $crate::json::ToJson for $name {
            fn json(&self) -> $crate::Json {
                $crate::Json::from(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }
    };
}

pub(crate) use key;
pub(crate) use objects;
pub(crate) use words;

pub trait ToJson {
    fn json(&self) -> Json;
}

pub fn object(fields: &[(&str, &dyn ToJson)]) -> Json {
    let mut object = JsonMap::new();
    for &(key, value) in fields {
        object.insert(key.to_owned(), value.json());
    }
    Json::Object(object)
}

impl<T: ToJson> ToJson for Vec<T> {
    fn json(&self) -> Json {
        // A slice's iterator would be one more generic instance for each `T`.
        let mut rest = self.as_slice();
        let mut items = Vec::new();
        while let [first, others @ ..] = rest {
            items.push(first.json());
            rest = others;
        }
        Json::Array(items)
    }
}

impl<T: ToJson> ToJson for Option<T> {
    fn json(&self) -> Json {
        match self {
            Some(value) => value.json(),
            None => Json::Null,
        }
    }
}

impl ToJson for BTreeMap<String, String> {
    fn json(&self) -> Json {
        let mut object = JsonMap::new();
        for (key, text) in self {
            object.insert(key.clone(), text.json());
        }
        Json::Object(object)
    }
}

macro_rules! leaves {
    ($($ty:ty),*) => {$(
        impl ToJson for $ty {
            fn json(&self) -> Json {
                Json::from(self.clone())
            }
        }
    )*};
}

leaves!(bool, i64, usize, String, Json);
