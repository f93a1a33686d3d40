use std::convert::Infallible;
use std::future::pending;

use axum::body::Body;
use axum::http::StatusCode;
use axum::routing::get;
use axum::{Extension, Router};
use di_axum::{Inject, ScopeLayer};

use super::{Server, answer, container};
use crate::{Journal, Lease, RequestScope, Transaction};

#[tokio::test]
async fn each_request_has_its_own_services_which_end_before_the_answer() {
    let handler = async |first: Inject<Transaction>, _: Inject<Transaction>| first.target.0.clone();
    let server = Server::scoped(Router::new().fallback(handler)).await;
    assert_eq!([server.get("/a").await, server.get("/b").await], ["200 /a", "200 /b"]);
    assert_eq!(server.journal.entries(), ["begun", "finished", "begun", "finished"]);
}

#[tokio::test]
async fn what_a_request_does_not_ask_for_is_not_built() {
    let handler = async |scope: Extension<RequestScope>| scope.transaction_if_built().is_some().to_string();
    let server = Server::scoped(Router::new().fallback(handler)).await;
    assert_eq!(server.get("/").await, "200 false");
    assert_eq!(server.journal.entries(), [""; 0]);
}

#[tokio::test]
async fn an_error_ends_the_scope() {
    let handler = async |_: Inject<Transaction>| Err::<(), _>((StatusCode::GONE, "gone"));
    let server = Server::scoped(Router::new().fallback(handler)).await;
    assert_eq!(server.get("/").await, "410 gone");
    assert_eq!(server.journal.entries(), ["begun", "finished"]);
}

#[tokio::test]
async fn a_failed_shutdown_replaces_the_answer() {
    let server = Server::scoped(Router::new().fallback(async |_: Inject<Transaction>| "saved")).await;
    assert_eq!(server.get("/conflict").await, "500 Internal Server Error");
}

#[tokio::test]
async fn a_panic_ends_the_scope() {
    async fn handler(_: Inject<Transaction>) {
        panic!("a bug")
    }
    let server = Server::scoped(Router::new().fallback(handler)).await;
    assert_eq!(server.get("/").await, "");
    server.journal.wait_for("finished").await;
    assert_eq!(server.journal.entries(), ["begun", "finished"]);
}

#[tokio::test]
async fn a_dropped_connection_ends_the_scope() {
    let server = Server::scoped(Router::new().fallback(async |_: Inject<Transaction>| pending::<()>().await)).await;
    let client = server.send("/").await;
    server.journal.wait_for("begun").await;
    drop(client);
    server.journal.wait_for("finished").await;
    assert_eq!(server.journal.entries(), ["begun", "finished"]);
}

#[tokio::test]
async fn a_shutdown_that_the_client_interrupts_goes_on() {
    let server = Server::scoped(Router::new().fallback(async |_: Inject<Transaction>| ())).await;
    let client = server.send("/slow-finish").await;
    server.journal.wait_for("finishing").await;
    hang_up(client).await;
    server.journal.note("may finish");
    server.journal.wait_for("finished").await;
    assert_eq!(server.journal.entries(), ["begun", "finishing", "may finish", "finished"]);
}

#[tokio::test]
async fn a_scope_that_the_client_leaves_half_open_is_ended() {
    let container = container();
    let layer = ScopeLayer::new(&container, |container, _| container.job_scope());
    let routes = Router::new().route("/", get(async |_: Inject<Lease>| ())).layer(layer);
    let server = Server::start(routes.with_state(container.clone()), container).await;
    let client = server.send("/").await;
    server.journal.wait_for("renewing").await;
    hang_up(client).await;
    server.journal.note("may renew");
    server.journal.wait_for("released").await;
    assert_eq!(server.journal.entries(), ["renewing", "may renew", "released"]);
}

#[tokio::test]
async fn a_streamed_body_keeps_its_scope() {
    let handler = async |_: Inject<Transaction>, journal: Inject<Journal>| {
        Body::from_stream(futures_util::stream::once(async move {
            journal.note("streamed");
            Ok::<_, Infallible>("row")
        }))
    };
    let server = Server::scoped(Router::new().fallback(handler)).await;
    assert!(server.get("/").await.contains("row"));
    server.journal.wait_for("finished").await;
    assert_eq!(server.journal.entries(), ["begun", "streamed", "finished"]);
}

/// Returns when the server has dropped the request too.
async fn hang_up(mut client: tokio::net::TcpStream) {
    tokio::io::AsyncWriteExt::shutdown(&mut client).await.unwrap();
    assert_eq!(answer(client).await, "");
}
