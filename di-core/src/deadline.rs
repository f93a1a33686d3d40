//! `build_until`: gives up a start-up, and names what that was waiting for.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use crate::Error;
use crate::roll_call::RollCall;
use crate::support::{Outcome, blame};

/// What is finished by the time `deadline` ends still counts.
pub async fn until(deadline: impl Future, start_up: impl Future<Output = Outcome<()>>) -> Outcome<()> {
    let (mut deadline, mut start_up) = (pin!(deadline), pin!(start_up));
    poll_fn(|context| {
        if deadline.as_mut().poll(context).is_pending() {
            return start_up.as_mut().poll(context);
        }
        let roll_call = RollCall::begin();
        if let Poll::Ready(outcome) = start_up.as_mut().poll(context) {
            return Poll::Ready(outcome);
        }
        let gave_up = || Error::refused("it was still starting when `build_until` gave up");
        let waiting = roll_call.end().into_iter();
        Poll::Ready(Error::gather(waiting.map(|(phase, id)| blame(gave_up(), phase, id))).and(Err(gave_up())))
    })
    .await
}
