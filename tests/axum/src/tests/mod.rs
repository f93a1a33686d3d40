mod inject;
mod scope;
mod shutdown;
mod sockets;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use di_axum::ScopeLayer;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;

use crate::{Container, Journal, RequestScope, Target};

fn container() -> Container {
    Container::init().env("FAREWELL", "none").build().unwrap()
}

fn request_scope(container: &Container) -> ScopeLayer<RequestScope> {
    ScopeLayer::new(container, |container, request| {
        container.request_scope().with_target(Arc::new(Target(request.uri().path().to_owned())))
    })
}

/// A server on a free loopback port, which stops when its journal says so.
struct Server {
    address: SocketAddr,
    journal: Arc<Journal>,
    task: JoinHandle<std::io::Result<()>>,
}

impl Server {
    /// Serves these routes, each request in a `RequestScope`.
    async fn scoped(routes: Router<Container>) -> Self {
        let container = container();
        Self::start(routes.layer(request_scope(&container)).with_state(container.clone()), container).await
    }

    async fn start(router: Router, container: Container) -> Self {
        Self::with_grace(router, container, Duration::from_secs(3600)).await
    }

    async fn with_grace(router: Router, container: Container, grace_period: Duration) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (address, journal) = (listener.local_addr().unwrap(), container.journal().clone());
        let watched = journal.clone();
        let stop = async move { watched.wait_for("stop").await };
        let server = di_axum::serve(listener, router, container).until(stop).grace_period(grace_period);
        Self { address, journal, task: tokio::spawn(server.into_future()) }
    }

    async fn send(&self, path: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).await.unwrap();
        let request = format!("GET {path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n");
        stream.write_all(request.as_bytes()).await.unwrap();
        stream
    }

    async fn get(&self, path: &str) -> String {
        answer(self.send(path).await).await
    }

    /// Asks it to stop, and returns when it no longer listens.
    async fn begin_to_stop(&self) {
        self.journal.note("stop");
        while TcpStream::connect(self.address).await.is_ok() {
            tokio::task::yield_now().await;
        }
    }

    async fn stopped(self) -> Vec<&'static str> {
        self.task.await.unwrap().unwrap();
        self.journal.entries()
    }
}

/// The status and the body, or nothing if the connection just ends.
async fn answer(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).await.unwrap();
    text.split_once("\r\n\r\n").map(|(head, body)| format!("{} {body}", &head[9..12])).unwrap_or_default()
}
