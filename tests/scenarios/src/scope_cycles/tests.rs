use super::container::Container;

#[test]
fn the_handle_fails_during_construction_and_works_after_it() {
    let container = Container::init().build().unwrap();
    let scope = container.d_scope().build().unwrap();
    for holder in [&**container.lazy(), container.eager(), &container.fresh(), scope.inside()] {
        assert!(holder.first_try.as_ref().unwrap_err().contains("cycle"));
        holder.jobs.run(drop).unwrap();
    }
}

#[test]
fn a_scope_that_only_has_a_handle_back_opens_at_any_time() {
    assert_eq!(Container::init().build().unwrap().harmless().first_try, Ok(()));
}
