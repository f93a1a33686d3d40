use std::net::SocketAddr;
use std::sync::Arc;

use axum::Router;
use axum::extract::{ConnectInfo, State};
use axum::routing::get;
use di_axum::{AsContainer, Inject, ServiceFailure};

use super::{Server, container};
use crate::{Broken, Container, Farewell, Greeter, Remote, Ticket, Transaction, Word};

async fn answer(container: Container, routes: Router<Container>) -> String {
    Server::start(routes.with_state(container.clone()), container).await.get("/").await
}

#[tokio::test]
async fn a_trait_and_a_type_get_what_their_aliases_name() {
    let both = async |greeter: Inject<dyn Greeter>, Inject(word): Inject<Word>| greeter.greet() + &word.0;
    assert_eq!(answer(container(), Router::new().route("/", get(both))).await, "200 HelloBonjour");
}

#[tokio::test]
async fn a_double_is_injected() {
    let init = Container::init().env("FAREWELL", "none").replace::<dyn Greeter>(Arc::new(Word("Hi".into())));
    let routes = Router::new().route("/", get(async |greeter: Inject<dyn Greeter>| greeter.greet()));
    assert_eq!(answer(init.build().unwrap(), routes).await, "200 Hi");
}

#[tokio::test]
async fn an_async_service_is_built_once_and_an_unshared_one_each_time() {
    let handler = async |_: Inject<Remote>, _: Inject<Remote>, a: Inject<Ticket>, b: Inject<Ticket>| {
        Arc::ptr_eq(&a.0, &b.0).to_string()
    };
    let container = container();
    assert_eq!(answer(container.clone(), Router::new().route("/", get(handler))).await, "200 false");
    assert_eq!(container.journal().entries(), ["connected"]);
}

#[tokio::test]
async fn a_service_that_may_be_absent_is_an_option() {
    for (case, expected) in [("none", "200 false"), ("french", "200 true")] {
        let routes = Router::new().route("/", get(async |it: Option<Inject<dyn Farewell>>| it.is_some().to_string()));
        assert_eq!(answer(Container::init().env("FAREWELL", case).build().unwrap(), routes).await, expected);
    }
}

#[tokio::test]
async fn a_failure_is_a_500_that_tells_the_client_nothing() {
    let routes = Router::new().route("/", get(async |_: Inject<Broken>| "built"));
    assert_eq!(answer(container(), routes).await, "500 Internal Server Error");
}

#[tokio::test]
async fn a_handler_can_see_the_failure() {
    async fn reason<T>(service: Result<Inject<T>, ServiceFailure>) -> String {
        service.err().unwrap().to_string()
    }
    let text = answer(container(), Router::new().route("/", get(reason::<Broken>))).await;
    assert_eq!(text, "200 cannot build `crate::Broken`: the secret is wrong");
    let text = answer(container(), Router::new().route("/", get(reason::<Transaction>))).await;
    assert!(text.contains("lives in a `RequestScope`") && text.contains("add a `ScopeLayer`"), "{text}");
}

#[tokio::test]
async fn the_container_may_be_part_of_another_state() {
    #[derive(Clone)]
    struct Shop(Container, &'static str);

    impl AsContainer for Shop {
        type Container = Container;

        fn as_container(&self) -> &Container {
            &self.0
        }
    }

    let handler = async |greeter: Inject<dyn Greeter>, shop: State<Shop>, peer: ConnectInfo<SocketAddr>| {
        format!("{} {} {}", greeter.greet(), shop.1, peer.ip())
    };
    let router = Router::new().route("/", get(handler)).with_state(Shop(container(), "from"));
    assert_eq!(Server::start(router, container()).await.get("/").await, "200 Hello from 127.0.0.1");
}

#[test]
fn only_users_of_di_axum_pay_for_the_impls() {
    let impls = |dependencies: &str| {
        let services = "services: { crate::A: { public: true }, a: { alias: crate::A, public: true },
            b1: { class: crate::B, public: true }, b2: { class: crate::B, public: true }, crate::C: { eager: true } }";
        let package = builds::Package::new("pub struct A; pub struct B; pub struct C;", services);
        package.write("Cargo.toml", format!("[package]\nname = 'shop'\n[dependencies]\n{dependencies}\n[workspace]"));
        let compiled = package.builder().compile().unwrap();
        compiled.code().lines().filter(|line| line.contains("di::Provides")).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(impls(""), "");
    // `B` is ambiguous, and `C` private.
    assert_eq!(impls("web = { package = 'di-axum', version = '0.1' }"), "impl di::Provides<crate::A> for Container {");
}
