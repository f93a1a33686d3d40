//! Sends the programs signals, each when they have said that they are ready for it.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Lines, read_to_string};
use std::process::{Child, ChildStdout, Command, Stdio};

struct Program(Child, Lines<BufReader<ChildStdout>>);

impl Program {
    fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    fn line(&mut self) -> String {
        self.1.next().unwrap().unwrap()
    }

    #[track_caller]
    fn signal_after(&mut self, line: &str, signal: &str) {
        assert_eq!(self.line(), line);
        self.signal(signal);
    }

    fn signal(&self, signal: &str) {
        assert!(
            Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", self.0.id())).status().unwrap().success()
        );
    }

    /// The exit code, and standard error.
    fn end(&mut self) -> (Option<i32>, String) {
        let errors = read_to_string(self.0.stderr.take().unwrap()).unwrap();
        (self.0.wait().unwrap().code(), errors)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        _ = self.0.kill();
    }
}

fn mailer(hangs_when: &str) -> Program {
    Program::start(Command::new(env!("CARGO_BIN_EXE_mailer")).env("HANG", hangs_when))
}

#[test]
fn either_signal_ends_the_worker_and_shuts_down() {
    for signal in ["TERM", "INT"] {
        let mut mailer = mailer("never");
        mailer.signal_after("working", signal);
        assert_eq!([mailer.line(), mailer.line()], ["stopping", "closing"]);
        assert_eq!(mailer.end(), (Some(0), String::new()));
    }
}

#[test]
fn a_second_signal_ends_the_wait_for_a_worker_or_a_hook() {
    for (stage, action) in [("stopping", "run"), ("closing", "shut down")] {
        let mut mailer = mailer(stage);
        mailer.signal_after("working", "TERM");
        if stage == "closing" {
            assert_eq!(mailer.line(), "stopping");
        }
        mailer.signal_after(stage, "INT");
        let error = format!("Error: cannot {action} `crate::Mailer`: it hadn't ended when a second signal came\n");
        assert_eq!(mailer.end(), (Some(1), error));
    }
}

fn blocker(place: &str) -> Program {
    let mut blocker = Program::start(Command::new(env!("CARGO_BIN_EXE_blocker")).env("BLOCK", place));
    blocker.signal_after("blocking", "TERM");
    blocker
}

#[test]
fn a_signal_ends_a_process_whose_runtime_is_blocked() {
    let (code, errors) = blocker("in place").end();
    assert!(code == Some(1) && errors.contains("async code blocks the runtime"), "{code:?}: {errors}");
}

#[test]
fn a_blocking_task_that_keeps_main_from_ending_is_reported_and_a_signal_ends_it() {
    let mut blocker = blocker("elsewhere");
    let mut errors = BufReader::new(blocker.0.stderr.take().unwrap()).lines();
    assert!(errors.next().unwrap().unwrap().contains("`crate::Blocker` overstayed, and the process goes on"));
    blocker.signal("TERM");
    assert_eq!(blocker.0.wait().unwrap().code(), Some(1));
}

#[test]
#[ignore = "needs wrk"]
fn under_load_it_answers_each_request_that_it_took_and_drains_its_worker() {
    let mut api = Program::start(&mut Command::new(env!("CARGO_BIN_EXE_api")));
    let mut wrk = Program::start(Command::new("wrk").args(["-t1", "-c32", "-d60s", &api.line()]));
    api.signal_after("busy", "TERM");
    let jobs = api.line();
    assert_eq!(api.end(), (Some(0), String::new()));

    // wrk has yet to read the last answers.
    Command::new("sh").arg("-c").arg(format!("sleep 0.5; kill -INT {}", wrk.0.id())).status().unwrap();
    let report = wrk.1.by_ref().map(Result::unwrap).collect::<Vec<_>>().join("\n");
    assert!(report.contains(&format!(" {jobs} requests in ")) && !report.contains("Non-2xx"), "{jobs}: {report}");
}
