use std::time::Duration;

use axum::Router;
use axum::extract::WebSocketUpgrade;
use axum::http::{Request, StatusCode};
use axum::response::Response;
use di_axum::Inject;
use futures_util::{SinkExt, StreamExt};
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::{WebSocketStream, client_async};

use super::{Server, container, request_scope};
use crate::{Journal, Transaction};

async fn echo(upgrade: WebSocketUpgrade, _: Inject<Transaction>, journal: Inject<Journal>) -> Response {
    upgrade.on_upgrade(async move |mut socket| {
        while let Some(Ok(message)) = socket.recv().await {
            if let Ok("ping") = message.to_text() {
                journal.note("echoed");
                socket.send(message).await.unwrap();
            }
        }
    })
}

async fn connect(server: &Server) -> WebSocketStream<TcpStream> {
    client_async("ws://test/", TcpStream::connect(server.address).await.unwrap()).await.unwrap().0
}

async fn exchange(socket: &mut WebSocketStream<TcpStream>) {
    socket.send(Message::text("ping")).await.unwrap();
    assert_eq!(socket.next().await.unwrap().unwrap(), Message::text("ping"));
}

#[tokio::test]
async fn a_socket_keeps_its_scope_and_the_container_until_it_ends() {
    let server = Server::scoped(Router::new().fallback(echo)).await;
    let mut socket = connect(&server).await;
    exchange(&mut socket).await;
    server.begin_to_stop().await;
    exchange(&mut socket).await;
    socket.close(None).await.unwrap();
    assert_eq!(server.stopped().await, ["begun", "echoed", "stop", "echoed", "finished", "container closed"]);
}

#[tokio::test]
async fn the_scope_ends_with_a_client_that_hangs_up() {
    let server = Server::scoped(Router::new().fallback(echo)).await;
    drop(connect(&server).await);
    server.journal.wait_for("finished").await;
}

#[tokio::test]
async fn a_socket_that_overstays_is_cut() {
    let container = container();
    let router = Router::new().fallback(echo).layer(request_scope(&container)).with_state(container.clone());
    let server = Server::with_grace(router, container, Duration::from_secs(60)).await;
    let mut socket = connect(&server).await;
    exchange(&mut socket).await;
    tokio::time::pause();
    server.journal.note("stop");
    assert_eq!(server.stopped().await, ["begun", "echoed", "stop", "finished", "container closed"]);
    assert!(socket.next().await.unwrap().is_err());
}

#[tokio::test]
async fn a_socket_may_come_over_http_2() {
    let server = Server::scoped(Router::new().fallback(echo)).await;
    let (mut client, mut connection) =
        h2::client::handshake(TcpStream::connect(server.address).await.unwrap()).await.unwrap();
    let mut pings = connection.ping_pong().unwrap();
    let connection = tokio::spawn(connection);
    // The server's settings come before its answer to this.
    pings.ping(h2::Ping::opaque()).await.unwrap();
    assert!(client.is_extended_connect_protocol_enabled());

    let request = Request::connect("http://test/").extension(h2::ext::Protocol::from_static("websocket"));
    let request = request.header("sec-websocket-version", "13").body(()).unwrap();
    let (response, mut sending) = client.send_request(request, false).unwrap();
    let response = response.await.unwrap();
    assert_eq!(response.status(), StatusCode::OK);
    // A text frame, with a mask of zeros.
    sending.send_data(b"\x81\x84\0\0\0\0ping"[..].into(), false).unwrap();
    let mut receiving = response.into_body();
    assert_eq!(receiving.data().await.unwrap().unwrap(), &b"\x81\x04ping"[..]);
    assert_eq!(server.journal.entries(), ["begun", "echoed"]);
    connection.abort();
    server.journal.wait_for("finished").await;
}
