//! Makes sure that a scope which was opened is shut down.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::body::{Body, Bytes};
use di_core::__private::{Eventually, Realm};
use di_core::Error;
use http_body::{Frame, SizeHint};
use tokio::runtime::Handle;

use crate::connection::InFlight;
use crate::failure::report;
use crate::settle;

/// If it is dropped before [`close`](Self::close) has finished, a task of its own finishes the shutdown.
pub struct OpenScope<S: Realm> {
    scope: S,
    is_closed: bool,
    in_flight: Option<InFlight>,
}

impl<S: Realm> OpenScope<S> {
    pub async fn open(opening: Eventually<'static, S>, in_flight: Option<InFlight>) -> Result<Self, Error> {
        let guarded = move |scope| Self { scope, is_closed: false, in_flight };
        match opening {
            Eventually::Now(scope) => scope.map(guarded),
            // A dropped `build()` couldn't run async `shutdown` methods, so it goes on even if the request doesn't.
            Eventually::Later(scope) => {
                tokio::spawn(async move { scope.await.map(guarded) }).await.map_err(Error::new)?
            }
        }
    }

    pub fn scope(&self) -> &S {
        &self.scope
    }

    pub async fn close(mut self) -> Result<(), Error> {
        let result = settle(self.scope.shut_down()).await;
        self.is_closed = true;
        result
    }

    /// Keeps the scope open for an upgraded connection. Only [`serve`](crate::serve) knows when that ends.
    pub fn close_with_connection(self) {
        match self.in_flight.clone() {
            Some(connection) => connection.keep(Box::new(self)),
            None => report(format_args!(
                "a request's scope is shut down under its upgraded connection; to keep it open, use `di_axum::serve`"
            )),
        }
    }

    /// Keeps the scope open until this body has been sent or abandoned.
    pub fn close_after(self, body: Body) -> Body {
        Body::new(ScopedBody { body, scope: Some(Box::new(self)) })
    }
}

impl<S: Realm> Drop for OpenScope<S> {
    fn drop(&mut self) {
        if self.is_closed {
            return;
        }
        let Ok(runtime) = Handle::try_current() else {
            return report(format_args!("a scope was dropped outside the runtime, so it was not shut down"));
        };
        let (scope, in_flight) = (self.scope.clone(), self.in_flight.take());
        runtime.spawn(async move {
            if let Err(error) = settle(scope.shut_down()).await {
                report(format_args!("{error:?}"));
            }
            drop((scope, in_flight));
        });
    }
}

struct ScopedBody<S: Realm> {
    body: Body,
    scope: Option<Box<OpenScope<S>>>,
}

impl<S: Realm> http_body::Body for ScopedBody<S> {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(cx));
        if frame.is_none() {
            self.scope = None;
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
