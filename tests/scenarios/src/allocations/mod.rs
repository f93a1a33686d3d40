//! The container allocates what wiring by hand does: once for each instance, and once for itself.

use std::sync::Arc;

use di_core::Injectable;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("allocations");
}

#[derive(Injectable)]
pub struct Clock;

#[derive(Injectable)]
#[di(public, eager)]
pub struct Pool(Arc<Clock>);

#[derive(Injectable)]
#[di(public)]
pub struct Mailer(Arc<Clock>, Arc<Pool>);

#[derive(Injectable)]
#[di(scope = "request")]
pub struct Basket(Arc<Pool>);

#[derive(Injectable)]
#[di(public, scope = "request")]
pub struct Checkout(Arc<Basket>, Arc<Mailer>);

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::container::Container;

    /// Of a second run, since `tracing` may allocate as it first meets a span.
    fn allocations(work: impl Fn()) -> u64 {
        work();
        let counted = allocation_counter::measure(work);
        assert_eq!(counted.count_current, 0, "something leaks");
        counted.count_total
    }

    fn container() -> Container {
        Container::init().build().unwrap()
    }

    #[test]
    fn start_up_allocates_only_what_is_built() {
        // With scopes, the container is two: the services that they share, and the fields of the eager ones.
        assert_eq!(allocations(|| drop(container())), 2 + 2);
        assert_eq!(allocations(|| _ = black_box(container().mailer())), 2 + 3);
    }

    #[test]
    fn a_warm_lookup_and_a_clone_allocate_nothing() {
        let container = container();
        assert_eq!(allocations(|| _ = black_box((container.pool(), container.mailer(), container.clone()))), 0);
    }

    #[test]
    fn a_scope_allocates_itself_and_its_services() {
        let container = container();
        assert_eq!(allocations(|| _ = black_box(container.request_scope().build().unwrap().checkout())), 1 + 2);
    }
}
