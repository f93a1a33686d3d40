//! Serves each contender on a port of its own, all on one thread, and prints the ports in one line.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::routing::get;
use di_axum::{Inject, ScopeLayer};
use di_core::Injectable;
use tokio::net::TcpListener;

di_core::include_container!();

#[derive(Injectable)]
#[di(public)]
struct Greeter {
    #[di(value = "Hello")]
    word: String,
}

#[derive(Injectable)]
#[di(scope = "request")]
struct Visitor(Arc<Greeter>);

#[derive(Injectable)]
#[di(scope = "request")]
struct Basket(Arc<Visitor>);

#[derive(Injectable)]
#[di(public, scope = "request")]
struct Page(Arc<Basket>);

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let container = Container::init().build()?;
    let plain = Router::new()
        .route("/", get(async |greeter: State<Arc<Greeter>>| greeter.word.clone()))
        .with_state(container.greeter().clone());
    let injecting = Router::new()
        .route("/", get(async |greeter: Inject<Greeter>| greeter.word.clone()))
        .with_state(container.clone());
    let scoped = Router::new()
        .route("/", get(async |Inject(page): Inject<Page>| page.0.0.0.word.clone()))
        .layer(ScopeLayer::new(&container, |container, _| container.request_scope()))
        .with_state(container.clone());

    let mut ports = String::new();
    for (router, is_ours) in [(plain, false), (injecting.clone(), false), (injecting, true), (scoped, true)] {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        ports += &format!("{} ", listener.local_addr()?.port());
        if is_ours {
            tokio::spawn(
                di_axum::serve(listener, router, container.clone()).until(std::future::pending()).into_future(),
            );
        } else {
            tokio::spawn(axum::serve(listener, router).into_future());
        }
    }
    println!("{ports}");
    std::future::pending().await
}
