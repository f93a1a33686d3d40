//! Finds out, in one poll, which steps of a start-up are waiting.

use std::cell::RefCell;
use std::task::Poll;

use crate::trace::Phase;

type Step = (Phase, &'static str);

thread_local! {
    /// During a roll call, each step that waits. `None` is one that waits for another.
    static WAITING: RefCell<Option<Vec<Option<Step>>>> = const { RefCell::new(None) };
}

/// Lasts until it is dropped, which a panic does too.
pub struct RollCall(());

impl RollCall {
    pub fn begin() -> Self {
        WAITING.set(Some(Vec::new()));
        Self(())
    }

    pub fn end(self) -> Vec<Step> {
        WAITING.take().into_iter().flatten().flatten().collect()
    }
}

impl Drop for RollCall {
    fn drop(&mut self) {
        WAITING.take();
    }
}

/// Polls one step, which is named if it waits for something other than a further step.
pub fn watched<T>(phase: Phase, id: &'static str, poll: impl FnOnce() -> Poll<T>) -> Poll<T> {
    let count = || WAITING.with_borrow(|waiting| waiting.as_ref().map(Vec::len));
    let (before, poll) = (count(), poll());
    if poll.is_pending() && before.is_some() && before == count() {
        note(Some((phase, id)));
    }
    poll
}

/// The step that is being polled waits for whoever holds a slot.
pub fn note_queueing() {
    note(None);
}

fn note(step: Option<Step>) {
    WAITING.with_borrow_mut(|waiting| waiting.iter_mut().for_each(|waiting| waiting.push(step)));
}
