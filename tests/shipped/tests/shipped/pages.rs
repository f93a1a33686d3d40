//! Builds the program with which each bundle's page starts, outside the checkout.

use browser::Daemon;
use builds::{Application, assert_has, code_after};

use crate::site::send;

fn application(page: &str) -> Application {
    let application = Application::empty();
    for file in ["Cargo.toml", "build.rs", "config/services.yaml", "src/main.rs"] {
        application.copy_block(page, file);
    }
    application
}

#[track_caller]
fn assert_prints(application: &Application, page: &str, line: &str) {
    let run = application.cargo(line, &[]);
    assert_eq!(run.output, code_after(page, &format!("`cargo {line}` prints:")), "{}", run.log);
    assert!(!run.log.contains("warning"), "{}", run.log);
}

#[test]
fn events() {
    let page = include_str!("../../../../docs/events.md");
    assert_prints(&application(page), page, "run");
}

#[test]
fn console() {
    let page = include_str!("../../../../docs/console.md");
    let application = application(page);
    assert_prints(&application, page, "run -- greet Ada");
    assert_has(&application.cargo("test", &[]).output, &["1 passed; 0 failed"]);
}

#[test]
fn profiler() {
    let application = application(include_str!("../../../../docs/profiler.md"));
    let binary = builds::target().join("debug/site").with_extension(std::env::consts::EXE_EXTENSION);
    for (environment, is_on) in [("dev", true), ("prod", false)] {
        let build = application.cargo("build", &[("DI_ENV", environment)]);
        assert!(build.is_success && !build.log.contains("warning"), "{}", build.log);
        let mut command = application.command(&binary);
        command.env("PORT", "0");
        let (_server, url) = Daemon::start(command, "open");
        let client = reqwest::blocking::Client::builder().no_proxy().build().unwrap();
        let home = send(client.get(&url));
        assert_eq!((home.text.contains("<small>Title</small> Home"), home.link.starts_with(&url)), (is_on, is_on));
        assert_eq!(send(client.get(format!("{url}/_profiler"))).status, if is_on { 200 } else { 404 });

        let bytes = String::from_utf8_lossy(&std::fs::read(&binary).unwrap()).into_owned();
        for trace in ["profiler-toolbar", "/_profiler", "x-debug-token", "sqlx::query", "di_profiler7runtime8recorder"]
        {
            assert_eq!(bytes.contains(trace), is_on, "{trace} in {environment}");
        }
    }
}
