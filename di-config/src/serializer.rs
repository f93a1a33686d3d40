//! Turns any `Serialize` value into a layer. `None` means "not set", so it is left out.

use std::time::Duration;

use serde::de::value::Error;
use serde::ser::{self, Error as _, Serialize};

use crate::value::TreeValue;
use crate::{Kind, Map, Origin, Value};

/// Nothing for `None`, and for a struct in which nothing is set.
type Outcome = Result<Option<Value>, Error>;

pub fn serialize<T: Serialize + ?Sized>(value: &T) -> Outcome {
    value.serialize(Writer { depth: 0 })
}

#[derive(Clone, Copy)]
struct Writer {
    depth: usize,
}

struct Compound {
    inner: Writer,
    name: &'static str,
    variant: Option<&'static str>,
    items: Vec<Value>,
    entries: Map,
    next_key: String,
}

impl Writer {
    fn open(self, name: &'static str, variant: Option<&'static str>) -> Result<Compound, Error> {
        let inner = Self { depth: self.depth + 1 };
        di_source::check_depth(inner.depth, &Origin::default()).map_err(|fault| Error::custom(fault.message()))?;
        Ok(Compound { inner, name, variant, items: Vec::new(), entries: Map::default(), next_key: String::new() })
    }
}

macro_rules! scalars {
    ($($method:ident($ty:ty))*) => {$(
        fn $method(self, value: $ty) -> Outcome {
            Ok(Some(value.into()))
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($parameters:tt)*) => ($name:expr, $variant:expr);)*) => {$(
        fn $method(self, $($parameters)*) -> Result<Compound, Error> {
            self.open($name, $variant)
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Option<Value>;
    type Error = Error;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_str(&str) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
    }

    compounds! {
        serialize_seq(_: Option<usize>) => ("", None);
        serialize_tuple(_: usize) => ("", None);
        serialize_tuple_struct(name: &'static str, _: usize) => (name, None);
        serialize_tuple_variant(_: &'static str, _: u32, variant: &'static str, _: usize) => ("", Some(variant));
        serialize_map(_: Option<usize>) => ("", None);
        serialize_struct(name: &'static str, _: usize) => (name, None);
        serialize_struct_variant(_: &'static str, _: u32, variant: &'static str, _: usize) => ("", Some(variant));
    }

    fn serialize_u128(self, number: u128) -> Outcome {
        self.serialize_i128(number.try_into().map_err(|_| Error::custom("a number is too large"))?)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        Ok(Some(bytes.to_vec().into()))
    }

    fn serialize_none(self) -> Outcome {
        Ok(None)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Outcome {
        Ok(Some(().into()))
    }

    fn serialize_unit_struct(self, _: &str) -> Outcome {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Outcome {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(self, _: &str, _: u32, variant: &str, value: &T) -> Outcome {
        let content = value.serialize(self.open("", None)?.inner)?;
        Ok(Some(Value::map([(variant, content.unwrap_or(().into()))])))
    }
}

impl Compound {
    fn push<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        self.items.push(item.serialize(self.inner)?.unwrap_or(().into()));
        Ok(())
    }

    fn set<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        if let Some(value) = value.serialize(self.inner)? {
            self.entries.insert(key, Origin::default(), value);
        }
        Ok(())
    }

    fn end_list(self) -> Outcome {
        Ok(Some(in_variant(self.variant, self.items.into())))
    }

    fn end_map(self) -> Outcome {
        let content = Value::from(Kind::Map(self.entries));
        let part = |key| content.get(key)?.deserialize_into::<u64>().ok();
        Ok(match (self.name, part("secs").zip(part("nanos"))) {
            ("Duration", Some((seconds, nanos))) => {
                let duration = Duration::from_secs(seconds).saturating_add(Duration::from_nanos(nanos));
                Some(di_env::text::of_duration(duration).into())
            }
            // The toml crate wraps the text of a date in a struct of this name.
            ("$__toml_private_Datetime", _) => content.leaves().pop().cloned(),
            (name, _) if !name.is_empty() && content == Value::empty_map() => None,
            _ => Some(in_variant(self.variant, content)),
        })
    }
}

fn in_variant(variant: Option<&str>, content: Value) -> Value {
    match variant {
        Some(name) => Value::map([(name, content)]),
        None => content,
    }
}

macro_rules! collect {
    ($($name:ident::$method:ident($($key:ident)?) => $add:ident, $end:ident;)*) => {$(
        impl ser::$name for Compound {
            type Ok = Option<Value>;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                self.$add($($key,)? value)
            }

            fn end(self) -> Outcome {
                self.$end()
            }
        }
    )*};
}

collect! {
    SerializeSeq::serialize_element() => push, end_list;
    SerializeTuple::serialize_element() => push, end_list;
    SerializeTupleStruct::serialize_field() => push, end_list;
    SerializeTupleVariant::serialize_field() => push, end_list;
    SerializeStruct::serialize_field(key) => set, end_map;
    SerializeStructVariant::serialize_field(key) => set, end_map;
}

impl ser::SerializeMap for Compound {
    type Ok = Option<Value>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let text = key.serialize(self.inner)?.and_then(|key| key.spelling());
        self.next_key = text.ok_or_else(|| Error::custom("a key must be text or a number"))?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let key = std::mem::take(&mut self.next_key);
        self.set(&key, value)
    }

    fn end(self) -> Outcome {
        self.end_map()
    }
}
