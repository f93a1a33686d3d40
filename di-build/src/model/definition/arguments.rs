use di_source::{CollectVec, Origin};

use super::{Kind, Value};
use crate::model::text::Selector;

/// The arguments of a constructor or a call. Tuples, arrays and `Vec`s of values convert to it.
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    pub(crate) given: Vec<Argument>,
    /// What attributes, `bind` and autowiring supplied, by parameter name. A given argument overrides it.
    pub(crate) wired: Vec<(String, Value)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub key: Key,
    pub origin: Origin,
    pub value: Value,
    /// How many parents up it was written.
    pub inherited: usize,
}

impl Argument {
    fn new(key: Key, origin: &Origin, value: Value) -> Self {
        Self { key, origin: origin.clone(), value, inherited: 0 }
    }
}

/// Names an argument: a position from 0, or a parameter's name such as `"$host"`.
#[derive(Clone, Debug)]
pub struct ArgumentKey(pub(crate) Key);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Key {
    /// On a child definition, this comes after the parent's arguments.
    Position(usize),
    /// `index_1`: takes the place of the parent's argument.
    Replace(usize),
    /// `$name`, a type, or both.
    Name(Selector),
}

impl Key {
    pub fn parse(text: &str) -> Self {
        let replace = || text.strip_prefix("index_")?.parse().ok().map(Self::Replace);
        text.parse().ok().map(Self::Position).or_else(replace).unwrap_or_else(|| Self::Name(text.into()))
    }

    /// A position that code gives is meant as it stands, even on a child.
    pub fn for_definition(self, is_child: bool) -> Self {
        match self {
            Self::Position(position) if is_child => Self::Replace(position),
            other => other,
        }
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Position(position) => write!(f, "{position}"),
            Self::Replace(position) => write!(f, "index_{position}"),
            Self::Name(name) => f.write_str(name),
        }
    }
}

impl From<usize> for ArgumentKey {
    fn from(position: usize) -> Self {
        Self(Key::Position(position))
    }
}

impl From<&str> for ArgumentKey {
    fn from(name: &str) -> Self {
        Self(Key::parse(name))
    }
}

impl Arguments {
    /// The argument at a position or with a name, as it was given.
    pub fn get(&self, key: impl Into<ArgumentKey>) -> Option<&Value> {
        let key = key.into().0;
        self.given.iter().find(|argument| argument.key == key).map(|argument| &argument.value)
    }

    /// The arguments in the order given.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.given.iter().map(|argument| &argument.value)
    }

    pub(super) fn has_assisted(&self) -> bool {
        let is_assisted = |value: &Value| matches!(value.kind, Kind::Assisted);
        self.values().any(is_assisted) || self.wired.iter().any(|(_, value)| is_assisted(value))
    }

    /// The position after the highest so far.
    pub(crate) fn next_position(&self) -> usize {
        let after = |argument: &Argument| if let Key::Position(at) = argument.key { at.saturating_add(1) } else { 0 };
        self.given.iter().map(after).max().unwrap_or(0)
    }

    pub(crate) fn push(&mut self, value: Value) {
        self.append(Key::Position(self.next_position()), &value.origin.clone(), value);
    }

    /// Like `set`, for a key that is known to be new.
    pub(crate) fn append(&mut self, key: Key, origin: &Origin, value: Value) {
        self.given.push(Argument::new(key, origin, value));
    }

    pub(crate) fn set(&mut self, key: Key, origin: &Origin, value: Value) {
        let argument = Argument::new(key, origin, value);
        match self.given.iter_mut().find(|known| known.key == argument.key) {
            Some(known) => *known = argument,
            None => self.given.push(argument),
        }
    }

    pub(crate) fn supply(&mut self, name: &str, value: Value) {
        self.wired.retain(|(known, _)| known != name);
        self.wired.push((name.to_owned(), value));
    }

    pub(crate) fn remove(&mut self, key: &Key) -> Option<Value> {
        let position = self.given.iter().position(|argument| argument.key == *key)?;
        Some(self.given.remove(position).value)
    }

    pub(crate) fn placed(self, origin: &Origin) -> Self {
        let place =
            |argument: Argument| Argument { origin: origin.clone(), value: argument.value.placed(origin), ..argument };
        Self { given: self.given.into_iter().map(place).collect_vec(), ..self }
    }
}

impl<T: Into<Value>> FromIterator<T> for Arguments {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let argument = |(at, value): (usize, Value)| Argument::new(Key::Position(at), &value.origin.clone(), value);
        Self { given: values.into_iter().map(Into::into).enumerate().map(argument).collect_vec(), wired: Vec::new() }
    }
}

impl<T: Into<Value>> From<Vec<T>> for Arguments {
    fn from(values: Vec<T>) -> Self {
        values.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Arguments {
    fn from(values: [T; N]) -> Self {
        values.into_iter().collect()
    }
}

macro_rules! from_tuples {
    () => {
        impl From<()> for Arguments {
            fn from((): ()) -> Self {
                Self::default()
            }
        }
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: Into<Value>, $($rest: Into<Value>),*> From<($first, $($rest),*)> for Arguments {
            #[allow(non_snake_case)]
            fn from(($first, $($rest),*): ($first, $($rest),*)) -> Self {
                [$first.into(), $($rest.into()),*].into()
            }
        }
        from_tuples!($($rest)*);
    };
}

from_tuples!(A B C D E F G H I J K L);
