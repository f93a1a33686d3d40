//! Turns whatever a service's code returns as its error into an [`Error`].
//!
//! The build script can't see the error type behind a foreign `Result` alias, so method resolution chooses: each
//! trait below sits one reference further from the receiver, and the first that applies wins.

use std::cell::Cell;
use std::error::Error as StdError;
use std::fmt;

use crate::Error;
use crate::error::Cause;

/// Converts the error of a service's own code.
#[doc(hidden)]
#[macro_export]
macro_rules! __di_failure {
    ($error:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::failures::*;
        (&&&&&&Failure::of($error)).to_container_error()
    }};
}

/// The error of a value that is a `Result`, and `Ok` for any other.
#[doc(hidden)]
#[macro_export]
macro_rules! __di_if_result {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::failures::*;
        Returned($value).into_outcome()
    }};
}

/// A value that may be a `Result`.
pub struct Returned<T>(pub T);

impl<T, E> Returned<Result<T, E>> {
    /// Wins over the trait's method where it applies.
    pub fn into_outcome(self) -> Result<(), E> {
        self.0.map(drop)
    }
}

/// Any value but a `Result`.
pub trait NoResult: Sized {
    /// Drops it.
    fn into_outcome(self) -> Result<(), std::convert::Infallible> {
        Ok(())
    }
}

impl<T> NoResult for Returned<T> {}

/// An error of a type that is yet to be classified.
pub struct Failure<E>(Cell<Option<E>>);

impl<E> Failure<E> {
    /// Wraps it.
    pub fn of(error: E) -> Self {
        Self(Cell::new(Some(error)))
    }

    fn convert<C: Into<Cause>>(&self, convert: impl FnOnce(E) -> C) -> Error {
        Error::new(convert(self.0.take().expect("a failure is converted once")))
    }
}

macro_rules! conversion {
    ($(#[$doc:meta])* $name:ident for $receiver:ty where [$($bounds:tt)*] $convert:expr) => {
        $(#[$doc])*
        pub trait $name {
            /// Converts the error.
            fn to_container_error(&self) -> Error;
        }

        impl<$($bounds)*> $name for $receiver {
            fn to_container_error(&self) -> Error {
                self.convert($convert)
            }
        }
    };
}

conversion! {
    /// Anything that can be kept whole: most errors, `anyhow::Error`, `String`.
    KeptWhole for &&&&&Failure<E> where [E: Into<Cause>] |error| error
}
conversion! {
    /// An error that can't cross threads.
    KeptAsChain for &&&&Failure<E> where [E: StdError] |error| Messages::of(&error)
}
conversion! {
    /// `Box<dyn Error>` and its relatives.
    UnboxedAsChain for &&&Failure<E> where [E: std::ops::Deref<Target: StdError>] |error| Messages::of(&*error)
}
conversion! {
    /// A type that only displays.
    Displayed for &&Failure<E> where [E: fmt::Display] |error| error.to_string()
}
conversion! {
    /// A type that only has `Debug`.
    Debugged for &Failure<E> where [E: fmt::Debug] |error| format!("{error:?}")
}
conversion! {
    /// Any other type.
    Named for Failure<E> where [E] |_| format!("an error of type `{}`", std::any::type_name::<E>())
}

/// The messages of an error and its sources.
#[derive(Debug)]
struct Messages {
    message: String,
    source: Option<Box<Messages>>,
}

impl Messages {
    fn of<E: StdError + ?Sized>(error: &E) -> Self {
        Self { message: error.to_string(), source: error.source().map(|source| Box::new(Self::of(source))) }
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl StdError for Messages {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.source.as_deref().map(|source| source as _)
    }
}
