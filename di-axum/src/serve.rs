//! Runs a server, and stops it in order: the listener, the requests, their scopes, the container.
//!
//! `axum::serve` can't do this, since it neither ends a connection that overstays nor knows of scopes.

use std::pin::Pin;
use std::time::Duration;
use std::{fmt, io};

use axum::Router;
use axum::serve::Listener;
use di_core::__private::Root;
use di_tokio::__private::{Stages, run_with_server};
use tokio::net::TcpListener;
use tokio::sync::watch;

use crate::connection::{self, Stage};
use crate::failure::report;

type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;

/// Serves `router` and runs the workers of `container`, as [`di_tokio::run`] does, until SIGTERM or Ctrl-C. Then it stops
/// listening, waits for the workers, the requests and their scopes, and shuts `container` down.
///
/// Each request has a `ConnectInfo<SocketAddr>`. Awaiting the result fails with a [`di_core::Error`] inside if the
/// signals can't be caught, or if a worker or a `shutdown` method of the container fails or overstays.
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

    /// How long requests, sockets and workers may go on after the stop: 10 seconds, unless set. Those that take longer
    /// are dropped. Their scopes get as long again to shut down, and then so does the container.
    pub fn grace_period(self, grace_period: Duration) -> Self {
        Self { grace_period, ..self }
    }

    async fn run(self) -> io::Result<()> {
        let Self { listener, router, container, stop, grace_period } = self;
        let address = listener.local_addr()?;
        let server = move |stages| -> BoxFuture<()> {
            tracing::info!(target: "di_axum", "listening on http://{address}");
            Box::pin(accept(listener, router, stages, grace_period))
        };
        let process = run_with_server(container, server).grace_period(grace_period);
        match stop {
            Some(stop) => process.until(stop).await,
            None => process.await,
        }
        .map_err(io::Error::other)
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

async fn accept(mut listener: TcpListener, router: Router, stages: Stages, grace_period: Duration) {
    // This turns the handlers into services once, and not for each request.
    let router = router.with_state(());
    let (stage, mut stop) = (watch::Sender::new(Stage::Serving), stages.stop.requested());
    loop {
        let (stream, peer) = tokio::select! {
            () = &mut stop => break,
            accepted = Listener::accept(&mut listener) => accepted,
        };
        tokio::spawn(connection::serve(stream, peer, router.clone(), stage.subscribe()));
    }
    drop(listener);

    stage.send_replace(Stage::Finishing);
    tokio::select! {
        biased;
        () = stage.closed() => return,
        () = stages.cut.requested() => {}
    }
    report(format_args!("dropping the requests that didn't finish within {grace_period:?}"));
    stage.send_replace(Stage::Dropping);
    let scopes = LastScopes { stage, grace_period };
    scopes.stage.closed().await;
}

/// The wait for the scopes of dropped requests, which the process gives up in time.
struct LastScopes {
    stage: watch::Sender<Stage>,
    grace_period: Duration,
}

impl Drop for LastScopes {
    fn drop(&mut self) {
        if !self.stage.is_closed() {
            report(format_args!("some scopes didn't shut down within {:?}", self.grace_period));
        }
    }
}
