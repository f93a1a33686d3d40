use tokio::time::Instant;

use super::container::Container;
use super::*;
use crate::spans;

fn with(quirks: &str) -> Container {
    Container::init().env("W_QUIRKS", quirks).build().unwrap()
}

fn events(container: &Container) -> Vec<String> {
    container.log().events.lock().unwrap().clone()
}

/// Runs it for a minute at most. Gives the error, the seconds that it took, and the events.
async fn run(quirks: &str) -> (String, u64, Vec<String>) {
    let (container, began) = (with(quirks), Instant::now());
    let outcome = di_tokio::run(container.clone()).until(sleep(Duration::from_secs(60))).await;
    let error = outcome.err().map(|error| error.to_string().replace("crate::workers::", ""));
    (error.unwrap_or_default(), began.elapsed().as_secs(), events(&container))
}

const CLOSED: [&str; 2] = ["lent closed after 2", "log closed"];

#[tokio::test(start_paused = true)]
async fn all_work_until_the_stop_and_are_then_shut_down() {
    for (quirks, expected) in [("", 60), ("taken ends", 60), ("all ends", 1), ("shared stops", 1)] {
        let (error, seconds, mut events) = run(quirks).await;
        assert_eq!((error.as_str(), seconds), ("", expected), "{quirks}");
        assert_eq!(events.split_off(3), CLOSED);
        events.sort();
        assert_eq!(events, ["lent ended", "shared ended", "taken ended"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_failure_or_a_panic_stops_the_others() {
    for (quirks, expected) in [
        ("shared fails", "cannot run `Shared`: no luck"),
        ("lent panics", "cannot run `Lent`: it panicked: out of luck"),
    ] {
        let (error, seconds, events) = run(quirks).await;
        assert_eq!((error.as_str(), seconds, events.len()), (expected, 1, 4));
        assert_eq!(events[2..], CLOSED);
    }
    assert_eq!(run("all fails").await.0.lines().count(), 3);
}

#[tokio::test(start_paused = true)]
async fn one_that_overstays_is_dropped_named_and_shut_down() {
    let (error, seconds, events) = run("lent hangs").await;
    assert_eq!((error.as_str(), seconds), ("cannot run `Lent`: it didn't end within 10s", 70));
    assert_eq!(events[2..], CLOSED);
}

#[tokio::test(start_paused = true)]
async fn a_hook_that_panics_or_hangs_is_named() {
    let (error, _, events) = run("close panics").await;
    assert_eq!((error.as_str(), &*events[3]), ("cannot shut down `Lent`: it panicked: out of luck", "log closed"));

    let (error, seconds, _) = run("close hangs").await;
    assert!(error.starts_with("cannot shut down `Lent`: it didn't end within 10s\n"), "{error}");
    assert!(error.ends_with("cannot shut down `Log`: its turn never came") && seconds == 70, "{error}");
}

#[tokio::test]
async fn a_thread_is_told_and_one_that_blocks_holds_nothing_up() {
    for (quirks, grace, part) in [
        ("all ends,thread waits", 60_000, "thread ended"),
        ("thread hangs", 0, "cannot run `crate::workers::Blocking`: it didn't end"),
        ("close blocks", 0, "cannot shut down `crate::workers::Blocking`: it didn't end"),
    ] {
        let container = with(quirks);
        let outcome = di_tokio::run(container.clone()).grace_period(Duration::from_millis(grace)).until(async {}).await;
        let all = format!("{outcome:?} {:?}", events(&container));
        assert!(all.contains(part), "{all}");
    }
}

#[tokio::test(start_paused = true)]
async fn build_runs_no_worker_and_shutdown_requests_the_stop_first() {
    let container = with("");
    sleep(Duration::from_secs(5)).await;
    container.shutdown().await.unwrap();
    assert_eq!(events(&container), ["lent closed after 1", "log closed"]);
    assert!(di_tokio::run(container).await.unwrap_err().to_string().contains("has been shut down"));
}

#[tokio::test(start_paused = true)]
async fn a_run_can_be_spawned_and_stopped_from_outside() {
    let container = with("");
    let running = tokio::spawn(di_tokio::run(container.clone()).until(pending::<()>()));
    sleep(Duration::from_secs(5)).await;
    assert!(di_tokio::run(container.clone()).await.is_err() && !container.stop().is_requested());
    container.stop().request();
    running.await.unwrap().unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_dropped_run_requests_the_stop() {
    let container = with("");
    let run = di_tokio::run(container.clone()).until(pending::<()>());
    assert!(tokio::time::timeout(Duration::from_secs(5), run).await.is_err() && container.stop().is_requested());
}

#[tokio::test(start_paused = true)]
async fn a_substitute_is_not_run() {
    let other = with("all fails");
    let container = Container::init().env("W_QUIRKS", "all ends").with_shared(other.shared().clone()).build().unwrap();
    di_tokio::run(container).until(pending::<()>()).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn each_worker_is_a_span_on_a_task_or_a_thread() {
    spans::record();
    let (_, _, mut all) = run("all ends,thread notes its spans").await;
    all.extend(spans::take());
    all.retain(|span| span.starts_with("run "));
    all.sort();
    let expected = ["Blocking", "Lent", "Shared", "Taken"];
    assert_eq!(all, expected.map(|name| format!("run service=\"crate::workers::{name}\"")));
}
