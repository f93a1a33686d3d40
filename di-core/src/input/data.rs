//! A run-time value, and its conversion to a parameter's type. Text becomes whatever that type asks for.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};

use super::Misfit;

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
    /// A file's content or decoded data. It is text too, if it is UTF-8.
    Bytes(Vec<u8>),
    /// Null for an `Option`, and this for any other type. `bool:` of null is false.
    NullOr(Box<Data>),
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

    pub(crate) fn is_null(&self) -> bool {
        matches!(self, Self::Null | Self::NullOr(_))
    }

    pub(crate) fn is_empty_text(&self) -> bool {
        Reader::of(self).text() == Some("")
    }
}

/// Makes a `T` of a value.
pub fn convert<T: DeserializeOwned>(data: &Data) -> Result<T, Misfit> {
    T::deserialize(Reader::of(data))
}

#[derive(Clone, Copy)]
enum Reader<'a> {
    Value(&'a Data),
    /// A key, or an item of a list in text.
    Text(&'a str),
    /// The value of a [`Data::NullOr`].
    NullOr(&'a Data),
}

impl<'a> Reader<'a> {
    fn of(data: &'a Data) -> Self {
        if let Data::NullOr(other) = data { Self::NullOr(other) } else { Self::Value(data) }
    }

    fn text(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            Self::NullOr(data) => Self::of(data).text(),
            Self::Value(Data::Text(text)) => Some(text),
            Self::Value(Data::Bytes(bytes)) => std::str::from_utf8(bytes).ok(),
            Self::Value(_) => None,
        }
    }
}

fn entries<'de>(
    map: &[(String, Data)],
) -> MapDeserializer<'de, impl Iterator<Item = (Reader<'_>, Reader<'_>)>, Misfit> {
    MapDeserializer::new(map.iter().map(|(key, value)| (Reader::Text(key), Reader::of(value))))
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
            Self::Text(text) => visitor.visit_str(text),
            Self::NullOr(data) => Self::of(data).deserialize_any(visitor),
            Self::Value(Data::NullOr(data)) => Self::of(data).deserialize_any(visitor),
            Self::Value(Data::Null) => visitor.visit_unit(),
            Self::Value(Data::Bool(flag)) => visitor.visit_bool(*flag),
            Self::Value(Data::Int(number)) => visit_int(*number, visitor),
            Self::Value(Data::Float(number)) => visitor.visit_f64(*number),
            Self::Value(Data::Text(text)) => visitor.visit_str(text),
            Self::Value(Data::Bytes(bytes)) => match self.text() {
                Some(text) => visitor.visit_str(text),
                None => SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor),
            },
            Self::Value(Data::List(items)) => SeqDeserializer::new(items.iter().map(Self::of)).deserialize_any(visitor),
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
        match self.text().and_then(di_env::text::flag) {
            Some(flag) => visitor.visit_bool(flag),
            None => match self {
                Self::Value(Data::Int(number @ (0 | 1))) => visitor.visit_bool(*number == 1),
                _ => self.deserialize_any(visitor),
            },
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::NullOr(data) => Self::of(data).deserialize_str(visitor),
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
        if matches!(self, Self::Value(Data::Null) | Self::NullOr(_)) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, name: &str, fields: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        let Some(text) = self.text().filter(|_| name == "Duration" && fields == ["secs", "nanos"]) else {
            return self.deserialize_any(visitor);
        };
        let duration = di_env::text::duration(text)
            .ok_or_else(|| Misfit::expecting(format_args!("`{text}`"), "a number with a unit, such as `30s`"))?;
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

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match (self, self.text()) {
            (Self::Value(Data::Bytes(bytes)), Some(_)) => {
                SeqDeserializer::new(bytes.iter().copied().map(Byte)).deserialize_any(visitor)
            }
            (_, Some(text)) => match di_env::text::list(text) {
                Some(items) => SeqDeserializer::new(items.into_iter().map(Self::Text)).deserialize_any(visitor),
                None => Err(Misfit::expecting(format_args!("`{text}`"), "a list such as `a,b`; `json:` reads others")),
            },
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_seq(visitor)
    }

    serde::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct tuple_struct map identifier ignored_any
    }
}

/// One byte of text. It is only a `u8`, so that a file with `80,443` never becomes six wider numbers.
struct Byte(u8);

impl IntoDeserializer<'_, Misfit> for Byte {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Byte {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Misfit> {
        Err(Misfit::harmless("it gives bytes or text; for a list, put `csv:` or `json:` before it".to_owned()))
    }

    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_u8(self.0)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
