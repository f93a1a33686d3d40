//! Lets services tell a test what happened to them. Each thread, and so each test, has its own.

use std::cell::RefCell;

thread_local! {
    static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub fn note(event: impl Into<String>) {
    EVENTS.with_borrow_mut(|events| events.push(event.into()));
}

/// The events since the last call.
pub fn take() -> Vec<String> {
    EVENTS.take()
}

/// How often this event has happened since the last `take`.
pub fn count(event: &str) -> usize {
    EVENTS.with_borrow(|events| events.iter().filter(|noted| *noted == event).count())
}
