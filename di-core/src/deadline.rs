//! `build_until`: gives up a start-up, and finds out what that was waiting for.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use crate::Error;
use crate::support::{Outcome, blame};
use crate::trace::Phase;

thread_local! {
    /// During the last poll of a start-up, each step that waits. `None` is one that waits for another.
    static WAITING: RefCell<Option<Vec<Option<(Phase, &'static str)>>>> = const { RefCell::new(None) };
}

/// Ends the roll call, also after a panic.
struct RollCall;

impl Drop for RollCall {
    fn drop(&mut self) {
        WAITING.take();
    }
}

/// What is finished by the time `deadline` ends still counts.
pub async fn until(deadline: impl Future, start_up: impl Future<Output = Outcome<()>>) -> Outcome<()> {
    let (mut deadline, mut start_up) = (pin!(deadline), pin!(start_up));
    poll_fn(|context| {
        if deadline.as_mut().poll(context).is_pending() {
            return start_up.as_mut().poll(context);
        }
        let _roll_call = (WAITING.set(Some(Vec::new())), RollCall);
        if let Poll::Ready(outcome) = start_up.as_mut().poll(context) {
            return Poll::Ready(outcome);
        }
        let gave_up = || Error::refused("it was still starting when `build_until` gave up");
        let waiting = WAITING.take().into_iter().flatten().flatten();
        Poll::Ready(Error::gather(waiting.map(|(phase, id)| blame(gave_up(), phase, id))).and(Err(gave_up())))
    })
    .await
}

/// Polls one step, which is named if it waits for something other than a further step.
pub(crate) fn watched<T>(phase: Phase, id: &'static str, poll: impl FnOnce() -> Poll<T>) -> Poll<T> {
    let count = || WAITING.with_borrow(|waiting| waiting.as_ref().map(Vec::len));
    let (before, poll) = (count(), poll());
    if poll.is_pending() && before.is_some() && before == count() {
        note(Some((phase, id)));
    }
    poll
}

/// The step that is being polled waits for whoever holds a slot.
pub(crate) fn note_queueing() {
    note(None);
}

fn note(step: Option<(Phase, &'static str)>) {
    WAITING.with_borrow_mut(|waiting| waiting.iter_mut().for_each(|waiting| waiting.push(step)));
}
