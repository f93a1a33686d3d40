//! From a command line to an exit code: for the process, or for a test.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use di_core::{Slice, Sliceable, Stop};
use tokio::runtime::Builder;

use super::execution::{Interrupts, PANICKED, conclude, execute};
use super::parser::{Invocation, Program, Request, parse};
use super::signals::Signals;
use super::{Console, Failure, Verbosity};
use crate::names::LISTING;

/// As much as the main thread usually has.
const STACK: usize = 8 << 20;
/// After a second signal, the `shutdown` methods get this long.
const LAST_WAIT: Duration = Duration::from_secs(1);

/// Runs the command that the process's arguments name. `init` is `Container::init()`, not yet built.
///
/// It brings its own tokio runtime, so call it from a plain `main`.
pub fn main(init: impl Sliceable) -> ExitCode {
    run(init, std::env::args_os().collect(), &Console::of_process()).into()
}

/// How a command ended in a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Captured {
    /// The exit code.
    pub code: u8,
    /// What it wrote to standard output through its [`Console`].
    pub stdout: String,
    /// The same for standard error, with its error and any help.
    pub stderr: String,
}

/// Like [`main`], for a test: with these arguments, and with the output captured. It leaves the signals alone.
pub fn capture(init: impl Sliceable, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Captured {
    let line = [OsString::new()].into_iter().chain(arguments.into_iter().map(Into::into)).collect();
    let console = Console::capturing();
    let code = run(init, line, &console);
    let [stdout, stderr] = console.captured().unwrap_or_default();
    Captured { code, stdout, stderr }
}

fn run(init: impl Sliceable, line: Vec<OsString>, console: &Console) -> u8 {
    // On a thread of its own, since the caller may be inside another runtime.
    let ended = std::thread::scope(|threads| threads.spawn(|| answer(init, line, console)).join());
    let outcome = ended.unwrap_or_else(|payload| std::panic::resume_unwind(payload));
    outcome.unwrap_or_else(|failure| conclude(Err(failure), console))
}

fn answer<I: Sliceable>(init: I, line: Vec<OsString>, console: &Console) -> Result<u8, Failure> {
    // No command runs on it, so it hears the signals whatever a command does.
    let supervisor = Builder::new_current_thread().enable_all().build()?;
    let listing = supervisor.block_on(Slice::build(I::init(), LISTING, &Stop::new()))?;
    let program = listing.services::<Program>().next().ok_or("the build script must add `ConsoleBundle`")?;
    let commands: Vec<_> = listing.services().collect();
    match parse(program, &commands, line) {
        Ok(Request::Run(invocation)) => return supervisor.block_on(supervise(init, invocation, console)),
        Ok(Request::Complete(script)) => console.output().write_all(&script)?,
        Ok(Request::ShowSettings) => {
            write!(console, "{}", init.check_settings()?)?;
            writeln!(console.at(Verbosity::Normal), "The settings and the variables are in order.")?;
        }
        Err(help) => return Ok(show(&help, console)?),
    }
    Ok(conclude(Ok(()), console))
}

/// Help, the version, or a mistake in the command line.
fn show(help: &clap::Error, console: &Console) -> io::Result<u8> {
    if console.captured().is_none() {
        // This has colours on a terminal. As with clap's own `exit`, a closed pipe changes nothing.
        _ = help.print();
    } else {
        write!(if help.use_stderr() { console.at(Verbosity::Quiet) } else { console.output() }, "{help}")?;
    }
    Ok(if help.use_stderr() { 2 } else { 0 })
}

async fn supervise(init: impl Sliceable, invocation: Invocation, console: &Console) -> Result<u8, Failure> {
    let mut signals = console.captured().is_none().then(Signals::catch).transpose()?;
    let runtime = Builder::new_multi_thread().enable_all().thread_stack_size(STACK).build()?;
    let (interrupts, mut signal_code) = (Interrupts::default(), 1);
    let execution = runtime.spawn(execute(init, invocation, console.clone(), interrupts.clone()));
    let impatience = async {
        let Some(signals) = &mut signals else { return std::future::pending().await };
        signal_code = signals.next().await;
        interrupts.first.request();
        signals.next().await;
        interrupts.second.request();
        tokio::time::sleep(LAST_WAIT).await;
    };
    let code = tokio::select! {
        // An error here is a panic in a constructor, which has been printed.
        ended = execution => ended.unwrap_or(Some(PANICKED)),
        () = impatience => {
            console.tell_error("exiting before the shutdown has ended");
            None
        }
    };
    // A command that blocks can't be dropped, and must not keep the process alive.
    runtime.shutdown_background();
    Ok(code.unwrap_or(signal_code))
}
