use std::future::poll_fn;
use std::task::{Poll, Waker};

use crate::sync::{Mutex, lock};

/// An async lock around nothing. It needs no runtime.
#[derive(Default)]
pub struct Gate(Mutex<State>);

#[derive(Default)]
struct State {
    taken: bool,
    waiting: Vec<Waker>,
}

pub struct Pass<'a>(&'a Gate);

impl Gate {
    pub(crate) async fn enter(&self) -> Pass<'_> {
        poll_fn(|context| {
            let mut state = lock(&self.0);
            if !std::mem::replace(&mut state.taken, true) {
                return Poll::Ready(Pass(self));
            }
            if !state.waiting.iter().any(|waker| waker.will_wake(context.waker())) {
                state.waiting.push(context.waker().clone());
            }
            crate::roll_call::note_queueing();
            Poll::Pending
        })
        .await
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        let waiting = std::mem::take(&mut *lock(&self.0.0)).waiting;
        // All are woken, since any one of them may have been cancelled.
        waiting.into_iter().for_each(Waker::wake);
    }
}
