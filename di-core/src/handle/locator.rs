use std::borrow::Cow;
use std::sync::Arc;

use super::{AsyncLazy, Lazy, clone_and_debug};
use crate::Error;

/// A fixed set of services, each built when it is first asked for by its key.
///
/// A unit test collects one from keys and `Arc`s or [`Lazy`] handles:
///
/// ```
/// use std::sync::Arc;
///
/// let numbers: di_core::Locator<u8> = [("one", Arc::new(1)), ("two", Arc::new(2))].into_iter().collect();
/// assert_eq!(*numbers.get("two")?, 2);
/// assert_eq!(numbers.keys().collect::<Vec<_>>(), ["one", "two"]);
/// # Ok::<(), di_core::Error>(())
/// ```
pub struct Locator<T: ?Sized>(Arc<Table<Lazy<T>>>);

impl<T: ?Sized> Locator<T> {
    /// The service with this key, built now if need be.
    ///
    /// # Errors
    ///
    /// There is no such key, or as for [`Lazy::get`].
    pub fn get(&self, key: &str) -> Result<Arc<T>, Error> {
        self.0.require(key)?.get()
    }
}

/// A [`Locator`] of async services.
pub struct AsyncLocator<T: ?Sized>(Arc<Table<AsyncLazy<T>>>);

impl<T: ?Sized> AsyncLocator<T> {
    /// The service with this key, built now if need be.
    ///
    /// # Errors
    ///
    /// There is no such key, or as for [`Lazy::get`].
    pub async fn get(&self, key: &str) -> Result<Arc<T>, Error> {
        self.0.require(key)?.get().await
    }
}

macro_rules! locator {
    ($locator:ident of $lazy:ident, made by $function:ident) => {
        impl<T: ?Sized> $locator<T> {
            /// The keys, highest priority first. Nothing is built.
            pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
                self.0.entries.iter().map(|(key, _)| &**key)
            }

            /// Whether there is a service with this key. Nothing is built.
            pub fn has(&self, key: &str) -> bool {
                self.0.find(key).is_some()
            }
        }

        impl<T: ?Sized, K: Into<String>, S: Into<$lazy<T>>> FromIterator<(K, S)> for $locator<T> {
            fn from_iter<I: IntoIterator<Item = (K, S)>>(services: I) -> Self {
                Self(Table::new(services.into_iter().map(|(key, service)| (Cow::Owned(key.into()), service.into()))))
            }
        }

        impl<T: ?Sized> Default for $locator<T> {
            fn default() -> Self {
                $function(Vec::new())
            }
        }

        clone_and_debug!($locator: ?Sized);

        /// A locator from a container.
        pub fn $function<T: ?Sized>(services: Vec<(&'static str, $lazy<T>)>) -> $locator<T> {
            $locator(Table::new(services.into_iter().map(|(key, service)| (Cow::Borrowed(key), service))))
        }
    };
}

locator!(Locator of Lazy, made by locator);
locator!(AsyncLocator of AsyncLazy, made by async_locator);

struct Table<H> {
    entries: Vec<(Cow<'static, str>, H)>,
    /// Positions in `entries`, in the order of their keys.
    sorted: Vec<usize>,
}

impl<H> Table<H> {
    fn new(entries: impl Iterator<Item = (Cow<'static, str>, H)>) -> Arc<Self> {
        let entries: Vec<_> = entries.collect();
        let mut sorted: Vec<usize> = (0..entries.len()).collect();
        sorted.sort_by_key(|&position| &entries[position].0);
        Arc::new(Self { entries, sorted })
    }

    fn find(&self, key: &str) -> Option<&H> {
        let found = self.sorted.binary_search_by_key(&key, |&position| &self.entries[position].0).ok()?;
        Some(&self.entries[self.sorted[found]].1)
    }

    fn require(&self, key: &str) -> Result<&H, Error> {
        self.find(key).ok_or_else(|| {
            let keys: Vec<&str> = self.entries.iter().map(|(key, _)| &**key).collect();
            let known =
                if keys.is_empty() { "it is empty".to_owned() } else { format!("it has `{}`", keys.join("`, `")) };
            Error::refused(format!("the locator has no service with the key `{key}`; {known}"))
        })
    }
}
