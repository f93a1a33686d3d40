//! Workers and entries. The containers here are named as their entries are, so each leaves out the other's.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[derive(Default)]
pub struct Tally(AtomicU8);

pub struct Adder(Arc<Tally>, u8);

impl Adder {
    pub fn new(tally: Arc<Tally>, amount: u8) -> Self {
        Self(tally, amount)
    }

    pub fn add(&self) {
        self.0.0.fetch_add(self.1, Relaxed);
    }

    pub fn around(inner: Arc<Adder>) -> Self {
        Self(inner.0.clone(), 0)
    }
}

in_both_syntaxes! {
    "entries_yaml", "entries_xml",

    #[tokio::test]
    async fn it_runs_its_own_workers_and_those_of_no_entry() {
        let container = container();
        assert_eq!(container.tally().0.load(Relaxed), 8, "a service of another entry is started if it is needed");
        di_tokio::run(container.clone()).until(std::future::pending::<()>()).await.unwrap();
        assert_eq!(container.tally().0.load(Relaxed), 1 + 2 + 4 + 8);
    }

    #[test]
    fn the_public_ids_of_other_entries_are_gone() {
        let container = container();
        let ids = ["own", "foreign", "foreign.alias", "needed", "wrapped"];
        assert_eq!(ids.map(|id| container.has(id)), [true, false, false, false, false]);
    }
}
