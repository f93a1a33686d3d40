//! Which types take which `#[config(…)]` options, so that rustc refuses the others.

use std::path::PathBuf;

use crate::{Config, Dynamic, Secret, Value};

#[diagnostic::on_unimplemented(
    message = "`{Self}` can't have this `min` or `max`",
    label = "this limit does not suit the field",
    note = "a number takes a limit of its own type, and a `Duration` takes text such as \"1s\"; for others, use `validate`"
)]
pub trait Bounded<Limit> {
    fn limit(limit: Limit) -> Value;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` can't be `not_empty`",
    label = "this is for text, paths, lists and maps"
)]
pub trait CanBeEmpty {}

#[diagnostic::on_unimplemented(message = "`{Self}` has no items", label = "this is for lists, sets and maps")]
pub trait HasItems {}

#[diagnostic::on_unimplemented(message = "`{Self}` has no keys", label = "this is for `BTreeMap` and `HashMap`")]
pub trait HasKeys {}

macro_rules! see_through {
    ($($wrapper:ident)*) => {$(
        impl<L, T: Bounded<L>> Bounded<L> for $wrapper<T> {
            fn limit(limit: L) -> Value {
                T::limit(limit)
            }
        }

        impl<T: CanBeEmpty> CanBeEmpty for $wrapper<T> {}
        impl<T: HasItems> HasItems for $wrapper<T> {}
        impl<T: HasKeys> HasKeys for $wrapper<T> {}
    )*};
}

see_through!(Option Dynamic Secret);

/// What `default = …` may be for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "this default is `{Self}`, but the field is `{T}`",
    label = "write a value of the field's type"
)]
pub trait DefaultFor<T> {
    /// Converts it.
    fn into_field(self) -> T;
}

impl<T> DefaultFor<T> for T {
    fn into_field(self) -> T {
        self
    }
}

impl<T> DefaultFor<Option<T>> for T {
    fn into_field(self) -> Option<T> {
        Some(self)
    }
}

impl<T: Config> DefaultFor<Dynamic<T>> for T {
    fn into_field(self) -> Dynamic<T> {
        Dynamic::of(self)
    }
}

impl DefaultFor<Dynamic<String>> for &str {
    fn into_field(self) -> Dynamic<String> {
        Dynamic::of(self.into())
    }
}

impl DefaultFor<String> for &str {
    fn into_field(self) -> String {
        self.into()
    }
}

impl DefaultFor<PathBuf> for &str {
    fn into_field(self) -> PathBuf {
        self.into()
    }
}
