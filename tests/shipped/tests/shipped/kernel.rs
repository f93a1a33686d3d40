use builds::assert_has;
use shipped::kernel::{Container, Heard};
use web_kernel::{Login, LoginAttempted};

use crate::site::Site;

#[tokio::test]
async fn each_kind_of_listener_hears_each_kind_of_dispatcher_in_one_order() {
    let container = Container::init().build().unwrap();
    let (senders, mut heard) = (container.senders(), Heard(Vec::new()));
    senders.typed.dispatch(&mut heard).await.unwrap();
    assert_eq!(heard.0, ["subscriber", "typed", "tag"]);
    assert_eq!(senders.untyped.dispatch(Heard(Vec::new())).await.unwrap().0, heard.0);
}

#[tokio::test]
async fn the_throttle_hears_the_untyped_dispatcher() {
    let container = Container::init().build().unwrap();
    for (id, is_refused) in [(1, false), (2, true)] {
        let login = Login { id, address: [192, 0, 2, 1].into(), username: "demo".into() };
        let attempt = container.senders().untyped.dispatch(LoginAttempted { login, refusal: None }).await.unwrap();
        assert_eq!(attempt.refusal.is_some(), is_refused);
    }
}

#[test]
fn the_example_profiler_needs_no_layer() {
    let container = Container::init().build().unwrap();
    let site = Site::new(tokio::runtime::Runtime::new().unwrap(), container.kernel().unwrap().router());
    let hello = site.get("/hello/four");
    assert_has(&hello.text, &["<body>4", "profiler-toolbar", "<small>Own</small> /hello/four"]);
    assert_has(&site.get(&format!("/_profiler/{}/services", hello.token)).text, &["crate::kernel::Hello"]);
    assert_has(&site.get("/_profiler").text, &["GET /hello/four"]);
    assert_has(&site.get("/_profiler/style.css").text, &["#profiler-toolbar"]);
}
