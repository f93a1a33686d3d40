//! Converts a [`Value`] to a Rust type, keeping the place of a fault. A variable's text becomes what the type asks for.

use std::cell::RefCell;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Expected, IntoDeserializer, Unexpected, Visitor};

use super::setting::{self, SECRET, matching_name};
use crate::{CollectVec, Diagnostic, Entry, Kind, OrderBy, Origin, Role, Value, ValueExt, codes};

/// The tag of a value that is read as bytes which aren't text.
pub const PROBE: &str = "\0";

pub const NO_SUCH_KEY: &str = "the type has no key of this name";

pub fn deserialize<T: DeserializeOwned>(value: &Value) -> Result<T, Diagnostic> {
    read(value, &RefCell::default()).map_err(|fault| fault.at(value))
}

/// `secrets` gets the origin of each value that is read as a `Secret`.
pub fn read<T: DeserializeOwned>(value: &Value, secrets: &RefCell<Vec<Origin>>) -> Result<T, Fault> {
    T::deserialize(Reader { value, secrets })
}

#[derive(Debug)]
pub struct Fault {
    message: String,
    origin: Option<Origin>,
    /// Whether the type asked for another kind of value, and has said nothing of its own.
    pub is_of_kind: bool,
}

impl Fault {
    /// `whole` is the value that was read.
    pub fn at(self, whole: &Value) -> Diagnostic {
        Diagnostic::error(codes::INVALID_VALUE, self.message)
            .at(self.origin.as_ref().unwrap_or(whole.origin()), "this value does not fit")
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { message: message.to_string(), origin: None, is_of_kind: false }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self { is_of_kind: true, ..Self::custom(format_args!("invalid type: {found}, expected {expected}")) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

#[derive(Clone, Copy)]
struct Reader<'a> {
    value: &'a Value,
    secrets: &'a RefCell<Vec<Origin>>,
}

type Entries<'a, 'de> = MapDeserializer<'de, std::vec::IntoIter<(&'a str, Reader<'a>)>, Fault>;

impl<'a> Reader<'a> {
    fn locate<T>(self, result: Result<T, Fault>) -> Result<T, Fault> {
        result.map_err(|fault| Fault { origin: fault.origin.or_else(|| Some(self.value.origin().clone())), ..fault })
    }

    fn of(self, value: &'a Value) -> Self {
        Self { value, ..self }
    }

    fn variable_text(self) -> Option<&'a str> {
        self.value.origin().variable().and(self.value.as_str())
    }

    /// A key from a variable's name stands for the one of `names` that it matches.
    fn entries<'de>(self, entries: Vec<&'a Entry>, names: &[&'static str]) -> Entries<'a, 'de> {
        let mut named = Vec::new();
        for entry in entries {
            let name = entry.origin().variable().and_then(|_| matching_name(entry.key(), names));
            named.push((name.unwrap_or(entry.key()), self.of(entry.value())));
        }
        MapDeserializer::new(named.into_iter())
    }

    /// The list or the map that a variable's text spells, as in `[a, b]` or `{ size: 9 }`.
    fn spelt_out(self) -> Option<Value> {
        setting::spelt_out(self.value).filter(|it| matches!(it.kind(), Kind::List(_) | Kind::Map(_)))
    }

    fn map<'de, V: Visitor<'de>>(self, names: &[&'static str], visitor: V) -> Result<V::Value, Fault> {
        if let Some(read) = self.spelt_out() {
            return Reader { value: &read, secrets: self.secrets }.map(names, visitor);
        }
        let Kind::Map(map) = self.value.kind() else { return de::Deserializer::deserialize_any(self, visitor) };
        self.locate(de::Deserializer::deserialize_any(self.entries(map.iter().collect_vec(), names), visitor))
    }

    /// The items of a variable that holds a list, or of variables that number them.
    fn items_of_variables(self) -> Option<Value> {
        self.value.origin().variable()?;
        let items: Value = match self.value.kind() {
            Kind::String(text) => {
                return self.spelt_out().or_else(|| {
                    Some(Value::from(di_env::text::list(text)?).relocated(&|_| self.value.origin().clone()))
                });
            }
            Kind::Map(map) => {
                let mut numbered = map.iter().collect_vec();
                numbered.order_by(|entry| entry.key().parse::<usize>().ok());
                let is_sequence = numbered.iter().enumerate().all(|(at, entry)| entry.key() == at.to_string());
                is_sequence.then(|| numbered.iter().map(|entry| entry.value().clone()).collect_vec())?.into()
            }
            _ => return None,
        };
        Some(self.value.with_kind(items.into_kind()))
    }
}

impl IntoDeserializer<'_, Fault> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

fn whole(text: &str) -> Option<Kind> {
    text.trim().parse().ok().map(Kind::Int)
}

fn fraction(text: &str) -> Option<Kind> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).map(Kind::Float)
}

