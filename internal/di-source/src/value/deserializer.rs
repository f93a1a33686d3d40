//! Converts a [`Value`] to a Rust type, keeping the place of a fault.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, IntoDeserializer, Visitor};

use crate::{Diagnostic, Kind, Map, Origin, Value, codes};

pub fn deserialize<T: DeserializeOwned>(value: &Value) -> Result<T, Diagnostic> {
    T::deserialize(Reader(value)).map_err(|fault| {
        Diagnostic::error(codes::INVALID_VALUE, fault.message)
            .at(fault.origin.as_ref().unwrap_or(value.origin()), "this value does not fit")
    })
}

#[derive(Debug)]
struct Fault {
    message: String,
    origin: Option<Origin>,
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { message: message.to_string(), origin: None }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Value);

impl Reader<'_> {
    fn locate<T>(self, result: Result<T, Fault>) -> Result<T, Fault> {
        result.map_err(|fault| Fault { origin: fault.origin.or_else(|| Some(self.0.origin().clone())), ..fault })
    }
}

fn entries<'de>(map: &Map) -> MapDeserializer<'de, impl Iterator<Item = (&str, Reader<'_>)>, Fault> {
    MapDeserializer::new(map.iter().map(|entry| (entry.key(), Reader(entry.value()))))
}

impl IntoDeserializer<'_, Fault> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.locate(match self.0.kind() {
            Kind::Null => visitor.visit_unit(),
            Kind::Bool(flag) => visitor.visit_bool(*flag),
            Kind::Int(number) => match (u64::try_from(*number), i64::try_from(*number)) {
                (Ok(number), _) => visitor.visit_u64(number),
                (_, Ok(number)) => visitor.visit_i64(number),
                _ => visitor.visit_i128(*number),
            },
            Kind::Float(number) => visitor.visit_f64(*number),
            Kind::String(text) => visitor.visit_str(text),
            Kind::List(items) => SeqDeserializer::new(items.iter().map(Reader)).deserialize_any(visitor),
            Kind::Map(map) => entries(map).deserialize_any(visitor),
            Kind::Tagged(tag, _) => Err(de::Error::custom(format!("the tag `!{tag}` has no meaning here"))),
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if *self.0.kind() == Kind::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Fault> {
        self.locate(match self.0.kind() {
            Kind::String(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            Kind::Map(map) if map.len() == 1 => visitor.visit_enum(MapAccessDeserializer::new(entries(map))),
            _ => self.deserialize_any(visitor),
        })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct identifier ignored_any
    }
}
