use std::any::type_name;
use std::error::Error as StdError;
use std::fmt;

type Cause = Box<dyn StdError + Send + Sync>;

/// A listener failed, or couldn't be built. Its [`source`](StdError::source) is the listener's own error.
///
/// `Debug` reads like `Display`, so `main` can return it. `?` also turns it into a [`di_core::Error`].
pub struct Error(Box<Details>);

struct Details {
    listener: &'static str,
    event: &'static str,
    cause: Cause,
}

impl Error {
    #[cold]
    pub(super) fn new<E>(listener: &'static str, cause: Cause) -> Self {
        Self(Box::new(Details { listener, event: type_name::<E>(), cause }))
    }

    /// The listener's id.
    pub fn listener(&self) -> &str {
        self.0.listener
    }

    /// The listener's own error.
    pub fn into_source(self) -> Box<dyn StdError + Send + Sync> {
        self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { listener, event, cause } = &*self.0;
        write!(f, "the listener `{listener}` failed on `{event}`: {cause}")
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&*self.0.cause)
    }
}

impl From<Error> for di_core::Error {
    fn from(error: Error) -> Self {
        Self::new(error)
    }
}
