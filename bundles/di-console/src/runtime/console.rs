//! What a command writes to.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// How much the user wants to be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verbosity {
    /// `-q`
    Quiet,
    /// No flag.
    Normal,
    /// `-v`
    Verbose,
    /// `-vv`
    Debug,
}

/// A command's way to its user. `writeln!(console, …)` writes a result to standard output.
#[derive(Clone)]
pub struct Console {
    verbosity: Verbosity,
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    /// Standard output and standard error, in a test.
    captured: Option<[Mutex<Vec<u8>>; 2]>,
    /// The text of the error, once the reader of standard output has gone.
    broken_pipe: OnceLock<String>,
}

/// Standard output or standard error, as a [`Console`] gives it.
#[derive(Clone, Debug)]
pub struct Stream {
    console: Console,
    /// `None` drops the text.
    channel: Option<Channel>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Channel {
    Output,
    Errors,
}

impl Console {
    /// Standard output, for results. No flag silences it.
    pub fn output(&self) -> Stream {
        Stream { console: self.clone(), channel: Some(Channel::Output) }
    }

    /// Standard error, for what is said about the work. The text is dropped unless the user wants at least `level`.
    pub fn at(&self, level: Verbosity) -> Stream {
        Stream { console: self.clone(), channel: (self.verbosity >= level).then_some(Channel::Errors) }
    }

    /// What the flags ask for.
    pub fn verbosity(&self) -> Verbosity {
        self.verbosity
    }

    /// What `write!` and `writeln!` call.
    ///
    /// # Errors
    ///
    /// Standard output can't be written.
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) -> io::Result<()> {
        self.output().write_fmt(text)
    }

    pub(super) fn of_process() -> Self {
        Self { verbosity: Verbosity::Normal, shared: Arc::default() }
    }

    pub(super) fn capturing() -> Self {
        Self {
            shared: Arc::new(Shared { captured: Some(Default::default()), ..Shared::default() }),
            ..Self::of_process()
        }
    }

    pub(super) fn for_command(&self, verbosity: Verbosity) -> Self {
        Self { verbosity, shared: Arc::clone(&self.shared) }
    }

    /// The text of standard output and of standard error, in a test.
    pub(super) fn captured(&self) -> Option<[String; 2]> {
        let text = |bytes: &Mutex<Vec<u8>>| {
            String::from_utf8_lossy(&bytes.lock().unwrap_or_else(PoisonError::into_inner)).into_owned()
        };
        Some(self.shared.captured.as_ref()?.each_ref().map(text))
    }

    /// Whether a failure comes from writing to a reader that has gone, as `head` does when it has enough. The text must
    /// tell, since an error such as anyhow's hides the type of what it wraps.
    pub(super) fn is_about_lost_reader(&self, message: &str) -> bool {
        self.shared.broken_pipe.get().is_some_and(|error| message.contains(error))
    }

    pub(super) fn tell_error(&self, message: impl fmt::Display) {
        let message = message.to_string();
        // A fault of the settings comes with its heading.
        let heading = if message.starts_with("error[") { "" } else { "error: " };
        // Nobody may be listening, and the exit code says it too.
        _ = writeln!(self.at(Verbosity::Quiet), "{heading}{message}");
    }
}

impl Stream {
    /// What `write!` and `writeln!` call, also without `std::io::Write` in scope.
    ///
    /// # Errors
    ///
    /// The stream can't be written.
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) -> io::Result<()> {
        self.with_target(&mut |target| target.write_fmt(text))
    }

    fn with_target(&self, work: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let shared = &self.console.shared;
        match (self.channel, &shared.captured) {
            (None, _) => Ok(()),
            (Some(channel), Some(buffers)) => {
                work(&mut *buffers[channel as usize].lock().unwrap_or_else(PoisonError::into_inner))
            }
            (Some(Channel::Errors), None) => work(&mut io::stderr().lock()),
            (Some(Channel::Output), None) => work(&mut io::stdout().lock()).inspect_err(|error| {
                if error.kind() == ErrorKind::BrokenPipe {
                    _ = shared.broken_pipe.set(error.to_string());
                }
            }),
        }
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with_target(&mut |target| target.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_target(&mut |target| target.flush())
    }
}

impl fmt::Debug for Console {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Console").field("verbosity", &self.verbosity).finish_non_exhaustive()
    }
}
