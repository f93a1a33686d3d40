//! Builds one command, runs it beside the workers that it needs, and shuts down what it has built.

use std::io::Write;

use di_core::{Slice, Sliceable, Stop};
use tokio::sync::oneshot;

use super::parser::Invocation;
use super::{Console, Outcome};
use crate::names::slice_of;

/// As Rust's own `main` exits.
pub const PANICKED: u8 = 101;

/// What the user has asked for with signals.
#[derive(Clone, Default)]
pub struct Interrupts {
    pub first: Stop,
    pub second: Stop,
}

/// The exit code, or `None` if a signal has cut the command short.
pub async fn execute(
    init: impl Sliceable,
    invocation: Invocation,
    console: Console,
    interrupts: Interrupts,
) -> Option<u8> {
    let Invocation { name, prepared, verbosity, has_stop, grace_period } = invocation;
    let slice = match Slice::build(init, &slice_of(&name), &interrupts.first).await {
        Ok(slice) => slice,
        Err(error) => {
            console.tell_error(format_args!("{error:?}"));
            return (!interrupts.first.is_requested()).then_some(1);
        }
    };
    let stop = slice.stop().clone();
    let console = console.for_command(verbosity);
    let mut command = tokio::spawn(prepared(&slice, console.clone()));
    let (report, mut reported) = oneshot::channel();

    let (own_console, second) = (console.clone(), interrupts.second.clone());
    let watch = async move {
        let patience = async {
            stop.requested().await;
            // There is no use in waiting for a command that can't know of the stop.
            if has_stop && tokio::time::timeout(grace_period, second.requested()).await.is_err() {
                own_console.tell_error(format_args!("`{name}` didn't end within {grace_period:?} of the stop"));
            }
        };
        let ended = tokio::select! {
            biased;
            ended = &mut command => Some(ended),
            () = patience => None,
        };
        match ended {
            Some(ended) => _ = report.send(ended.map_or(PANICKED, |outcome| conclude(outcome, &own_console))),
            // What it holds is released before the shutdown.
            None => {
                command.abort();
                _ = command.await;
            }
        }
        stop.request();
        Ok(())
    };
    // The command's own limit must come first, since it has the better message.
    let grace_period = grace_period.saturating_add(std::time::Duration::from_millis(500));
    let run = di_tokio::run(slice).worker("the command", watch).grace_period(grace_period);
    let has_failed = run
        .until(interrupts.first.requested())
        .await
        .inspect_err(|error| console.tell_error(format_args!("{error:?}")))
        .is_err();
    match reported.try_recv().ok() {
        Some(0) if has_failed => Some(1),
        None if !interrupts.first.is_requested() => Some(1),
        code => code,
    }
}

/// Tells the user of a failure, and gives the exit code.
pub fn conclude(outcome: Outcome, console: &Console) -> u8 {
    let Err(failure) = outcome.and_then(|()| Ok(console.output().flush()?)) else { return 0 };
    match failure.message() {
        // `program … | head` has all that it wanted.
        Some(message) if console.is_about_lost_reader(&message) => return 0,
        Some(message) => console.tell_error(message),
        None => {}
    }
    failure.code
}