fn flag(text: &str) -> Option<Kind> {
    di_env::text::flag(text).map(Kind::Bool)
}

macro_rules! from_text {
    ($($method:ident)* => $parse:ident) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let parsed = self.variable_text().and_then($parse).map(|kind| self.value.with_kind(kind));
            Reader { value: parsed.as_ref().unwrap_or(self.value), secrets: self.secrets }.deserialize_any(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.locate(match self.value.kind() {
            Kind::Null => visitor.visit_unit(),
            Kind::Bool(flag) => visitor.visit_bool(*flag),
            Kind::Int(number) => match (u64::try_from(*number), i64::try_from(*number)) {
                (Ok(number), _) => visitor.visit_u64(number),
                (_, Ok(number)) => visitor.visit_i64(number),
                _ => visitor.visit_i128(*number),
            },
            Kind::Float(number) => visitor.visit_f64(*number),
            Kind::String(text) => visitor.visit_str(text),
            Kind::List(items) => SeqDeserializer::new(items.iter().map(|item| self.of(item))).deserialize_any(visitor),
            Kind::Map(map) => self.entries(map.iter().collect_vec(), &[]).deserialize_any(visitor),
            Kind::Tagged(tag, _) if tag == PROBE => visitor.visit_bytes(&[0xff]),
            Kind::Tagged(tag, _) => Err(de::Error::custom(format!("the tag `!{tag}` has no meaning here"))),
        })
    }

    from_text! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 => whole
    }
    from_text! { deserialize_f32 deserialize_f64 => fraction }
    from_text! { deserialize_bool => flag }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if *self.value.kind() == Kind::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value, Fault> {
        if name == SECRET {
            self.value.clone().walk(&mut |part| self.secrets.borrow_mut().push(part.origin().clone()));
        }
        self.locate(visitor.visit_newtype_struct(self))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let items = self.items_of_variables();
        Reader { value: items.as_ref().unwrap_or(self.value), secrets: self.secrets }.deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.map(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let is_duration = name == "Duration" && fields == ["secs", "nanos"];
        let Some(duration) = self.value.as_str().filter(|_| is_duration).and_then(di_env::text::duration) else {
            return self.map(fields, visitor);
        };
        visitor.visit_seq(SeqDeserializer::new([duration.as_secs(), duration.subsec_nanos().into()].into_iter()))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.locate(match self.value.kind() {
            Kind::String(variant) => {
                let known = self.variable_text().and_then(|text| matching_name(text, variants));
                visitor.visit_enum(known.unwrap_or(variant).into_deserializer())
            }
            // A variable that names another variant has been merged in beside the earlier one.
            Kind::Map(map) => match map.iter().collect_vec()[..] {
                [only] => visitor.visit_enum(MapAccessDeserializer::new(self.entries(vec![only], variants))),
                [earlier, last] if earlier.origin().variable().is_none() && last.origin().variable().is_some() => {
                    visitor.visit_enum(MapAccessDeserializer::new(self.entries(vec![last], variants)))
                }
                _ => self.deserialize_any(visitor),
            },
            _ => self.deserialize_any(visitor),
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.value.role() {
            Role::Addressed => self.locate(Err(de::Error::custom(NO_SUCH_KEY))),
            _ => self.deserialize_any(visitor),
        }
    }

    serde::forward_to_deserialize_any! { char str string bytes byte_buf unit unit_struct tuple_struct identifier }
}
