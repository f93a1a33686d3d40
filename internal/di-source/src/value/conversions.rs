//! Values from Rust literals, for defaults, examples and closures. They have no origin.

use crate::{CollectVec, Kind, Map, Origin, Value};

impl From<Kind> for Value {
    fn from(kind: Kind) -> Self {
        Self::new(kind, Origin::default())
    }
}

macro_rules! convert {
    ($($from:ty),* => |$value:pat_param| $kind:expr) => {$(
        impl From<$from> for Value {
            fn from($value: $from) -> Self {
                $kind.into()
            }
        }
    )*};
}

convert!(() => |()| Kind::Null);
convert!(bool => |flag| Kind::Bool(flag));
convert!(i8, i16, i32, i64, u8, u16, u32, u64 => |number| Kind::Int(i128::from(number)));
convert!(i128 => |number| Kind::Int(number));
convert!(isize, usize => |number| Kind::Int(number as i128));
convert!(f64 => |number| Kind::Float(number));
// By way of its digits, so that `0.1` doesn't become `0.10000000149`.
convert!(f32 => |number| Kind::Float(number.to_string().parse().unwrap_or(number.into())));
convert!(&str, char => |text| Kind::String(text.into()));
convert!(String => |text| Kind::String(text));

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Kind::List(items.into_iter().map(Into::into).collect_vec()).into()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl Value {
    /// Makes a map, without an origin: `Value::map([("size", 4)])`.
    pub fn map<K: Into<String>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let mut map = Map::default();
        for (key, value) in entries {
            let value = value.into();
            map.insert(key, value.origin().clone(), value);
        }
        Kind::Map(map).into()
    }
}
