use super::container::{Container, RequestScope};
use super::*;

fn container() -> Container {
    Container::init().with_settings(Arc::new(Settings(1))).build().unwrap()
}

fn request(container: &Container, user: &str) -> RequestScope {
    container.request_scope().with_user(Arc::new(User(user.to_owned()))).build().unwrap()
}

#[test]
fn each_request_has_its_own_transaction() {
    let container = container();
    let (confirmed, abandoned) = (request(&container, "a"), request(&container, "b"));
    confirmed.orders().place("tea");
    confirmed.clone().orders().place("jam");
    abandoned.orders().place("cake");
    confirmed.transaction().is_confirmed.store(true, Ordering::SeqCst);
    assert!(container.database().rows.lock().unwrap().is_empty());

    abandoned.shutdown().unwrap();
    std::thread::spawn(move || confirmed.shutdown().unwrap()).join().unwrap();
    assert_eq!(*container.database().rows.lock().unwrap(), ["tea for a", "jam for a"]);
}

#[test]
fn if_built_builds_nothing() {
    let scope = request(&container(), "a");
    assert!(scope.transaction_if_built().is_none());
    assert!(Arc::ptr_eq(scope.transaction(), scope.transaction_if_built().unwrap()));
    assert_eq!((scope.user().0.as_str(), scope.transaction().database.settings.0), ("a", 1));
}

#[test]
fn a_missing_synthetic_service_names_its_method() {
    assert!(Container::init().build().unwrap_err().to_string().contains("`.with_settings(…)`"));
    assert!(container().request_scope().build().unwrap_err().to_string().contains("`.with_user(…)`"));
}

#[test]
fn a_scope_releases_its_services() {
    let container = container();
    let transaction = Arc::downgrade(request(&container, "a").transaction());
    assert!(transaction.upgrade().is_none());
}

#[test]
fn each_job_gets_a_fresh_scope_that_is_shut_down() {
    let container = container();
    let job = || {
        futures_executor::block_on(container.worker().imports.run_async(async |import| {
            journal::note("job");
            import
        }))
    };
    let (first, second) = (job().unwrap(), job().unwrap());
    assert!(!Arc::ptr_eq(&first, &second) && Arc::ptr_eq(&first.worker, container.worker()));
    assert_eq!(journal::take(), ["log opened", "job", "log closed"].repeat(2));
}

#[test]
fn a_job_without_await_needs_a_scope_without_any() {
    let container = container();
    assert_eq!(container.worker().batches.run(|_| 5).unwrap(), 5);
    assert!(container.worker().imports.run(drop).unwrap_err().to_string().contains("`run_async`"));
}
