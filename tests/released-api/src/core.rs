//! The released API of `di-core`.

use std::fmt::{Debug, Display};
use std::sync::Arc;

use di_core::{AsyncLazy, AsyncLocator, AsyncProvider, Error, Lazy, Locator, Provider, Scoped};

methods! {
    impl Error {
        fn new(source: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self;
        fn service(&self) -> Option<&str>;
        fn path(&self) -> &[&str];
        fn others(&self) -> &[Error];
    }
}
implements! {
    Error: Send, Sync, Unpin, Display, Debug, std::error::Error;
}

methods! {
    impl<T> AsyncLazy<T> where [T: ?Sized + Send + Sync + 'static] {
        fn new<F>(build: impl Fn() -> F + Send + Sync + 'static) -> Self
            where [F: Future<Output = Result<Arc<T>, Error>> + Send + 'static];
    }
    impl<T> AsyncLazy<T> where [T: ?Sized] {
        fn get(&self) -> impl Future<Output = Result<Arc<T>, Error>>;
    }
}
implements! {
    AsyncLazy<T>: Send, Sync, Unpin, Clone, Debug where [T: ?Sized];
    AsyncLazy<T>: From<Arc<T>> where [T: ?Sized + Send + Sync + 'static];
}

methods! {
    impl<T> AsyncLocator<T> where [T: ?Sized] {
        fn get(&self, key: &str) -> impl Future<Output = Result<Arc<T>, Error>>;
        fn keys(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone + Send + Sync + Unpin;
        fn has(&self, key: &str) -> bool;
    }
}
implements! {
    AsyncLocator<T>: Send, Sync, Unpin, Default, Clone, Debug where [T: ?Sized];
    AsyncLocator<T>: FromIterator<(K, S)> where [T: ?Sized, K: Into<String>, S: Into<AsyncLazy<T>>];
}

methods! {
    impl<T> AsyncProvider<T> {
        fn new<F>(make: impl Fn() -> F + Send + Sync + 'static) -> Self
            where [F: Future<Output = Result<T, Error>> + Send + 'static];
        fn get(&self) -> impl Future<Output = Result<T, Error>>;
    }
}
implements! {
    AsyncProvider<T>: Send, Sync, Unpin, Clone, Debug where [T];
}

methods! {
    impl<T> Lazy<T> where [T: ?Sized + Send + Sync + 'static] {
        fn new(build: impl Fn() -> Result<Arc<T>, Error> + Send + Sync + 'static) -> Self;
    }
    impl<T> Lazy<T> where [T: ?Sized] {
        fn get(&self) -> Result<Arc<T>, Error>;
    }
}
implements! {
    Lazy<T>: Send, Sync, Unpin, Clone, Debug where [T: ?Sized];
    Lazy<T>: From<Arc<T>> where [T: ?Sized + Send + Sync + 'static];
}

methods! {
    impl<T> Locator<T> where [T: ?Sized] {
        fn get(&self, key: &str) -> Result<Arc<T>, Error>;
        fn keys(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone + Send + Sync + Unpin;
        fn has(&self, key: &str) -> bool;
    }
}
implements! {
    Locator<T>: Send, Sync, Unpin, Default, Clone, Debug where [T: ?Sized];
    Locator<T>: FromIterator<(K, S)> where [T: ?Sized, K: Into<String>, S: Into<Lazy<T>>];
}

methods! {
    impl<T> Provider<T> {
        fn new(make: impl Fn() -> Result<T, Error> + Send + Sync + 'static) -> Self;
        fn get(&self) -> Result<T, Error>;
    }
}
implements! {
    Provider<T>: Send, Sync, Unpin, Clone, Debug where [T];
}

methods! {
    impl<T> Scoped<T> where [T: ?Sized + Send + Sync + 'static] {
        fn new(build: impl Fn() -> Result<Arc<T>, Error> + Send + Sync + 'static) -> Self;
    }
    impl<T> Scoped<T> where [T: ?Sized] {
        fn run<R>(&self, job: impl FnOnce(Arc<T>) -> R) -> Result<R, Error>;
        fn run_async<F>(&self, job: impl FnOnce(Arc<T>) -> F) -> impl Future<Output = Result<F::Output, Error>>
            where [F: Future];
    }
}
implements! {
    Scoped<T>: Send, Sync, Unpin, Clone, Debug where [T: ?Sized];
}

mod unnamed {
    di_core::include_container!();
    const _: fn() -> ContainerInit = Container::init;
}

mod named {
    di_core::include_container!("named");
    const _: fn() -> ContainerInit = Container::init;
}

#[derive(di_core::Injectable)]
#[di(public)]
struct Derived;

// A handler that awaits a handle must stay `Send`.
methods! {
    impl<T> AsyncLazy<T> where [T: ?Sized + Send + Sync] {
        fn get(&self) -> impl Send;
    }
    impl<T> AsyncLocator<T> where [T: ?Sized + Send + Sync] {
        fn get(&self, key: &str) -> impl Send;
    }
    impl<T> AsyncProvider<T> where [T: Send] {
        fn get(&self) -> impl Send;
    }
    impl<T> Scoped<T> where [T: ?Sized + Send + Sync] {
        fn run_async<F>(&self, job: impl FnOnce(Arc<T>) -> F + Send) -> impl Send
            where [F: Future<Output: Send> + Send];
    }
}
