//! Runs a server, and stops it in order: the listener, the requests, their scopes, the container.
//!
//! `axum::serve` can't do this, since it neither ends a connection that overstays nor knows of scopes.

use std::net::SocketAddr;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, io};

use axum::Router;
use axum::extract::{ConnectInfo, Request};
use axum::serve::Listener;
use di_core::__private::Root;
use hyper::body::Incoming;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto::Builder;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::timeout;
use tower_service::Service;

use crate::failure::report;
use crate::settle;
use crate::signal::stop_signal;

type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// Serves `router` until SIGTERM or Ctrl-C. Then it stops listening, waits for the requests and their scopes, and
/// shuts `container` down.
///
/// Each request has a `ConnectInfo<SocketAddr>`. Awaiting the result fails if the signals can't be caught, or with a
/// [`di_core::Error`] inside if a `shutdown` method of the container fails.
pub fn serve<C: Root>(listener: TcpListener, router: Router, container: C) -> Serve<C> {
    Serve { listener, router, container, stop: None, grace_period: Duration::from_secs(10) }
}

/// A server that [`serve`] has prepared.
#[must_use = "nothing is served until this is awaited"]
pub struct Serve<C> {
    listener: TcpListener,
    router: Router,
    container: C,
    stop: Option<BoxFuture<()>>,
    grace_period: Duration,
}

impl<C: Root> Serve<C> {
    /// Stops when this future ends, and leaves the signals alone.
    pub fn until(self, stop: impl Future<Output = ()> + Send + 'static) -> Self {
        Self { stop: Some(Box::pin(stop)), ..self }
    }

    /// How long requests may go on after the stop: 10 seconds, unless set. Those that take longer are dropped, and
    /// their scopes get as long again to shut down.
    pub fn grace_period(self, grace_period: Duration) -> Self {
        Self { grace_period, ..self }
    }

    async fn run(self) -> io::Result<()> {
        let Self { mut listener, router, container, stop, grace_period } = self;
        let mut stop = match stop {
            Some(stop) => stop,
            None => Box::pin(stop_signal()?),
        };
        // This turns the handlers into services once, and not for each request.
        let router = router.with_state(());
        let stage = watch::Sender::new(Stage::Serving);
        tracing::info!(target: "di_axum", "listening on http://{}", listener.local_addr()?);
        loop {
            let (stream, peer) = tokio::select! {
                () = &mut stop => break,
                accepted = Listener::accept(&mut listener) => accepted,
            };
            tokio::spawn(connection(stream, peer, router.clone(), stage.subscribe()));
        }
        drop(listener);

        stage.send_replace(Stage::Finishing);
        if timeout(grace_period, stage.closed()).await.is_err() {
            report(format_args!("dropping the requests that didn't finish within {grace_period:?}"));
            stage.send_replace(Stage::Dropping);
            if timeout(grace_period, stage.closed()).await.is_err() {
                report(format_args!("some scopes didn't shut down within {grace_period:?}"));
            }
        }
        settle(container.shut_down()).await.map_err(io::Error::other)
    }
}

impl<C: Root> IntoFuture for Serve<C> {
    type Output = io::Result<()>;
    type IntoFuture = BoxFuture<io::Result<()>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(self.run())
    }
}

impl<C> fmt::Debug for Serve<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Serve").field("listener", &self.listener).finish_non_exhaustive()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Serving,
    Finishing,
    Dropping,
}

/// Each connection and each open scope holds one, and the container is shut down when none is left.
#[derive(Clone)]
pub(crate) struct InFlight {
    /// One for each connection, so that a request writes to no count that all threads share.
    _stage: Arc<watch::Receiver<Stage>>,
}

async fn connection(stream: TcpStream, peer: SocketAddr, router: Router, mut stage: watch::Receiver<Stage>) {
    let in_flight = InFlight { _stage: Arc::new(stage.clone()) };
    let service = hyper::service::service_fn(move |mut request: Request<Incoming>| {
        request.extensions_mut().insert(ConnectInfo(peer));
        request.extensions_mut().insert(in_flight.clone());
        router.clone().call(request)
    });
    let builder = Builder::new(TokioExecutor::new());
    let mut connection = pin!(builder.serve_connection_with_upgrades(TokioIo::new(stream), service));
    // An error here is the client's: it went away, or sent something that isn't HTTP.
    tokio::select! {
        _ = &mut connection => return,
        _ = stage.wait_for(|stage| *stage != Stage::Serving) => {}
    }
    connection.as_mut().graceful_shutdown();
    tokio::select! {
        _ = connection => {}
        _ = stage.wait_for(|stage| *stage == Stage::Dropping) => {}
    }
}
