//! loom has a shutdown race with a construction, and with another shutdown, under every interleaving.

use std::sync::Arc;

use loom::future::block_on;
use loom::thread;

use super::*;
use crate::future::boxed;
use crate::slot::Lookup;

const CONSUMER: usize = 0;
const POOL: usize = 1;

/// A pool that is open, and a consumer that is yet to be.
#[derive(Default)]
struct Realm {
    progress: Shutdown,
    is_async: bool,
    events: Arc<Mutex<Vec<&'static str>>>,
}

impl Hooks for Realm {
    fn progress(&self) -> &Shutdown {
        &self.progress
    }

    fn ids(&self) -> &'static [&'static str] {
        &["consumer", "pool"]
    }

    fn is_open(&self, step: usize) -> bool {
        step == POOL || lock(&self.events).contains(&"built")
    }

    fn close(&self, step: usize) -> Eventually<'static, ()> {
        let (events, id) = (Arc::clone(&self.events), self.ids()[step]);
        let close = move || {
            lock(&events).push(id);
            Ok(())
        };
        if self.is_async { Eventually::Later(boxed(async move { close() })) } else { Eventually::Now(close()) }
    }
}

impl Realm {
    fn note(&self, event: &'static str) {
        lock(&self.events).push(event);
    }

    fn shut_down(&self) {
        if self.is_async { block_on(shut_down_async(self)) } else { shut_down(self) }.unwrap();
    }

    fn construct(&self, is_async: bool) {
        let work = || ["begun", "built"].map(|event| self.note(event));
        if is_async {
            let construction = boxed(async { Ok(work()).map(|_| &()) });
            block_on(opening_async(self, CONSUMER, Lookup::Cold(construction))).unwrap();
        } else {
            let _opening = Opening::begin(self, CONSUMER);
            work();
        }
    }
}

fn race(is_async: bool, other: impl Fn(&Realm) + Copy + Send + Sync + 'static, check: fn(&[&str])) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(3);
    model.check(move || {
        let realm = Arc::new(Realm { is_async, ..Realm::default() });
        let theirs = Arc::clone(&realm);
        let other = thread::spawn(move || other(&theirs));
        realm.note("asked");
        realm.shut_down();
        other.join().unwrap();
        check(&lock(&realm.events));
    });
}

#[test]
fn a_construction_that_has_begun_is_closed_once_and_first() {
    for (closes_async, builds_async) in [(false, false), (false, true), (true, false), (true, true)] {
        race(
            closes_async,
            move |realm| realm.construct(builds_async),
            |events| {
                let closed: Vec<_> = events.iter().copied().filter(|it| ["consumer", "pool"].contains(it)).collect();
                let is_late = events[0] == "asked" && [&["pool"][..], &["pool", "consumer"]].contains(&&closed[..]);
                assert!(closed == ["consumer", "pool"] || is_late, "{events:?}");
            },
        );
    }
}

#[test]
fn a_second_shutdown_waits_for_the_first() {
    for is_async in [false, true] {
        race(
            is_async,
            |realm| {
                realm.shut_down();
                realm.note("returned");
            },
            |events| assert_eq!(events.iter().filter(|it| **it != "asked").collect::<Vec<_>>(), [&"pool", &"returned"]),
        );
    }
}
