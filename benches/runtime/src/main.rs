//! Without arguments, prints `contender task nanoseconds` for each case. With `CONTENDER TASK COUNT`, only runs that
//! case so often, for valgrind to count.

#![recursion_limit = "1024"]

use std::hint::black_box;
use std::time::{Duration, Instant};

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/package/src/lib.rs"));
}
use generated::*;

const ROUNDS: usize = 101;

struct Case {
    contender: &'static str,
    task: &'static str,
    /// Repetitions in one round.
    count: u32,
    run: fn(u32) -> Duration,
}

#[inline(never)]
fn repeat<C>(container: &C, count: u32, work: impl Fn(&C)) -> Duration {
    let start = Instant::now();
    for _ in 0..count {
        work(black_box(container));
    }
    start.elapsed()
}

fn on_two_threads<C: Sync>(container: &C, count: u32, work: impl Fn(&C) + Sync) -> Duration {
    let together = std::sync::Barrier::new(2);
    let run = || {
        together.wait();
        repeat(container, count, &work)
    };
    std::thread::scope(|threads| {
        let other = threads.spawn(run);
        run().max(other.join().unwrap())
    })
}

/// Runs `work`, which must construct this many services.
fn constructing(expected: u32, work: impl FnOnce() -> Duration) -> Duration {
    counter::BUILT.set(0);
    let elapsed = work();
    assert_eq!(counter::BUILT.get(), expected as usize, "a contender built another number of instances");
    elapsed
}

macro_rules! case {
    ($contender:ident, start) => {
        case!($contender, "start", 100, |count| {
            constructing(100 * count, || repeat(&(), count, |()| $contender::use_top(&$contender::new())))
        })
    };
    ($contender:ident, borrow) => {
        case!($contender, "borrow", 1_000_000, repeat, 0, |it| _ = black_box($contender::borrow(it)))
    };
    ($contender:ident, threads) => {
        case!($contender, "threads", 1_000_000, on_two_threads, 0, |it| _ = black_box($contender::borrow(it)))
    };
    ($contender:ident, own) => {
        case!($contender, "own", 20_000, repeat, 0, |it| drop(black_box($contender::own(it))))
    };
    ($contender:ident, call) => {
        case!($contender, "call", 1_000_000, repeat, 0, |it| _ = black_box($contender::call(it)))
    };
    ($contender:ident, request) => {
        case!($contender, "request", 5_000, repeat, 3, $contender::request)
    };
    ($contender:ident, $task:literal, $count:literal, $runner:ident, $built:literal, $work:expr) => {
        case!($contender, $task, $count, |count| {
            let container = $contender::new();
            $contender::use_top(&container);
            $runner(&container, 1, $work);
            constructing(count.saturating_mul($built), || $runner(&container, count, $work))
        })
    };
    ($contender:ident, $task:literal, $count:literal, $run:expr) => {
        Case { contender: stringify!($contender), task: $task, count: $count, run: $run }
    };
}

macro_rules! cases {
    ($($contender:ident: $($task:ident)*;)*) => {
        [$($(case!($contender, $task),)*)*]
    };
}

fn main() {
    let cases = cases! {
        eager_by_hand: borrow threads own start;
        eager: borrow threads own start;
        eager_with_handle: borrow threads own start;
        lazy_by_hand: borrow threads own start request;
        lazy: borrow threads own start;
        lazy_with_handle: borrow threads own start;
        scoped: request;
        scoped_large: request;
        static_by_hand: call;
        inferred: call;
        with_nject: borrow threads own start;
        with_shaku: borrow threads own start;
        with_dill: own start;
        with_froodi: own start;
    };
    if let [contender, task, count] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        let case = cases.iter().find(|case| case.contender == contender && case.task == task).expect("a known case");
        (case.run)(count.parse().expect("a count"));
        return;
    }
    // Interleaved, so that a busy moment doesn't fall on one contender.
    let mut best = cases.each_ref().map(|_| Duration::MAX);
    for _ in 0..ROUNDS {
        cases.iter().zip(&mut best).for_each(|(case, best)| *best = (case.run)(case.count).min(*best));
    }
    for (case, best) in cases.iter().zip(best) {
        println!("{} {} {}", case.contender, case.task, best.as_secs_f64() * 1e9 / f64::from(case.count));
    }
}
