//! loom runs each model under every interleaving, and fails on a deadlock or a wake-up that never comes.

use std::future::{pending, poll_fn};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use loom::future::block_on;
use loom::sync::atomic::AtomicUsize;
use loom::sync::atomic::Ordering::SeqCst;
use loom::thread;

use super::{AsyncSlot, TrySlot};
use crate::Error;
use crate::future::{BoxFuture, all, boxed, step};

fn on_two_threads<S: Default + 'static, R: 'static>(work: fn(&S, bool) -> R, check: fn(&S, [R; 2])) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(4);
    model.check(move || {
        let shared = Arc::new(S::default());
        let theirs = Arc::clone(&shared);
        let other = thread::spawn(move || work(&theirs, true));
        let results = [work(&shared, false), other.join().unwrap()];
        check(&shared, results);
    });
}

#[derive(Default)]
struct Counted<S> {
    slot: S,
    attempts: AtomicUsize,
}

impl<S> Counted<S> {
    fn succeed(&self) -> Result<usize, Error> {
        Ok(self.attempts.fetch_add(1, SeqCst))
    }

    fn fail_first(&self) -> Result<usize, Error> {
        self.succeed().and_then(|attempt| if attempt == 0 { Err(Error::new("first")) } else { Ok(attempt) })
    }
}

#[test]
fn one_construction_succeeds() {
    on_two_threads::<Counted<TrySlot<usize>>, _>(
        |it, _| *it.slot.get_or_try_init(|| it.succeed()).unwrap(),
        |it, results| assert_eq!((it.attempts.load(SeqCst), results), (1, [0, 0])),
    );
}

#[test]
fn a_waiter_tries_again_after_a_failure() {
    on_two_threads::<Counted<TrySlot<usize>>, _>(
        |it, _| it.slot.get_or_try_init(|| it.fail_first()).is_ok(),
        |it, [first, second]| assert!(first != second && it.slot.get() == Some(&1)),
    );
}

#[test]
fn one_async_construction_succeeds() {
    on_two_threads::<Counted<AsyncSlot<usize>>, _>(
        |it, _| *block_on(it.slot.get_or_try_init(|| boxed(async { it.succeed() }))).unwrap(),
        |it, results| assert_eq!((it.attempts.load(SeqCst), results), (1, [0, 0])),
    );
}

#[test]
fn an_async_waiter_is_woken_by_a_failure() {
    on_two_threads::<Counted<AsyncSlot<usize>>, _>(
        |it, _| block_on(it.slot.get_or_try_init(|| boxed(async { it.fail_first() }))).is_ok(),
        |it, [first, second]| assert!(first != second && it.slot.get() == Some(&1)),
    );
}

#[test]
fn an_async_waiter_is_woken_by_a_cancellation() {
    on_two_threads::<Counted<AsyncSlot<usize>>, _>(
        |it, cancels| {
            if cancels {
                let mut never = pin!(it.slot.get_or_try_init(|| boxed(pending())));
                block_on(poll_fn(|context| Poll::Ready(never.as_mut().poll(context).is_ready())));
            } else {
                block_on(it.slot.get_or_try_init(|| boxed(async { it.succeed() }))).unwrap();
            }
        },
        |it, _| assert_eq!(it.slot.get(), Some(&0)),
    );
}

/// Two tops need the same two sides in opposite orders, and both sides need the bottom.
#[derive(Default)]
struct Diamond<S> {
    sides: [Counted<S>; 2],
    bottom: Counted<S>,
}

impl<S> Diamond<S> {
    fn attempts(&self) -> [usize; 3] {
        [&self.sides[0], &self.sides[1], &self.bottom].map(|it| it.attempts.load(SeqCst))
    }
}

#[test]
fn a_diamond_is_entered_from_opposite_ends() {
    on_two_threads::<Diamond<TrySlot<usize>>, _>(
        |it, reversed| {
            for side in [reversed, !reversed].map(|second| &it.sides[usize::from(second)]) {
                let bottom = || it.bottom.slot.get_or_try_init(|| it.bottom.succeed());
                side.slot.get_or_try_init(|| bottom().and_then(|_| side.succeed())).unwrap();
            }
        },
        |it, _| assert_eq!(it.attempts(), [1, 1, 1]),
    );
}

#[test]
fn an_async_diamond_is_entered_from_opposite_ends() {
    fn side(it: &Diamond<AsyncSlot<usize>>, second: bool) -> BoxFuture<'_, ()> {
        let side = &it.sides[usize::from(second)];
        step(side.slot.get_or_try_init(move || {
            boxed(async move {
                it.bottom.slot.get_or_try_init(|| boxed(async { it.bottom.succeed() })).await?;
                side.succeed()
            })
        }))
    }
    on_two_threads::<Diamond<AsyncSlot<usize>>, _>(
        |it, reversed| block_on(all(vec![side(it, reversed), side(it, !reversed)])).unwrap(),
        |it, _| assert_eq!(it.attempts(), [1, 1, 1]),
    );
}
