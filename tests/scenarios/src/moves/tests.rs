use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn the_ends_of_a_channel_go_to_different_services() {
    let container = container();
    container.api().0.send(Job(1)).unwrap();
    container.cron().0.send(Job(2)).unwrap();
    let received: Vec<u32> = container.worker().0.lock().unwrap().try_iter().map(|job| job.0).collect();
    assert_eq!(received, [1, 2]);
    assert_eq!(journal::take(), ["jobs"]);
}

#[test]
fn each_container_has_its_own_tuple() {
    let (one, other) = (container(), container());
    one.api().0.send(Job(1)).unwrap();
    assert!(other.worker().0.lock().unwrap().try_recv().is_err());
}

#[test]
fn a_moved_service_need_not_be_sync() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let container = container();
    is_shareable(&container);
    assert_eq!(container.meter().0.lock().unwrap().0.get(), 0);
}

#[test]
fn a_retry_says_that_the_part_is_gone() {
    let container = container();
    assert!(format!("{:?}", container.import().err().unwrap()).contains("busy"));
    let retry = format!("{:?}", container.import().err().unwrap());
    assert!(retry.contains("crate::moves::Reader") && retry.contains("moved"), "{retry}");
    assert_eq!(container.export().unwrap().0.0, "write data");
    assert_eq!(journal::take(), ["open", "import"]);
}

#[test]
fn a_retry_builds_a_moved_service_again() {
    let container = container();
    assert!(container.upload().is_err());
    assert!(container.upload().is_ok());
}

#[test]
fn a_dependency_that_fails_leaves_the_part_for_the_retry() {
    let container = container();
    assert!(container.backup().is_err());
    assert!(container.backup().is_ok());
}

#[test]
fn a_lock_has_the_type_of_what_is_moved_into_it() {
    let container = container();
    let lock: &Mutex<Right> = container.lock();
    assert!(lock.try_lock().is_ok());
}
