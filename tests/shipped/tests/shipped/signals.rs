//! Commands in a process of their own.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

fn start(line: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_office"));
    command.args(line.split(' ')).env("OFFICE_DATABASE", "slow");
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit code, and all that it printed once it was ready.
fn interrupt(line: &str, signal: &str) -> (i32, String) {
    let mut child = start(line);
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut text).unwrap();
    assert_eq!(std::mem::take(&mut text), "ready\n");
    assert!(Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", child.id())).status().unwrap().success());
    output.read_to_string(&mut text).unwrap();
    let ended = child.wait_with_output().unwrap();
    (ended.status.code().unwrap(), text + &String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn a_command_that_has_the_stop_ends_by_itself() {
    assert_eq!(interrupt("wait polite", "INT"), (0, "lights off\n".into()));
    assert_eq!(interrupt("serve", "TERM"), (0, "finished\nlights off\n".into()));
}

#[test]
fn any_other_is_not_waited_for_and_the_shutdown_still_runs() {
    assert_eq!(interrupt("sleep", "INT"), (130, "lights off\n".into()));
    assert_eq!(interrupt("sleep", "TERM"), (143, "lights off\n".into()));
}

#[test]
fn one_that_overstays_is_named() {
    assert_eq!(
        interrupt("wait stubborn", "INT"),
        (130, "error: `wait` didn't end within 1s of the stop\nlights off\n".into())
    );
}

#[test]
fn a_signal_ends_a_construction_too() {
    let (code, text) = interrupt("db:migrate", "INT");
    assert!(
        code == 130 && text.contains("cannot build `crate::console::Pool`: it was still starting"),
        "{code} {text}"
    );
}

#[test]
fn a_reader_that_has_enough_is_no_failure() {
    let mut child = start("-q greet Ada --times 1000000");
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr.as_slice()), (Some(0), &b"lights off\n"[..]));
}
