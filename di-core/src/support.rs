//! Small pieces that keep generated code short.

use std::future::poll_fn;
use std::pin::pin;
pub use std::sync::{Arc, Weak};

use crate::Error;
use crate::future::{BoxFuture, boxed};
use crate::roll_call::watched;
use crate::trace::{Phase, enter, instrument};

/// The result of everything in a container that can fail.
pub type Outcome<T> = Result<T, Error>;

/// Whether this crate can run what that version of `di-build` generated.
pub const fn has_version(version: &str) -> bool {
    let (mut ours, mut theirs) = (env!("CARGO_PKG_VERSION").as_bytes(), version.as_bytes());
    while let ([a, our_rest @ ..], [b, their_rest @ ..]) = (ours, theirs) {
        if *a != *b {
            return false;
        }
        (ours, theirs) = (our_rest, their_rest);
    }
    ours.is_empty() && theirs.is_empty()
}

/// `Arc::new`, with the bound stated here so that rustc reports a breach at the service's own line.
#[inline]
pub fn share<T: Send + Sync + 'static>(service: T) -> Arc<T> {
    Arc::new(service)
}

/// Moves a boxed service into an `Arc`.
#[inline]
pub fn share_boxed<T: ?Sized>(service: Box<T>) -> Arc<T> {
    service.into()
}

/// Converts a service that may be absent.
#[inline]
pub fn if_present<'a, T, U>(service: &'a Option<T>, convert: impl FnOnce(&'a T) -> U) -> Option<U> {
    service.as_ref().map(convert)
}

/// Drops the result of a call, whatever its type.
#[inline]
pub fn discard<T>(_: T) {}

/// Makes whichever collection the parameter has.
pub fn collect<T, C: FromIterator<T>, const N: usize>(items: [T; N]) -> C {
    items.into_iter().collect()
}

/// Runs the code of the service `id` in its span, and adds the id to an error's path.
#[inline]
pub fn attempt<T>(phase: Phase, id: &'static str, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let _span = enter(phase, id);
    work().map_err(|error| blame(error, phase, id))
}

/// The async twin of [`attempt`].
pub fn attempt_async<'a, T: 'a>(
    phase: Phase,
    id: &'static str,
    work: impl Future<Output = Outcome<T>> + Send + 'a,
) -> BoxFuture<'a, T> {
    boxed(instrument(phase, id, async move {
        let mut work = pin!(work);
        let outcome = poll_fn(|context| watched(phase, id, || work.as_mut().poll(context))).await;
        outcome.map_err(|error| blame(error, phase, id))
    }))
}

/// Says of an error which service it is from, and what the container was doing.
#[cold]
pub fn blame(error: Error, phase: Phase, id: &'static str) -> Error {
    match phase {
        Phase::Construct => error,
        Phase::Start => error.during("start"),
        Phase::Run => error.during("run"),
        Phase::Shutdown => error.during("shut down"),
    }
    .within(id)
}

/// The error of a failed `build()`, with those of the shutdown that followed.
pub fn after_cleanup(error: Error, cleanup: Outcome<()>) -> Error {
    cleanup.err().into_iter().fold(error, Error::and)
}

/// `Ok` if there is no error, else the first with the others attached.
pub fn gather(errors: Vec<Error>) -> Outcome<()> {
    Error::gather(errors)
}

/// The error of a worker that has panicked.
pub fn panicked(id: &'static str, payload: &(dyn std::any::Any + Send)) -> Error {
    blame(Error::panicked(payload), Phase::Run, id)
}

/// Fails for each `(id, method, is_missing)` that is missing.
pub fn require_synthetic(services: &[(&'static str, &str, bool)]) -> Outcome<()> {
    let missing = services.iter().filter(|(.., is_missing)| *is_missing);
    Error::gather(missing.map(|(id, method, _)| {
        Error::refused(format!("it is synthetic, so pass it with `.{method}(…)` before `build()`")).within(id)
    }))
}

/// Implemented for each trait that a container binds.
#[diagnostic::on_unimplemented(
    message = "`{T}` is not a shared trait binding of this container",
    note = "`replace` needs an alias such as `dyn Trait: '@service'` that is public or used, and leads to a shared service",
    note = "a scoped trait is replaced when its scope is opened: `request_scope().replace(…)`",
    note = "to stand in for a concrete public service, use `with_<id>`"
)]
pub trait Replace<T: ?Sized> {
    /// Stands in for the binding.
    fn stand_in(&mut self, service: Arc<T>);
}

/// `<[(); N] as Unknown>::Type` is an error type if `N` failed to compile, and rustc then stays silent about its uses.
pub trait Unknown {
    /// Never a real type where it is used.
    type Type;
}

impl Unknown for [(); 0] {
    type Type = ();
}
