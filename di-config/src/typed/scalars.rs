//! The standard types that are one value.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use super::misfit;
use super::options::{Bounded, CanBeEmpty};
use crate::tree::spec::Check;
use crate::value::TreeValue;
use crate::{Config, Error, Kind, Node, Value};

/// Takes the type, its node, how it is read from a value, and how it is written.
macro_rules! scalar {
    ($ty:ty, $node:expr, |$value:ident| $read:expr, |$this:ident| $write:expr) => {
        impl Config for $ty {
            fn node() -> Node {
                $node.required().into_any()
            }

            fn from_value($value: &Value) -> Result<Self, Error> {
                $read.ok_or_else(|| misfit::<Self>($value))
            }

            fn to_value(&self) -> Option<Value> {
                let $this = self;
                Some($write.into())
            }
        }
    };
}

fn whole<T: TryFrom<i128>>(value: &Value) -> Option<T> {
    if let Kind::Int(number) = value.kind() { T::try_from(*number).ok() } else { None }
}

/// A value holds no more than an `i128`.
fn widened(number: impl TryInto<i128>) -> i128 {
    number.try_into().unwrap_or(i128::MAX)
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        scalar!(
            $ty,
            Node::integer().min(widened(<$ty>::MIN)).max(widened(<$ty>::MAX)),
            |value| whole(value),
            |number| widened(*number)
        );

        impl Bounded<$ty> for $ty {
            fn limit(limit: $ty) -> Value {
                widened(limit).into()
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! positive_integers {
    ($($ty:ty)*) => {$(
        scalar!(
            NonZero<$ty>,
            Node::integer().min(1).max(widened(<$ty>::MAX)),
            |value| whole(value).and_then(NonZero::new),
            |number| widened(number.get())
        );

        impl Bounded<$ty> for NonZero<$ty> {
            fn limit(limit: $ty) -> Value {
                widened(limit).into()
            }
        }
    )*};
}

positive_integers!(u8 u16 u32 u64 usize);

fn float(value: &Value) -> Option<f64> {
    match value.kind() {
        Kind::Float(number) => Some(*number),
        Kind::Int(number) => Some(*number as f64),
        _ => None,
    }
}

scalar!(f64, Node::float(), |value| float(value), |number| *number);
scalar!(
    f32,
    converting::<Self, _>(Node::float()),
    |value| float(value).filter(|wide| (*wide as f32).is_finite() == wide.is_finite()).map(|wide| wide as f32),
    |number| *number
);
scalar!(bool, Node::boolean(), |value| value.deserialize_into().ok(), |flag| *flag);
scalar!(String, Node::string(), |value| value.spelling(), |text| text.as_str());
scalar!(PathBuf, expecting("a path").build_time(), |value| value.spelling().map(PathBuf::from), |path| path
    .to_str()?);
scalar!(
    Duration,
    converting::<Self, _>(expecting("a duration with a unit, such as `500ms`, `30s` or `1h 30m`")),
    |value| value.spelling().and_then(|text| di_env::text::duration(&text)),
    |duration| di_env::text::of_duration(*duration)
);

macro_rules! parsed {
    ($($ty:ty => $words:literal,)*) => {$(
        scalar!(
            $ty,
            converting::<Self, _>(expecting($words)),
            |value| value.spelling().and_then(|text| text.parse().ok()),
            |this| this.to_string()
        );
    )*};
}

parsed! {
    char => "one character",
    IpAddr => "an IP address, such as `127.0.0.1` or `::1`",
    Ipv4Addr => "an IPv4 address, such as `127.0.0.1`",
    Ipv6Addr => "an IPv6 address, such as `::1`",
    SocketAddr => "an IP address and a port, such as `127.0.0.1:8080`",
}

fn expecting(words: &str) -> Node {
    Node::string().with(|spec| spec.expected = Some(words.to_owned())).into_any()
}

fn converting<T: Config, S>(node: Node<S>) -> Node<S> {
    node.with(|spec| spec.checks.push(Check::Converts(|value| T::from_value(value).is_ok())))
}

macro_rules! limits {
    ($($ty:ty: $($limit:ty),*;)*) => {$($(
        impl Bounded<$limit> for $ty {
            fn limit(limit: $limit) -> Value {
                limit.into()
            }
        }
    )*)*};
}

limits! {
    f32: f32, i32;
    f64: f64, i32;
    Duration: &'static str;
}

impl Bounded<Duration> for Duration {
    fn limit(limit: Duration) -> Value {
        di_env::text::of_duration(limit).into()
    }
}

impl CanBeEmpty for String {}
impl CanBeEmpty for PathBuf {}
impl CanBeEmpty for Value {}
