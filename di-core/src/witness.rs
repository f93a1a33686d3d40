//! Has rustc check what the build script had to assume: that a result which is dropped is no future and no `Result`.
//!
//! A check fails by calling a deprecated method, since that shows a message of ours at the generated line, which ends
//! with the definition's place. An inherent method wins over a trait's wherever its bounds hold.

use std::future::IntoFuture;

/// Passes a value on, unless it is a future that nothing would poll.
#[doc(hidden)]
#[macro_export]
macro_rules! __di_no_future {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::witnesses::*;
        let value = $value;
        #[deny(deprecated)]
        let _ = || Witness(&value).if_future().is_finished().check_future();
        value
    }};
}

/// Drops a value, unless it is a future or a `Result`.
#[doc(hidden)]
#[macro_export]
macro_rules! __di_discard_checked {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::__private::witnesses::*;
        let value = $crate::__di_no_future!($value);
        #[deny(deprecated)]
        let _ = || Witness(&value).check_result();
    }};
}

/// A value whose type is to be told.
pub struct Witness<'a, T>(pub &'a T);

impl<'a, T: IntoFuture> Witness<'a, T> {
    /// The value itself.
    pub fn if_future(&self) -> &'a T {
        self.0
    }
}

impl<T, E> Witness<'_, Result<T, E>> {
    /// Fails the build.
    #[deprecated(note = "this call returns a `Result`, whose error would be lost; \
                         give it a `signature` that says so, like 'fn(&self) -> Result<(), Error>'")]
    pub fn check_result(&self) {}
}

/// Any value that an inherent method of [`Witness`] isn't for.
pub trait Harmless {
    /// Something that passes the check for futures.
    fn if_future(&self) -> NoFuture {
        NoFuture
    }

    /// Passes.
    fn check_result(&self) {}
}

impl<T> Harmless for Witness<'_, T> {}

/// Stands for a value that is no future.
pub struct NoFuture;

impl NoFuture {
    /// As a task's handle would answer.
    pub fn is_finished(&self) -> bool {
        true
    }
}

/// Any future. A task's handle has a method of this name itself, and may be dropped, since its task is running.
pub trait NoHandle {
    /// Something that fails the check.
    fn is_finished(&self) -> Unpolled {
        Unpolled
    }
}

impl<T: IntoFuture> NoHandle for T {}

/// Stands for a future that does nothing unless it is polled.
pub struct Unpolled;

impl Unpolled {
    /// Fails the build.
    #[deprecated(note = "this call returns a future, which would be dropped before it has run; \
                         give it a `signature` that says so, like 'async fn(&self)'")]
    pub fn check_future(self) {}
}

/// The answer of a task's handle.
pub trait Running: Sized {
    /// Passes.
    fn check_future(self) {}
}

impl Running for bool {}
