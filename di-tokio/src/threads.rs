//! Runs code that may block for ever. tokio waits for its own blocking threads when `main` ends, so these are plain ones.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Wake, Waker};
use std::thread;

use di_core::Error;
use tokio::runtime::Handle;
use tokio::sync::Notify;

use crate::BoxFuture;

/// Ends the wait for a thread that has been given up.
struct Release<T>(mpsc::Sender<Option<T>>);

impl<T> Drop for Release<T> {
    fn drop(&mut self) {
        _ = self.0.send(None);
    }
}

/// Calls `work` on a new thread, inside the runtime's context. It fails if no thread can be started.
pub async fn run<T: Send + 'static>(
    name: &str,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<thread::Result<T>, Error> {
    let (sender, receiver) = mpsc::channel();
    let (_release, runtime) = (Release(sender.clone()), Handle::current());
    let on_thread = move || {
        let _context = runtime.enter();
        _ = sender.send(Some(catch_unwind(AssertUnwindSafe(work))));
    };
    thread::Builder::new().name(name.replace('\0', "")).spawn(on_thread).map_err(Error::new)?;
    // While a blocking task waits, a test's paused clock doesn't jump past the grace period.
    let received = tokio::task::spawn_blocking(move || receiver.recv()).await.map_err(Error::new)?;
    Ok(received.ok().flatten().expect("the thread answers before it is released"))
}

struct Alarm(Notify);

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.0.notify_one();
    }
}

/// Drives a future with each poll on a thread of its own, so that a paused clock can move between them.
pub async fn poll_elsewhere(mut future: BoxFuture<Result<(), Error>>) -> Result<(), Error> {
    let alarm = Arc::new(Alarm(Notify::new()));
    loop {
        let waker = Waker::from(Arc::clone(&alarm));
        let poll = move || (future.as_mut().poll(&mut Context::from_waker(&waker)), future);
        match run("shutdown", poll).await?.unwrap_or_else(|payload| resume_unwind(payload)) {
            (Poll::Ready(outcome), _) => return outcome,
            (Poll::Pending, unfinished) => future = unfinished,
        }
        alarm.0.notified().await;
    }
}
