use std::collections::BTreeMap;
use std::fmt;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

/// Tells workers that the process is to end. It works with any runtime, and its clones share one request.
///
/// Each container has one, as a service. `shutdown()` requests it before any `shutdown` method runs, and so does a
/// `build()` that fails or is dropped.
///
/// ```
/// let stop = di_core::Stop::new();
/// stop.clone().request();
/// assert!(stop.is_requested());
/// ```
#[derive(Clone, Default)]
pub struct Stop(Arc<Shared>);

#[derive(Default)]
struct Shared {
    is_requested: AtomicBool,
    waiting: Mutex<Waiting>,
}

#[derive(Default)]
struct Waiting {
    wakers: BTreeMap<u64, Waker>,
    last_ticket: u64,
}

impl Stop {
    /// Makes one by hand, which no container knows of.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks everybody to stop. It can't be taken back.
    pub fn request(&self) {
        self.0.is_requested.store(true, Ordering::Release);
        let wakers = std::mem::take(&mut self.waiting().wakers);
        wakers.into_values().for_each(Waker::wake);
    }

    /// Whether the stop has been requested.
    pub fn is_requested(&self) -> bool {
        self.0.is_requested.load(Ordering::Acquire)
    }

    /// Ends once the stop is requested. The future borrows nothing, and may be dropped at any time.
    pub fn requested(&self) -> impl Future<Output = ()> + Send + Sync + Unpin + use<> {
        Requested { stop: self.clone(), ticket: None }
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.0.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stop").field("is_requested", &self.is_requested()).finish()
    }
}

struct Requested {
    stop: Stop,
    ticket: Option<u64>,
}

impl Future for Requested {
    type Output = ();

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let Self { stop, ticket } = self.get_mut();
        let mut waiting = stop.waiting();
        // Under the lock, so that a request either shows here or finds the waker.
        if stop.is_requested() {
            return Poll::Ready(());
        }
        let ticket = *ticket.get_or_insert_with(|| {
            waiting.last_ticket += 1;
            waiting.last_ticket
        });
        let earlier = waiting.wakers.insert(ticket, context.waker().clone());
        // Dropping a waker may drop a task, and with it another of these.
        drop((waiting, earlier));
        Poll::Pending
    }
}

impl Drop for Requested {
    fn drop(&mut self) {
        let _waker = self.ticket.and_then(|ticket| self.stop.waiting().wakers.remove(&ticket));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_that_is_given_up_leaves_nothing_behind() {
        let (stop, mut context) = (Stop::new(), Context::from_waker(Waker::noop()));
        let mut kept = stop.requested();
        for _ in 0..3 {
            assert!(Pin::new(&mut kept).poll(&mut context).is_pending());
            assert!(Pin::new(&mut stop.requested()).poll(&mut context).is_pending());
        }
        assert_eq!(stop.waiting().wakers.len(), 1);
        stop.request();
        assert!(Pin::new(&mut kept).poll(&mut context).is_ready());
    }
}
