//! The program itself, and several instances of it.
#![cfg(unix)]

use std::net::TcpListener;
use std::process::Command;

use browser::Daemon;

use crate::support::{Answer, PASSWORD, guess_in_parallel, instance, program};

fn redis(port: u16) -> Daemon {
    let mut command = Command::new("redis-server");
    command.args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""]);
    Daemon::start(command, "Ready to accept connections").0
}

#[test]
fn it_needs_no_setting_and_exits_with_0_on_sigterm() {
    let (process, visitor) = instance(&[]);
    visitor.get("/hello/world").assert_has(200, "Hello, world!");
    assert_eq!(process.terminate().code(), Some(0));
}

#[test]
fn a_faulty_variable_stops_the_start() {
    for (store, named) in [("redis", "REDIS_URL"), ("disk", "THROTTLE_STORE")] {
        // With this address it ends in any case, so a fault here can't hang the test.
        let ended = program(&[("THROTTLE_STORE", store), ("LISTEN", "nowhere")]).output().unwrap();
        let message = String::from_utf8(ended.stderr).unwrap();
        assert!(ended.status.code() == Some(1) && message.contains(named), "{message}");
    }
}

#[test]
fn one_binary_serves_two_profiles() {
    for (profile, is_secure, after_ten) in [("local", false, 429), ("production", true, 401)] {
        let (_process, visitor) = instance(&[("WEB_PROFILE", profile)]);
        assert_eq!(visitor.log_in(PASSWORD).header("set-cookie").contains("; Secure"), is_secure);
        let forwarded = |n| visitor.login_form("wrong").header("x-forwarded-for", format!("192.0.2.{n}"));
        assert_eq!((0..=10).map(|n| Answer::to(forwarded(n)).status).collect::<Vec<_>>()[10], after_ten);
    }
}

#[test]
fn it_shows_its_settings_without_the_secrets() {
    let variables = [("WEB_PROFILE", "production"), ("DATABASE_URL", "sqlite:hunter2")];
    let shown = String::from_utf8(program(&variables).arg("--check").output().unwrap().stdout).unwrap();
    let cookie = shown.lines().find(|line| line.contains("secure_cookie: true")).expect(&shown);
    assert!(cookie.contains("web.production.toml:5") && !shown.contains("hunter2") && !shown.contains("$argon2"));
}

#[test]
#[ignore = "needs redis-server"]
fn two_instances_share_one_count_and_follow_their_setting_while_redis_is_down() {
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let (server, url) = (redis(port), format!("redis://127.0.0.1:{port}"));
    let start =
        |when_down| instance(&[("THROTTLE_STORE", "redis"), ("REDIS_URL", &url), ("THROTTLE_WHEN_DOWN", when_down)]);
    let ((_one, strict), (_other, lenient)) = (start("refuse"), start("allow"));

    assert_eq!(strict.log_in(PASSWORD).status, 303);
    assert_eq!(guess_in_parallel(&[&strict, &lenient]), (10, 20));
    let wait: u64 = lenient.log_in(PASSWORD).assert_has(429, "Too many").header("retry-after").parse().unwrap();
    assert!((3000..=3600).contains(&wait), "{wait}");

    drop(server);
    assert_eq!((strict.log_in(PASSWORD).status, lenient.log_in(PASSWORD).status), (503, 303));
    let _again = redis(port);
    assert_eq!(strict.log_in(PASSWORD).status, 303);
}
