use tokio::time::{Instant, timeout};

use super::container::Container;
use super::*;

async fn container() -> Container {
    let container = Container::init().build().await.unwrap();
    journal::take();
    container
}

#[tokio::test(start_paused = true)]
async fn start_up_takes_the_critical_path() {
    let began = Instant::now();
    let container = Container::init().build().await.unwrap();
    assert_eq!(began.elapsed(), Duration::from_millis(110));
    assert_eq!(journal::take(), ["quick", "after_quick", "fresh", "slow", "plain", "top", "started top"]);

    // The failure and the `async` of an eager service stop at `build()`.
    let (slow, plain): (&Arc<Task>, &Arc<Task>) = (container.slow(), container.plain());
    assert_eq!([&slow.0, &plain.0], ["slow", "plain"]);
}

#[tokio::test(start_paused = true)]
async fn the_first_failure_ends_start_up() {
    let began = Instant::now();
    let error = Container::init().env("A_FAILS", "after_quick").build().await.unwrap_err();
    assert_eq!((error.path(), began.elapsed()), (&["top", "after_quick"][..], Duration::from_millis(60)));
    assert_eq!(journal::take(), ["quick"]);
}

#[tokio::test(start_paused = true)]
async fn dependencies_are_awaited_together_and_built_once() {
    let (container, began) = (container().await, Instant::now());
    let (first, second) = tokio::join!(container.on_demand(), container.on_demand());
    assert!(Arc::ptr_eq(first.unwrap(), second.unwrap()));
    assert_eq!(began.elapsed(), Duration::from_millis(45));
    assert_eq!(journal::take(), ["left", "right", "on_demand"]);
}

#[tokio::test(start_paused = true)]
async fn a_waiter_takes_over_after_a_cancellation() {
    let container = container().await;
    let (cancelled, waiter) =
        tokio::join!(biased; timeout(Duration::from_millis(35), container.on_demand()), container.on_demand());
    assert!(cancelled.is_err() && waiter.is_ok());
    assert_eq!(journal::take(), ["left", "right", "on_demand"]);
}

#[tokio::test(start_paused = true)]
async fn the_next_call_tries_again_after_a_failure() {
    let container = container().await;
    assert!(container.get::<Task>("flaky").unwrap_err().to_string().contains("use `flaky().await`"));
    assert!(container.flaky().await.is_err() && container.flaky().await.is_ok());
    assert_eq!(container.get::<Task>("flaky").unwrap().0, "flaky");
}

#[tokio::test(start_paused = true)]
async fn async_handles_build_on_first_use() {
    let container = container().await;
    let Handles(lazy, provider, locator) = &**container.handles();
    assert_eq!(journal::take(), [""; 0]);
    assert!(Arc::ptr_eq(&lazy.get().await.unwrap(), &locator.get("left").await.unwrap()));
    assert!(Arc::ptr_eq(&locator.get("plain").await.unwrap(), container.plain()));
    let _: [Task; 2] = [provider.get().await.unwrap(), container.fresh().await.unwrap()];
    assert_eq!(journal::take(), ["left", "fresh", "fresh"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn futures_are_send() {
    let container = tokio::spawn(Container::init().build()).await.unwrap().unwrap();
    let name = tokio::spawn(async move { container.on_demand().await.map(|task| task.0.clone()) });
    assert_eq!(name.await.unwrap().unwrap(), "on_demand");
}

#[test]
fn no_particular_runtime_is_needed() {
    let container = futures_executor::block_on(container());
    assert_eq!(futures_executor::block_on(container.on_demand()).unwrap().0, "on_demand");
}
