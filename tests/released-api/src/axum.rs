//! The released API of `di-axum`.

use std::fmt::{Debug, Display};
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{FromRequestParts, OptionalFromRequestParts, Request};
use axum::response::{IntoResponse, Response};
use di_axum::{AsContainer, Inject, ScopeLayer, ScopeService, Serve, ServiceFailure};
use di_core::__private::{Provides, Realm, Root, ScopeInit};
use di_core::Error;
use tokio::net::TcpListener;
use tower_layer::Layer;
use tower_service::Service;

type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

implements! {
    ServiceFailure: Send, Sync, Unpin, Debug, From<Error>, Display, std::error::Error, IntoResponse;
}

// `Root`, `Realm`, `ScopeInit` and `Provides` are no API. Here they stand for any generated container or scope.
struct State<C, Rest>(C, Rest);

impl<C: Root, Rest: Send + Sync> AsContainer for State<C, Rest> {
    type Container = C;

    fn as_container(&self) -> &C {
        &self.0
    }
}

fn as_container<C: Root>(state: &dyn AsContainer<Container = C>) -> &C {
    state.as_container()
}
implements! {
    C: AsContainer<Container = C> where [C: Root];
    S: Send, Sync where [S: AsContainer];
}

implements! {
    Inject<T>: Send, Sync where [T: Sync + Send + ?Sized];
    Inject<T>: Unpin, Deref<Target = T>, Clone where [T: ?Sized];
    Inject<T>: UnwindSafe, RefUnwindSafe where [T: RefUnwindSafe + ?Sized];
    Inject<T>: FromRequestParts<S, Rejection = ServiceFailure>
        where [T: ?Sized + Send + Sync, S: AsContainer<Container: Provides<T, Output = Arc<T>>>];
    Inject<T>: OptionalFromRequestParts<S, Rejection = ServiceFailure>
        where [T: ?Sized + Send + Sync, S: AsContainer<Container: Provides<T, Output: Send>>];
    Inject<T>: Debug where [T: ?Sized + Debug];
}
fn inject_field<T: ?Sized>(Inject(service): Inject<T>) -> Inject<T> {
    Inject::<T>(service as Arc<T>)
}

methods! {
    impl<Scope> ScopeLayer<Scope> where [Scope: Realm] {
        fn new<C, Init>(container: &C, begin: impl Fn(&C, &Request) -> Init + Send + Sync + 'static) -> Self
            where [C: Root, Init: ScopeInit<Scope = Scope>];
    }
}
implements! {
    ScopeLayer<Scope>: Send, Sync, Unpin, Debug where [Scope];
    ScopeLayer<Scope>: Clone where [Scope: Clone];
    ScopeLayer<Scope>: Layer<Inner, Service = ScopeService<Scope, Inner>> where [Scope: Realm, Inner];
}

implements! {
    ScopeService<Scope, Inner>: Send where [Scope, Inner: Send];
    ScopeService<Scope, Inner>: Sync where [Scope, Inner: Sync];
    ScopeService<Scope, Inner>: Unpin where [Scope, Inner: Unpin];
    ScopeService<Scope, Inner>: Clone where [Scope: Clone, Inner: Clone];
    ScopeService<Scope, Inner>: Debug where [Scope: Debug, Inner: Debug];
    ScopeService<Scope, Inner>:
        Service<Request, Response = Response, Error = Inner::Error, Future = BoxFuture<Result<Response, Inner::Error>>>
        where [Scope: Realm, Inner: Service<Request, Response: IntoResponse, Future: Send> + Clone + Send + 'static];
}

methods! {
    impl<C> Serve<C> where [C: Root] {
        fn until(self, stop: impl Future<Output = ()> + Send + 'static) -> Self;
        fn grace_period(self, grace_period: Duration) -> Self;
    }
}
implements! {
    Serve<C>: Send where [C: Send];
    Serve<C>: Unpin where [C: Unpin];
    Serve<C>: IntoFuture<Output = std::io::Result<()>, IntoFuture = BoxFuture<std::io::Result<()>>> where [C: Root];
    Serve<C>: Debug where [C];
}

fn serve<C: Root>() -> fn(TcpListener, Router, C) -> Serve<C> {
    di_axum::serve::<C>
}
