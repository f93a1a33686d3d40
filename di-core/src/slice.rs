//! Builds a named few of a container's services with what they need, and nothing else.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::by_type::{Realm, Root};
use crate::deadline::until;
use crate::future::{BoxFuture, Eventually, boxed};
use crate::shutdown::{Hooks, supervise};
use crate::support::{Outcome, after_cleanup};
use crate::worker::Worker;
use crate::{Error, Stop};

/// The `ContainerInit` of a container that has [slices](Slice). Only generated code implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the builder of a container with slices",
    note = "pass `Container::init()`, without calling `build()`",
    note = "the build script must add the bundle that makes them, such as `di_console::ConsoleBundle`"
)]
pub trait Sliceable: Sized + Send + 'static {
    /// A new `Container::init()`.
    fn init() -> Self;

    /// Its `check_settings()`, which covers every slice.
    ///
    /// # Errors
    ///
    /// Every fault of the settings and the variables.
    fn check_settings(self) -> Result<String, Error>;

    #[doc(hidden)]
    const SLICES: &[SliceWiring];

    /// Builds and starts the eager services of the slice at this position.
    #[doc(hidden)]
    fn open(self, position: usize, give_up: Stop) -> BoxFuture<'static, Arc<dyn Sliced>>;
}

/// What `build()` must know of one slice.
pub struct SliceWiring {
    /// As its tags have it.
    pub name: &'static str,
    /// The nodes of its members, and of the `Stop`.
    pub roots: &'static [usize],
    /// Whether any of those may come to read the settings.
    pub has_settings: bool,
}

/// An `Option<Arc<T>>`, which is `None` if a `select` has left the service out.
pub type Member = Box<dyn Any + Send + Sync>;

/// The services of a container with slices.
pub trait Sliced: Send + Sync {
    /// Builds the members of the slice at this position.
    fn members(&self, position: usize) -> BoxFuture<'_, Vec<Member>>;

    /// As for [`Root`].
    fn own_stop(&self) -> Option<&Arc<Stop>> {
        None
    }

    /// As for [`Root`].
    fn take_workers(&self) -> Outcome<Vec<Worker>> {
        Ok(Vec::new())
    }

    /// As for [`Root`].
    fn hooks(&self) -> Option<&(dyn Hooks + Sync)> {
        None
    }
}

/// Erases the type of a member.
pub fn member<T: ?Sized + Send + Sync + 'static>(service: Option<Arc<T>>) -> Member {
    Box::new(service)
}

/// The services that have the tag `container.slice` with one `slice: name`, and what they need.
///
/// No other service is built, eager or not, and no other variable is read. The settings are loaded only if the slice
/// uses them. `di_tokio::run` takes it as it takes a container, and runs the workers that are in it.
#[derive(Clone)]
pub struct Slice {
    members: Arc<[Member]>,
    stop: Arc<Stop>,
    services: Arc<dyn Sliced>,
}

impl Slice {
    /// Builds the slice of this name, unless `give_up` is requested first.
    ///
    /// # Errors
    ///
    /// There is no such slice, or as for `build_until`. What was built by then is shut down.
    pub async fn build<I: Sliceable>(init: I, name: &str, give_up: &Stop) -> Result<Self, Error> {
        let position = I::SLICES.iter().position(|slice| slice.name == name);
        let position = position.ok_or_else(|| Error::refused(format!("the container has no slice `{name}`")))?;
        let services = init.open(position, give_up.clone()).await?;
        let stop = services.own_stop().cloned().unwrap_or_default();

        let mut members = Vec::new();
        let construction = async { services.members(position).await.map(|built| members = built) };
        let outcome = until(give_up.requested(), construction).await;
        let slice = Self { members: members.into(), stop, services };
        match outcome {
            Ok(()) => Ok(slice),
            Err(error) => {
                // The error says why they never ran.
                drop(slice.services.take_workers());
                Err(after_cleanup(error, slice.shutdown().await))
            }
        }
    }

    /// Its members of this type, the highest `priority` first.
    pub fn services<T: ?Sized + 'static>(&self) -> impl Iterator<Item = &Arc<T>> {
        self.members.iter().filter_map(|member| member.downcast_ref::<Option<Arc<T>>>()?.as_ref())
    }

    /// The container's `Stop`.
    pub fn stop(&self) -> &Stop {
        &self.stop
    }

    /// Calls the `shutdown` method of each service that was built, dependents first.
    ///
    /// # Errors
    ///
    /// Those of all methods that failed or panicked.
    pub async fn shutdown(&self) -> Result<(), Error> {
        self.stop.request();
        let Some(hooks) = self.services.hooks() else { return Ok(()) };
        supervise(hooks).await
    }
}

impl fmt::Debug for Slice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slice").finish_non_exhaustive()
    }
}

impl Realm for Slice {
    fn shut_down(&self) -> Eventually<'_, ()> {
        Eventually::Later(boxed(self.shutdown()))
    }
}

impl Root for Slice {
    fn own_stop(&self) -> Option<&Arc<Stop>> {
        Some(&self.stop)
    }

    fn take_workers(&self) -> Outcome<Vec<Worker>> {
        self.services.take_workers()
    }

    fn hooks(&self) -> Option<&(dyn Hooks + Sync)> {
        self.services.hooks()
    }
}
