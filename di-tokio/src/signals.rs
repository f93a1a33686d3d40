//! The signals that ask a process to stop.

use std::future::poll_fn;
use std::io;
use std::task::{Context, Poll};

type Listener = Box<dyn FnMut(&mut Context<'_>) -> Poll<Option<()>> + Send>;

/// Until [`catch`](Self::catch), none ever comes.
#[derive(Default)]
pub struct Signals {
    listeners: Vec<Listener>,
    count: usize,
}

impl Signals {
    pub fn catch(&mut self) -> io::Result<()> {
        self.listeners = listeners()?;
        Ok(())
    }

    pub async fn next(&mut self) {
        poll_fn(|context| {
            let has_come = self.listeners.iter_mut().any(|listener| listener(context) == Poll::Ready(Some(())));
            self.count += usize::from(has_come);
            if has_come { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }

    /// Waits for one that isn't the first, which only asks for a stop that may be under way already.
    pub async fn repeated(&mut self) {
        self.next().await;
        if self.count == 1 {
            self.next().await;
        }
    }
}

/// tokio's listeners have no trait in common.
macro_rules! listeners {
    ($($listener:expr),*) => {
        vec![$({
            let mut listener = $listener?;
            Box::new(move |context: &mut Context<'_>| listener.poll_recv(context))
        }),*]
    };
}

#[cfg(unix)]
fn listeners() -> io::Result<Vec<Listener>> {
    use tokio::signal::unix::{SignalKind, signal};

    Ok(listeners![signal(SignalKind::interrupt()), signal(SignalKind::terminate())])
}

#[cfg(windows)]
fn listeners() -> io::Result<Vec<Listener>> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close, ctrl_shutdown};

    Ok(listeners![ctrl_c(), ctrl_break(), ctrl_close(), ctrl_shutdown()])
}
