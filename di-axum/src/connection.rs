//! Serves one connection, and keeps what it needs until it ends, also after an upgrade.

use std::net::SocketAddr;
use std::pin::pin;
use std::sync::{Arc, Mutex, PoisonError};

use axum::Router;
use axum::extract::{ConnectInfo, Request};
use hyper::body::Incoming;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto::Builder;
use tokio::net::TcpStream;
use tokio::sync::watch;
use tower_service::Service;

use crate::socket::Socket;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Serving,
    Finishing,
    Dropping,
}

/// Each connection and each open scope holds one, and the container is shut down when none is left.
///
/// There is one for each connection, so that a request writes to no count that all threads share.
#[derive(Clone)]
pub struct InFlight(Arc<Shared>);

struct Shared {
    _stage: watch::Receiver<Stage>,
    /// The scopes of upgraded requests. `None` once the connection has ended.
    kept: Mutex<Option<Vec<Box<dyn Send>>>>,
}

impl InFlight {
    /// Drops `scope` when the connection ends.
    pub fn keep(&self, scope: Box<dyn Send>) {
        if let Some(kept) = &mut *self.0.kept.lock().unwrap_or_else(PoisonError::into_inner) {
            kept.push(scope);
        }
    }
}

/// The connection's own hold. The scopes that it keeps have one too, so they must be let go by hand.
struct Keeper(InFlight);

impl Drop for Keeper {
    fn drop(&mut self) {
        let _scopes = self.0.0.kept.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

pub async fn serve(stream: TcpStream, peer: SocketAddr, router: Router, mut stage: watch::Receiver<Stage>) {
    let in_flight = InFlight(Arc::new(Shared { _stage: stage.clone(), kept: Mutex::new(Some(Vec::new())) }));
    let _keeper = Keeper(in_flight.clone());
    let service = hyper::service::service_fn(move |mut request: Request<Incoming>| {
        request.extensions_mut().insert(ConnectInfo(peer));
        request.extensions_mut().insert(in_flight.clone());
        router.clone().call(request)
    });
    let mut builder = Builder::new(TokioExecutor::new());
    builder.http2().enable_connect_protocol();
    let (socket, mut lifeline) = Socket::new(stream);
    {
        let mut connection = pin!(builder.serve_connection_with_upgrades(TokioIo::new(socket), service));
        // Each request polls all that waits here, so the cut is watched only later.
        // An error of the connection is the client's: it went away, or sent something that isn't HTTP.
        let has_ended = tokio::select! {
            _ = &mut connection => true,
            _ = stage.wait_for(|stage| *stage != Stage::Serving) => false,
        };
        if !has_ended {
            connection.as_mut().graceful_shutdown();
            tokio::select! {
                _ = connection => {}
                true = is_cut(&mut stage) => return,
            }
        }
    }
    // After an upgrade, a handler has the socket.
    tokio::select! {
        () = lifeline.closed() => {}
        true = is_cut(&mut stage) => {}
    }
}

/// False if the server itself has been dropped: the connection then goes on.
async fn is_cut(stage: &mut watch::Receiver<Stage>) -> bool {
    stage.wait_for(|stage| *stage == Stage::Dropping).await.is_ok()
}

/// hyper-util's own `http2` comes first, but is only there if the application has turned on axum's feature for it.
#[allow(dead_code)]
trait WithoutHttp2 {
    fn http2(&mut self) -> &mut Self {
        self
    }

    fn enable_connect_protocol(&mut self) {}
}

impl<E> WithoutHttp2 for Builder<E> {}
