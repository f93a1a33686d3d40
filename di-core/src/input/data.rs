//! A run-time value, and its conversion to a parameter's type. Text becomes whatever that type asks for.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Deserializer, Expected, IntoDeserializer, Unexpected, Visitor};

/// A value. It has no `Debug`, because it may be a secret.
pub enum Data {
    /// Null.
    Null,
    /// A boolean.
    Bool(bool),
    /// A whole number.
    Int(i128),
    /// Any other number.
    Float(f64),
    /// Text.
    Text(String),
    /// Decoded data that isn't text.
    Bytes(Vec<u8>),
    /// A list.
    List(Vec<Data>),
    /// A map.
    Map(Vec<(String, Data)>),
}

impl Data {
    pub(crate) fn into_text(self) -> Result<String, String> {
        match self {
            Self::Null => Ok(String::new()),
            other => convert(&other).map_err(|_| "is not text".to_owned()),
        }
    }
}

pub fn convert<T: DeserializeOwned>(data: &Data) -> Result<T, Misfit> {
    T::deserialize(Reader::Value(data))
}

/// Why a value doesn't fit a type.
#[derive(Debug)]
pub struct Misfit {
    /// What the type asks for. It never quotes the value.
    expected: Option<String>,
    message: String,
}

impl Misfit {
    pub(crate) fn detail(&self, is_secret: bool) -> Option<&str> {
        if is_secret { self.expected.as_deref() } else { Some(&self.message) }
    }

    fn expecting(found: impl fmt::Display, expected: impl fmt::Display) -> Self {
        Self { expected: Some(format!("expected {expected}")), message: format!("found {found}, expected {expected}") }
    }
}

impl de::Error for Misfit {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { expected: None, message: message.to_string() }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expecting(found, expected)
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expecting(found, expected)
    }

    fn unknown_variant(found: &str, variants: &[&str]) -> Self {
        Self::expecting(format_args!("`{found}`"), format_args!("one of `{}`", variants.join("`, `")))
    }

    fn missing_field(field: &str) -> Self {
        let message = format!("the key `{field}` is missing");
        Self { expected: Some(message.clone()), message }
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Misfit {}

#[derive(Clone, Copy)]
enum Reader<'a> {
    Value(&'a Data),
    Key(&'a str),
}

impl<'a> Reader<'a> {
    fn text(self) -> Option<&'a str> {
        match self {
            Self::Key(text) => Some(text),
            Self::Value(Data::Text(text)) => Some(text),
            Self::Value(_) => None,
        }
    }
}

fn entries<'de>(
    map: &[(String, Data)],
) -> MapDeserializer<'de, impl Iterator<Item = (Reader<'_>, Reader<'_>)>, Misfit> {
    MapDeserializer::new(map.iter().map(|(key, value)| (Reader::Key(key), Reader::Value(value))))
}

fn visit_int<'de, V: Visitor<'de>>(number: i128, visitor: V) -> Result<V::Value, Misfit> {
    match (u64::try_from(number), i64::try_from(number)) {
        (Ok(number), _) => visitor.visit_u64(number),
        (_, Ok(number)) => visitor.visit_i64(number),
        _ => visitor.visit_i128(number),
    }
}

impl IntoDeserializer<'_, Misfit> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! parse_text {
    ($($method:ident)* => $visit:expr) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
            match self.text().and_then(|text| text.trim().parse().ok()) {
                Some(parsed) => $visit(parsed, visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Key(text) => visitor.visit_str(text),
            Self::Value(Data::Null) => visitor.visit_unit(),
            Self::Value(Data::Bool(flag)) => visitor.visit_bool(*flag),
            Self::Value(Data::Int(number)) => visit_int(*number, visitor),
            Self::Value(Data::Float(number)) => visitor.visit_f64(*number),
            Self::Value(Data::Text(text)) => visitor.visit_str(text),
            Self::Value(Data::Bytes(bytes)) => SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor),
            Self::Value(Data::List(items)) => {
                SeqDeserializer::new(items.iter().map(Self::Value)).deserialize_any(visitor)
            }
            Self::Value(Data::Map(map)) => entries(map).deserialize_any(visitor),
        }
    }

    parse_text! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 => visit_int
    }
    parse_text! { deserialize_u128 => |number, visitor: V| visitor.visit_u128(number) }
    parse_text! { deserialize_f32 deserialize_f64 => |number, visitor: V| visitor.visit_f64(number) }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self.text().map(|text| text.trim().to_ascii_lowercase()).as_deref() {
            Some("true" | "yes" | "on" | "1") => visitor.visit_bool(true),
            Some("false" | "no" | "off" | "0") => visitor.visit_bool(false),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Value(Data::Bool(flag)) => visitor.visit_string(flag.to_string()),
            Self::Value(Data::Int(number)) => visitor.visit_string(number.to_string()),
            Self::Value(Data::Float(number)) => visitor.visit_string(number.to_string()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if matches!(self, Self::Value(Data::Null)) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, name: &str, fields: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        let Some(text) = self.text().filter(|_| name == "Duration" && fields == ["secs", "nanos"]) else {
            return self.deserialize_any(visitor);
        };
        let duration = humantime::parse_duration(text.trim())
            .map_err(|_| Misfit::expecting(format_args!("`{text}`"), "a number with a unit, such as `30s`"))?;
        visitor.visit_seq(SeqDeserializer::new([duration.as_secs(), duration.subsec_nanos().into()].into_iter()))
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        match (self, self.text()) {
            (_, Some(variant)) => visitor.visit_enum(variant.into_deserializer()),
            (Self::Value(Data::Map(map)), _) if map.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(entries(map)))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}
