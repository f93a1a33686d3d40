use std::fmt;
use std::future::Pending;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use di_core::__private::{Root, Worker};
use di_core::{Error, Stop};

use crate::BoxFuture;
use crate::crew::{Server, Stages};
use crate::process::{self, Options};

/// Runs the workers of `container`, and then shuts it down.
///
/// Each worker gets a task, or a thread if its method isn't async. They go on until SIGTERM or Ctrl-C, a
/// [`Stop::request`], a worker's failure or panic, or the end of the last one. The container's [`Stop`] is then requested,
/// and those that are still at work after the [grace period](Run::grace_period) are dropped. A second signal ends the
/// wait. A container without workers waits for the signal.
///
/// Awaiting the result gives an error that names each worker or `shutdown` method that failed, panicked or overstayed.
/// Dropping it requests the stop and drops the workers, but shuts nothing down.
pub fn run<C: Root>(container: C) -> Run {
    prepare(container, None)
}

/// Like [`run`], with one more worker, which ends by itself as the [`Stages`] say.
pub fn run_with_server<C: Root>(container: C, server: impl FnOnce(Stages) -> BoxFuture<()> + Send + 'static) -> Run {
    prepare(container, Some(Box::new(server)))
}

fn prepare<C: Root>(container: C, server: Option<Server>) -> Run {
    let stop = container.own_stop().map(|stop| Stop::clone(stop)).unwrap_or_default();
    let options = Options { stop, grace_period: Duration::from_secs(10), catches_signals: true };
    let begin = Box::new(move |options, further| -> BoxFuture<_> {
        Box::pin(process::run(container, further, server, options))
    });
    Run { options, further: Vec::new(), until: None, begin: Some(begin), running: None }
}

type Begin = Box<dyn FnOnce(Options, Vec<Worker>) -> BoxFuture<Result<(), Error>> + Send>;

/// A process that [`run`] has prepared.
#[must_use = "nothing runs until this is awaited"]
pub struct Run<Until = Pending<()>> {
    options: Options,
    further: Vec<Worker>,
    until: Option<Pin<Box<Until>>>,
    begin: Option<Begin>,
    running: Option<BoxFuture<Result<(), Error>>>,
}

impl<Until> Run<Until> {
    /// Stops when this future ends, and leaves the signals alone.
    pub fn until<F: IntoFuture>(self, stop: F) -> Run<F::IntoFuture> {
        let Self { options, further, begin, running, .. } = self;
        let options = Options { catches_signals: false, ..options };
        Run { options, further, until: Some(Box::pin(stop.into_future())), begin, running }
    }

    /// Adds a worker that is no service. Errors call it `name`.
    pub fn worker(
        mut self,
        name: &'static str,
        work: impl Future<Output = Result<(), Error>> + Send + 'static,
    ) -> Self {
        self.further.push(Worker::task(name, work));
        self
    }

    /// How long workers may go on after the stop: 10 seconds, unless set. The `shutdown` methods then get as long
    /// again, and at least a tenth of a second.
    pub fn grace_period(mut self, grace_period: Duration) -> Self {
        self.options.grace_period = grace_period;
        self
    }
}

impl<Until: Future> Future for Run<Until> {
    type Output = Result<(), Error>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let Self { options, further, until, begin, running } = self.get_mut();
        if let Some(begin) = begin.take() {
            *running = Some(begin(options.clone(), std::mem::take(further)));
        }
        if until.as_mut().is_some_and(|until| until.as_mut().poll(context).is_ready()) {
            *until = None;
            options.stop.request();
        }
        running.as_mut().expect("it has just begun").as_mut().poll(context)
    }
}

impl<Until> fmt::Debug for Run<Until> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("grace_period", &self.options.grace_period).finish_non_exhaustive()
    }
}
