//! The run-time half of a dependency-injection container that is checked and generated at build time.
//!
//! `di-build` writes the container from a build script, and [`include_container!`] brings it into your crate. This
//! crate has what your own code names: the [`Injectable`] derive, [`#[factory]`](factory), the handles ([`Lazy`],
//! [`Provider`], [`Assisted`], [`Locator`], their async twins and [`Scoped`]), [`Stop`] and [`Error`].

mod by_id;
mod by_type;
mod cycle;
mod deadline;
mod error;
mod failure;
mod future;
mod handle;
mod include;
mod input;
mod part;
mod roll_call;
mod settings;
mod setup;
mod shutdown;
mod slice;
mod slot;
mod stop;
mod support;
mod sync;
mod trace;
mod wiring;
mod witness;
mod worker;

/// Lets the container build a struct from its fields, and lets `resource:` find it.
///
/// ```
/// use std::sync::{Arc, atomic::AtomicUsize};
///
/// pub trait Filter: Send + Sync {}
///
/// #[derive(di_core::Injectable)]
/// #[di(public)]
/// pub struct Newsletter {
///     #[di(tagged = "filter")]
///     filters: Vec<Arc<dyn Filter>>,
///     #[di(value = "%sender%")]
///     sender: String,
///     #[di(default)]
///     sent: AtomicUsize,
/// }
/// ```
///
/// A field without an attribute is autowired by its type. A service file overrides any attribute.
///
/// | On a field | The field gets |
/// | --- | --- |
/// | `service = "id"` | That service; `"?id"` allows it to be absent |
/// | `value = "text with %parameters%"` | That value, converted to the field's type |
/// | `tagged = "name"`, with an optional `index_by = "key"` | The services with that tag |
/// | `assisted` | An argument from the caller of an [`Assisted`]. The service is then not shared |
/// | `default`, `default = expr` | `Default::default()`, or the expression |
///
/// | On the type | Meaning |
/// | --- | --- |
/// | `id = "…"` | The service's id, in place of the type's path |
/// | `public` | The container gets an accessor for it |
/// | `shared = false` | Each use gets a new instance |
/// | `eager` | It is built in `build()` |
/// | `scope = "…"` | It lives in that scope |
/// | `provides = dyn Trait` | It is what `dyn Trait` stands for. May repeat |
/// | `provides = impl Trait` | It is what a type parameter with that bound stands for. May repeat |
/// | `tag("name", key = value)` | Adds a tag. May repeat |
/// | `decorates = "id"`, `decoration_priority = 1` | It wraps that service |
/// | `when = "dev"` | `resource:` registers it only in that environment. May repeat |
/// | `start = "method"`, `shutdown = "method"` | Methods that `build()` and `shutdown()` call |
/// | `run = "method"` | It is a worker, and `di_tokio::run` calls that method |
/// | `entry = "name"` | Among the named containers, only that one has it for its own sake. May repeat |
/// | `settings(files = ["app.toml"], env_prefix = "APP")` | `build()` loads it. The type also derives `di_config::Config` |
/// | `crate = path` | Where this crate is re-exported |
pub use di_derive::Injectable;
/// Makes what a function returns a service, and lets `resource:` find it.
///
/// ```
/// use std::sync::mpsc::{Receiver, Sender, channel};
///
/// #[di_core::factory(eager)]
/// fn log(#[di(value = "%log_path%")] path: &str) -> std::io::Result<std::fs::File> {
///     std::fs::File::create(path)
/// }
///
/// #[di_core::factory(split)]
/// fn jobs() -> (Sender<String>, Receiver<String>) {
///     channel()
/// }
/// ```
///
/// It goes on a free function, or on an associated one without `self`, which may be `async` and may fail. The service's
/// id is its type, unless `id` gives one. The function stays callable by hand.
///
/// It takes the options that [`Injectable`] has for a type, and `split`, which makes each element of a returned tuple a
/// service. Its parameters take those of a field, but for `default`.
pub use di_derive::factory;
pub use error::Error;
pub use handle::{Assisted, AsyncAssisted, AsyncLazy, AsyncLocator, AsyncProvider, Lazy, Locator, Provider, Scoped};
pub use slice::{Slice, Sliceable};
pub use stop::Stop;

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use di_env::Sources as EnvSources;
    pub use di_env::text::of_duration;

    pub use crate::by_id::{Request, if_built, needs_arguments, needs_await};
    pub use crate::by_type::{Provides, Realm, Root, ScopeInit};
    pub use crate::cycle::{Building, Cycle};
    pub use crate::deadline::until;
    pub use crate::error::Error;
    pub use crate::future::{BoxFuture, Eventually, all, at_once, boxed, deliver, delivered, step, step_if};
    pub use crate::handle::{
        assisted, async_assisted, async_lazy, async_locator, async_provider, lazy, locator, provider, scoped,
    };
    pub use crate::input::{Data, Input, Misfit, Purpose, Recipe, convert, fits, limits, parsed, processors};
    pub use crate::part::Part;
    pub use crate::settings::{AllSettings, Settings, settings_in};
    pub use crate::setup::Setup;
    pub use crate::shutdown::*;
    pub use crate::slice::{Member, SliceWiring, Sliceable, Sliced, member};
    pub use crate::slot::{AsyncSlot, Early, Lookup, Slot, TrySlot};
    pub use crate::stop::Stop;
    pub use crate::support::*;
    pub use crate::trace::{Phase, enter, instrument};
    pub use crate::wiring::{Choice, Node, Role, Wiring};
    pub use crate::worker::{Exclusive, Work, Worker, Workers};
    pub use crate::{
        __di_discard_checked as discard_checked, __di_failure as failure, __di_if_result as if_result,
        __di_no_future as no_future,
    };

    /// The checks that `discard_checked!` and `no_future!` choose from.
    pub mod witnesses {
        pub use crate::witness::*;
    }

    /// The conversions that `failure!` chooses from.
    pub mod failures {
        pub use crate::failure::*;
    }
}
