use std::future::pending;
use std::time::Duration;

use axum::Router;
use di_axum::Inject;
use tokio::net::TcpStream;

use super::{Server, answer, container, request_scope};
use crate::{Journal, Transaction};

async fn hang(_: Inject<Transaction>) {
    pending().await
}

#[tokio::test]
async fn a_running_request_finishes_before_the_container_and_an_idle_client_holds_nothing_up() {
    let handler = async |_: Inject<Transaction>, journal: Inject<Journal>| {
        journal.wait_for("may answer").await;
        "done"
    };
    let server = Server::scoped(Router::new().fallback(handler)).await;
    let _idle = TcpStream::connect(server.address).await.unwrap();
    let client = server.send("/").await;
    server.journal.wait_for("begun").await;
    server.begin_to_stop().await;
    server.journal.note("may answer");
    assert_eq!(answer(client).await, "200 done");
    assert_eq!(server.stopped().await, ["begun", "stop", "may answer", "finished", "container closed"]);
}

#[tokio::test]
async fn the_scope_of_a_dropped_request_finishes_before_the_container() {
    let server = Server::scoped(Router::new().fallback(hang)).await;
    let client = server.send("/slow-finish").await;
    server.journal.wait_for("begun").await;
    drop(client);
    server.journal.wait_for("finishing").await;
    server.begin_to_stop().await;
    server.journal.note("may finish");
    assert_eq!(server.stopped().await, ["begun", "finishing", "stop", "may finish", "finished", "container closed"]);
}

// With the clock paused, it moves only when nothing else can.
#[tokio::test]
async fn a_request_that_overstays_is_dropped_and_its_scope_ended() {
    let container = container();
    let router = Router::new().fallback(hang).layer(request_scope(&container)).with_state(container.clone());
    let server = Server::with_grace(router, container, Duration::from_secs(60)).await;
    let client = server.send("/").await;
    server.journal.wait_for("begun").await;
    tokio::time::pause();
    server.journal.note("stop");
    assert_eq!(server.stopped().await, ["begun", "stop", "finished", "container closed"]);
    assert_eq!(answer(client).await, "");
}
