use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::body::HttpBody;
use axum::extract::Request;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use di_core::__private::{Eventually, Realm, Root, ScopeInit};
use tower_layer::Layer;
use tower_service::Service;

use crate::ServiceFailure;
use crate::open_scope::OpenScope;

/// Gives each request a scope, whose services [`Inject`](crate::Inject) can then extract.
///
/// The scope itself is an `Extension<RequestScope>`. It is shut down exactly once:
///
/// | The request ends with | The scope is shut down |
/// | --- | --- |
/// | A response of known length, whatever its status | Before it is sent. A failure turns it into a 500 |
/// | A streamed response | After its body. A failure is logged |
/// | An upgrade, as to a WebSocket | When the connection ends, if [`serve`](crate::serve) runs it. A failure is logged |
/// | A panic, a timeout or a dropped connection | In a task of its own. A failure is logged |
///
/// [`serve`](crate::serve) waits for all of these before it shuts the container down.
#[derive(Clone)]
pub struct ScopeLayer<Scope>(Arc<Open<Scope>>);

type Open<Scope> = dyn Fn(&Request) -> Eventually<'static, Scope> + Send + Sync;

impl<Scope: Realm> ScopeLayer<Scope> {
    /// `begin` returns the scope's builder, with any synthetic services passed in. Without any, it is
    /// `|container, _| container.request_scope()`.
    pub fn new<C, Init>(container: &C, begin: impl Fn(&C, &Request) -> Init + Send + Sync + 'static) -> Self
    where
        C: Root,
        Init: ScopeInit<Scope = Scope>,
    {
        let container = container.clone();
        Self(Arc::new(move |request| begin(&container, request).open()))
    }
}

impl<Scope: Realm, Inner> Layer<Inner> for ScopeLayer<Scope> {
    type Service = ScopeService<Scope, Inner>;

    fn layer(&self, inner: Inner) -> Self::Service {
        ScopeService { layer: self.clone(), inner }
    }
}

impl<Scope> fmt::Debug for ScopeLayer<Scope> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScopeLayer").finish_non_exhaustive()
    }
}

/// The service that a [`ScopeLayer`] makes.
#[derive(Clone, Debug)]
pub struct ScopeService<Scope, Inner> {
    layer: ScopeLayer<Scope>,
    inner: Inner,
}

impl<Scope, Inner> Service<Request> for ScopeService<Scope, Inner>
where
    Scope: Realm,
    Inner: Service<Request, Response: IntoResponse, Future: Send> + Clone + Send + 'static,
{
    type Response = Response;
    type Error = Inner::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Response, Inner::Error>> + Send>>;

    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), Inner::Error>> {
        self.inner.poll_ready(cx)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        // It is this instance that is ready, and a clone may not be.
        let spare = self.clone();
        let Self { layer, mut inner } = std::mem::replace(self, spare);
        Box::pin(async move {
            let open = match OpenScope::open((layer.0)(&request), request.extensions().get().cloned()).await {
                Ok(open) => open,
                Err(error) => return Ok(ServiceFailure::from(error).into_response()),
            };
            request.extensions_mut().insert(open.scope().clone());
            let is_connect = request.method() == Method::CONNECT;
            let response = inner.call(request).await?.into_response();
            if response.status() == StatusCode::SWITCHING_PROTOCOLS || (is_connect && response.status().is_success()) {
                open.close_with_connection();
                return Ok(response);
            }
            if response.body().size_hint().exact().is_none() {
                return Ok(response.map(|body| open.close_after(body)));
            }
            Ok(open.close().await.map_or_else(|error| ServiceFailure::from(error).into_response(), |()| response))
        })
    }
}
